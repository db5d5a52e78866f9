study: plan-margin
draws: 100
analyses:
  one_sided: {data: data.csv, time: time, event: event, group: arm, reference: standard, strata: [stratum], sides: 1}
  margin: {data: data.csv, time: time, event: event, group: arm, reference: standard, strata: [stratum], margin: 1.25}
  good_event: {data: data.csv, time: time, event: event, group: arm, reference: standard, strata: [stratum], benefit: more_events, margin: 0.8}
