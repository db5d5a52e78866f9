# The analysis plan of a phase III trial, written once for all its updates and looks. The trial and its data are
# simulated. `survlib demo --example plan` takes it through the runs in runs.yaml.
study: SIM-301
title: {en: A simulated phase III trial, fr: Un essai de phase III simulé, cs: Simulovaná studie fáze III}
languages: [en, fr, cs]
formats: [html, pdf, rtf]
layout: plan
on_alert: stop
sponsor:
  header: {en: Simulated data, fr: Données simulées, cs: Simulovaná data}

sides: 1
alpha: 0.025
testing:
  hypotheses:
    pfs: {weight: 0.4, passes: {os: 1}}
    os: {weight: 0.6, passes: {pfs: 0.5, response: 0.5}}
    response: {passes: {os: 1}}
looks:
  interim_1:
    label: {en: Interim analysis 1, fr: Analyse intermédiaire 1, cs: Průběžná analýza 1}
    planned: {pfs: 230, os: 150}
  interim_2:
    label: {en: Interim analysis 2, fr: Analyse intermédiaire 2, cs: Průběžná analýza 2}
    planned: {pfs: 290, os: 220, response: 400}
  final:
    label: {en: Final analysis, fr: Analyse finale, cs: Závěrečná analýza}
    planned: {os: 280}
outputs:
  testing: 14.0.1
  summary: 14.0.2
  looks: 14.0.3
  testing_graph: 14.0.1

defaults:
  population: {en: Intention-to-treat set, fr: Population en intention de traiter, cs: Populace ITT}
  data: adsl.csv
  id: USUBJID
  where: {ITTFL: Y}
  group: TRT01P
  reference: Control
  strata: [ECOG]
  show_in: months
  cutoff: 2024-06-30               # --cutoff sets another for one run

characteristics:
  baseline:
    label: {en: Baseline characteristics, fr: Caractéristiques à l’inclusion, cs: Vstupní charakteristiky}
    number: 14.1.1
    columns: [AGE, AGEGR1, SEX, WEIGHT, {column: ECOG, type: categorical}, REGION]

analyses:
  pfs:
    label: {en: Progression-free survival, fr: Survie sans progression, cs: Přežití bez progrese}
    visits:
      data: adrs.csv
      date: ADT
      result: {column: AVALC, event: [PD], clear: [CR, PR, SD], ignore: [NE]}
      origin: RANDDT
      death: DTHDT
      new_therapy: {column: NACTDT, rule: censor}
      longest_gap: 126
      count_first_day: true
    landmarks: [6, 12, 18]
    sensitivity:
      all_events:
        label: {en: All events counted, fr: Tous les événements comptés, cs: Započteny všechny události}
        visits: {new_therapy: {rule: ignore}, longest_gap: null}
      therapy_as_event:
        label: {en: New therapy as an event, fr: Nouveau traitement comme événement, cs: Nová léčba jako událost}
        visits: {new_therapy: {rule: event}}
      intervals:
        label: {en: Interval-censored, fr: Censure par intervalle, cs: Intervalové cenzorování}
        visits: {as: interval}
    outputs:
      time_to_event: 14.2.1.1
      kaplan_meier: 14.2.1.1
      monitoring: 14.2.1.2
      boundaries: 14.2.1.2
      sensitivity: 14.2.1.3
      sensitivity_forest: 14.2.1.3
      censoring_rules: 14.2.1.4
      visit_timing: 14.2.1.4

  os:
    label: {en: Overall survival, fr: Survie globale, cs: Celkové přežití}
    data: adtte.csv
    join: adsl.csv
    where: {PARAMCD: OS}
    time: {from: STARTDT, to: ADT, count_first_day: true}
    censor: CNSR
    reasons: EVNTDESC
    landmarks: [6, 12, 18]
    rmst: 18
    monitoring: {design_hazard_ratio: 0.72}
    forecast: {ongoing: {column: EVNTDESC, values: [Alive at the cut-off]}}
    switching: {column: SWITCHDT, recensor: true}
    tipping_point: {reasons: [Lost to follow-up], factors: [1, 2, 4, 16]}
    supportive: [logrank, rmst_difference]
    subgroups: [AGEGR1, SEX, REGION]
    sensitivity:
      per_protocol:
        label: {en: Per-protocol set, fr: Population per protocole, cs: Populace podle protokolu}
        where: {PPROTFL: Y}
      unstratified:
        label: {en: Unstratified, fr: Sans stratification, cs: Bez stratifikace}
        strata: []
    outputs:
      time_to_event: 14.2.2.1
      kaplan_meier: 14.2.2.1
      monitoring: 14.2.2.2
      boundaries: 14.2.2.2
      supportive: 14.2.2.3
      sensitivity: 14.2.2.4
      sensitivity_forest: 14.2.2.4
      switching: 14.2.2.5
      switching_plot: 14.2.2.5
      tipping_point: 14.2.2.6
      tipping_plot: 14.2.2.6
      subgroups: 14.2.2.7
      subgroup_forest:
        number: 14.2.2.7
        notes:
          - en: The trial is not powered for subgroups.
            fr: L’essai n’est pas dimensionné pour les sous-groupes.
            cs: Studie nemá dostatečnou sílu pro podskupiny.
      forecast: 14.2.2.8
      forecast_plot: 14.2.2.8
      accrual: 14.2.2.9

  response:
    label: {en: Objective response, fr: Réponse objective, cs: Objektivní odpověď}
    best_response: {of: pfs, confirm_after: 28, stable_after: 42}
    outputs:
      response: 14.2.3.1

labels:
  TRT01P:
    levels:
      Experimental: {en: Experimental, fr: Expérimental, cs: Experimentální léčba}
      Control: {en: Control, fr: Contrôle, cs: Kontrolní léčba}
  AGE: {en: Age (years), fr: Âge (ans), cs: Věk (roky)}
  WEIGHT: {en: Weight (kg), fr: Poids (kg), cs: Hmotnost (kg)}
  ECOG: {en: Performance status, fr: Indice de performance, cs: Výkonnostní stav}
  AGEGR1:
    label: {en: Age group, fr: Classe d’âge, cs: Věková skupina}
    levels:
      "<65": {en: Under 65, fr: Moins de 65 ans, cs: Méně než 65 let}
      ">=65": {en: 65 or over, fr: 65 ans ou plus, cs: 65 let a více}
  SEX:
    label: {en: Sex, fr: Sexe, cs: Pohlaví}
    levels:
      F: {en: Female, fr: Femme, cs: Žena}
      M: {en: Male, fr: Homme, cs: Muž}
  REGION:
    label: {en: Region, fr: Région, cs: Region}
    levels:
      Asia: {en: Asia, fr: Asie, cs: Asie}
      Europe: {en: Europe, fr: Europe, cs: Evropa}
      North America: {en: North America, fr: Amérique du Nord, cs: Severní Amerika}
  EVNTDESC:
    levels:
      Death: {en: Death, fr: Décès, cs: Úmrtí}
      Alive at the cut-off: {en: Alive at the cut-off, fr: En vie à la date de point, cs: Naživu k datu uzávěrky}
      Lost to follow-up: {en: Lost to follow-up, fr: Perdu de vue, cs: Ztráta ze sledování}
