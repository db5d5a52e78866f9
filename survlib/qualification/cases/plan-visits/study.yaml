study: plan-visits
draws: 100
bootstrap: 0
analyses:
  pfs:
    data: ../plan-phase-iii/adsl.csv
    id: USUBJID
    group: TRT01P
    reference: Control
    unit: days
    show_in: months
    strata: [ECOG]
    cutoff: 2024-06-30
    visits:
      data: ../plan-phase-iii/adrs.csv
      date: ADT
      result: {column: AVALC, event: [PD], clear: [CR, PR, SD], ignore: [NE]}
      origin: RANDDT
      death: DTHDT
      new_therapy: {column: NACTDT, rule: censor}
      longest_gap: 126
      count_first_day: true
    sensitivity:
      all_events: {label: All events counted, visits: {new_therapy: {rule: ignore}, longest_gap: null}}
      therapy_as_event: {label: New therapy as an event, visits: {new_therapy: {rule: event}}}
      intervals: {label: Interval-censored, visits: {as: interval}}
