study: verdict-missing-strata
draws: 100
analyses:
  main: {data: data.csv, time: time, event: event, group: arm, reference: control, strata: [region], monitoring: {planned_events: 300}}
