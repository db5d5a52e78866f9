study: verdict-harm-by-rmst
draws: 100
analyses:
  main: {data: data.csv, time: time, event: event, group: arm, reference: control, rmst: 12, primary: rmst_difference}
  one_sided: {data: data.csv, time: time, event: event, group: arm, reference: control, rmst: 12, primary: rmst_difference, sides: 1}
