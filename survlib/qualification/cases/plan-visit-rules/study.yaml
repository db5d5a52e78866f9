study: plan-visit-rules
draws: 100
bootstrap: 0
analyses:
  censor:
    {data: adsl.csv, id: USUBJID, group: TRT01P, reference: Control, cutoff: 2021-01-01,
     visits: {data: adrs.csv, date: ADT, result: {column: AVALC, event: [PD], clear: [CR, PR, SD], ignore: [NE]},
              origin: RANDDT, death: DTHDT, count_first_day: true,
              new_therapy: {column: NACTDT, rule: censor}, longest_gap: 140}}
  ignore:
    {data: adsl.csv, id: USUBJID, group: TRT01P, reference: Control, cutoff: 2021-01-01,
     visits: {data: adrs.csv, date: ADT, result: {column: AVALC, event: [PD], clear: [CR, PR, SD], ignore: [NE]},
              origin: RANDDT, death: DTHDT, count_first_day: true,
              new_therapy: {column: NACTDT, rule: ignore}, longest_gap: 140}}
  event:
    {data: adsl.csv, id: USUBJID, group: TRT01P, reference: Control, cutoff: 2021-01-01,
     visits: {data: adrs.csv, date: ADT, result: {column: AVALC, event: [PD], clear: [CR, PR, SD], ignore: [NE]},
              origin: RANDDT, death: DTHDT, count_first_day: true,
              new_therapy: {column: NACTDT, rule: event}, longest_gap: 140}}
  interval:
    {data: adsl.csv, id: USUBJID, group: TRT01P, reference: Control, cutoff: 2021-01-01,
     visits: {data: adrs.csv, date: ADT, result: {column: AVALC, event: [PD], clear: [CR, PR, SD], ignore: [NE]},
              origin: RANDDT, death: DTHDT, count_first_day: true,
              new_therapy: {column: NACTDT, rule: censor}, as: interval}}
