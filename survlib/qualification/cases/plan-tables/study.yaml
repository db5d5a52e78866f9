study: plan-tables
draws: 100
layout: plan
data_as_of: 2024-06-30
labels:
  AGE: {label: Age (years)}
  AGEGR1: {label: Age group, levels: {"<65": Under 65, ">=65": 65 or over}}
  SEX: {label: {en: Sex, fr: Sexe, cs: Pohlaví}, levels: {F: Female, M: Male}}
  WEIGHT: {label: Weight (kg)}
  ECOG: {label: ECOG performance status}
  REGION: {label: Region}
  EOSSTT: {label: Status at the cut-off, levels: {ONGOING: In follow-up, DIED: Died, LOST TO FOLLOW-UP: Lost to follow-up}}
characteristics:
  disposition: &subjects
    {label: Disposition, number: 14.1.1, population: Intention-to-treat set, data: ../plan-phase-iii/adsl.csv, id: USUBJID,
     where: {ITTFL: Y}, group: TRT01P, reference: Control, columns: [EOSSTT]}
  baseline: {<<: *subjects, label: Baseline characteristics, number: 14.1.2, columns: [AGE, AGEGR1, SEX, WEIGHT, REGION]}
analyses:
  os:
    data: ../plan-phase-iii/adtte.csv
    join: ../plan-phase-iii/adsl.csv
    where: {PARAMCD: OS, ITTFL: Y}
    time: AVAL
    censor: CNSR
    id: USUBJID
    group: TRT01P
    reference: Control
    unit: days
    show_in: months
    strata: [ECOG]
    label: Overall survival
    population: Intention-to-treat set
    landmarks: [6, 12, 24]
    rmst: 24
    reasons: EVNTDESC
    subgroups: [AGEGR1, SEX, REGION]
    supportive: [logrank, rmst_difference]
    sensitivity:
      per_protocol: {label: Per-protocol set, where: {PPROTFL: Y}}
      unstratified: {label: Unstratified, strata: []}
    outputs:
      time_to_event: {number: 14.2.2.1}
      kaplan_meier: {number: 14.2.2.10, notes: [The data are simulated.]}
