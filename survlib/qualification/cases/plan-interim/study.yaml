study: plan-interim
draws: 100
sides: 1
alpha: 0.025
analyses:
  hwang:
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
    monitoring: {planned_events: 400, earlier_events: [90, 170], design_hazard_ratio: 0.75, spending: {hwang_shih_decani: -4}}
  power:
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
    monitoring: {planned_events: 400, earlier_events: [90, 170], design_hazard_ratio: 0.75, spending: {power: 2}}
  pocock:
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
    monitoring: {planned_events: 400, earlier_events: [90, 170], design_hazard_ratio: 0.75, spending: pocock}
  nominal:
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
    monitoring: {planned_events: 400, earlier_events: [90, 170], design_hazard_ratio: 0.75, spending: {nominal: [0.0005, 0.001, 0.001]}}
