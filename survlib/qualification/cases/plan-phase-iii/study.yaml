study: plan-phase-iii
draws: 100
bootstrap: 0
title: A simulated phase III trial
sides: 1
alpha: 0.025
testing:
  hypotheses:
    pfs: {weight: 0.4, passes: {os: 1}}
    os: {weight: 0.6, passes: {pfs: 0.5, response: 0.5}}
    response: {p: 0.03, label: Objective response, passes: {os: 1}}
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
    {label: Disposition, number: 14.1.1, population: Intention-to-treat set, data: adsl.csv, id: USUBJID,
     where: {ITTFL: Y}, group: TRT01P, reference: Control, columns: [EOSSTT]}
  baseline: {<<: *subjects, label: Baseline characteristics, number: 14.1.2, columns: [AGE, AGEGR1, SEX, WEIGHT, REGION]}
analyses:
  pfs:
    data: adsl.csv
    id: USUBJID
    group: TRT01P
    reference: Control
    unit: days
    show_in: months
    strata: [ECOG]
    cutoff: 2024-06-30
    visits:
      data: adrs.csv
      date: ADT
      result: {column: AVALC, event: [PD], clear: [CR, PR, SD], ignore: [NE]}
      origin: RANDDT
      death: DTHDT
      new_therapy: {column: NACTDT, rule: censor}
      longest_gap: 126
      count_first_day: true
    sensitivity:
      all_events: {label: All events counted, visits: {new_therapy: {rule: ignore}, longest_gap: null}}
      therapy_as_event: {label: New therapy as an event, visits: {new_therapy: {rule: event}}}
      intervals: {label: Interval-censored, visits: {as: interval}}
    label: Progression-free survival
    population: Intention-to-treat set
    landmarks: [6, 12, 18]
  os:
    data: adtte.csv
    join: adsl.csv
    where: {PARAMCD: OS, ITTFL: Y}
    time: AVAL
    censor: CNSR
    id: USUBJID
    group: TRT01P
    reference: Control
    unit: days
    show_in: months
    strata: [ECOG]
    monitoring: {planned_events: 340, earlier_events: [160]}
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
