study: verdict-three-arms
draws: 100
analyses:
  main: {data: data.csv, time: time, event: event, group: arm, reference: control}
