study: plan-periods
draws: 100
analyses:
  plain: {data: ../plan-margin/data.csv, time: time, event: event, group: arm, reference: standard, unit: days, periods: [90]}
  stratified: {data: ../plan-margin/data.csv, time: time, event: event, group: arm, reference: standard, unit: days, periods: [90], strata: [stratum]}
