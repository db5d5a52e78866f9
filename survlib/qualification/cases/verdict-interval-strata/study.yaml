study: verdict-interval-strata
bootstrap: 0
analyses:
  main: {data: data.csv, left: left, right: right, group: arm, reference: control, strata: [risk]}
