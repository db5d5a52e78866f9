study: plan-graph
draws: 100
sides: 1
alpha: 0.025
testing:
  hypotheses:
    pfs: {weight: 0.4, passes: {os: 1}}
    os: {weight: 0.6, passes: {pfs: 0.5, response: 0.5}}
    response: {p: 0.03, label: Objective response, passes: {os: 1}}
analyses:
  pfs:
    data: ../plan-phase-iii/adtte.csv
    join: ../plan-phase-iii/adsl.csv
    where: {PARAMCD: PFS, ITTFL: Y}
    time: AVAL
    censor: CNSR
    id: USUBJID
    group: TRT01P
    reference: Control
    unit: days
    show_in: months
    strata: [ECOG]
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
    monitoring: {planned_events: 340, earlier_events: [160]}
