# Boundaries depend only on the shares of events. These made-up data hold 100, so each look's events are its percentage.
study: published-bounds
draws: 100
sides: 1
analyses:
  two_looks_initial: &final_look
    {data: data.csv, count: subjects, time: time, event: event, group: arm, reference: control,
     alpha: 0.0095, monitoring: {planned_events: 100, earlier_events: [79]}}
  two_looks_full: {<<: *final_look, alpha: 0.025}
  three_looks_initial: &three_looks
    {<<: *final_look, alpha: 0.0155, monitoring: {planned_events: 100, earlier_events: [58, 80]}}
  three_looks_full: {<<: *three_looks, alpha: 0.025}
