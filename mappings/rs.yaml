domain: RS
define:
  RSTESTCD: {codelists: [C96782, C100170, C101815, C138215]}
  RSTEST: {codelists: [C96781, C100169, C101816, C138214]}
  RSSTRESC: {terms: [DEFINITELY BETTER, DEFINITELY WORSE, POSSIBLY BETTER, POSSIBLY WORSE, BASELINE]}
records:
  # The original result is the form's wording, and the standard result its score.
  - from: VS
    variables:
      RSDTC: {date: VSDAT, time: VSTIM}
      # No form has these. A binding may fill them.
      RSTPT: VSTPT
      RSTPTNUM: VSTPTNUM
    tests:
      KPSS0101:
        name: KPSS01-Karnofsky Performance Status
        result: {sql: label(KPS_RSORRES), origin: Collected}
        codelists: C182507
        variables: {RSCAT: {value: KPS SCALE}, RSSTRESC: KPS_RSORRES}
      ECOG101:
        name: ECOG1-Performance Status
        result: {sql: label(ECOG_RSORRES), origin: Collected}
        codelists: C179944
        variables: {RSCAT: {value: ECOG}, RSSTRESC: ECOG_RSORRES}
      LPPSS101:
        name: LPPSS1-Lansky Play-Performance Status
        result: {sql: label(LANSKY_RSORRES), origin: Collected}
        codelists: []
        variables: {RSCAT: {value: LPPS SCALE}, RSSTRESC: LANSKY_RSORRES}

  - from: NEURO
    where: NOT blank(NEURSTAT_RSORRES)
    variables:
      <<: &neurological_status
        RSTESTCD: {value: NEURSTAT}
        RSTEST: {value: Neurological Status}
        RSCAT: {value: PROTOCOL DEFINED RESPONSE CRITERIA}
        RSDTC: RSDAT
      RSORRES: NEURSTAT_RSORRES

  - from: NEURO
    where: blank(NEURSTAT_RSORRES) AND (RSPERF = 'NO' OR NOT blank(RSREASND))
    variables:
      <<: *neurological_status
      RSSTAT: {value: NOT DONE}
      RSREASND: RSREASND

not_submitted:
  - table: NEURO
    items: RSPERF
    where: RSPERF = 'YES' AND NOT (blank(NEURSTAT_RSORRES) AND blank(HANDDOM_SCORRES))
    reason: The result shows that it was collected.
