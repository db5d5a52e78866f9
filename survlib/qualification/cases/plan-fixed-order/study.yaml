study: plan-fixed-order
draws: 100
sides: 1
alpha: 0.001
testing: {order: [os, pfs]}
analyses:
  os:
    data: ../plan-phase-iii/adtte.csv
    join: ../plan-phase-iii/adsl.csv
    where: {PARAMCD: OS, SEX: F}
    time: AVAL
    censor: CNSR
    id: USUBJID
    group: TRT01P
    reference: Control
    unit: days
    show_in: months
    strata: [ECOG]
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
