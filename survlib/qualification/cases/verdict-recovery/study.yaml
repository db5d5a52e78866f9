study: verdict-recovery
draws: 100
analyses:
  main: {data: data.csv, time: time, event: event, group: arm, reference: control, benefit: more_events, sides: 1, monitoring: {planned_events: 200}}
