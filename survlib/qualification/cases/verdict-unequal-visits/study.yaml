study: verdict-unequal-visits
bootstrap: 200
analyses:
  main: {data: data.csv, left: left, right: right, group: arm, reference: control}
