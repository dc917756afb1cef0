domain: SS
records:
  - from: FU
    variables:
      SSSTRESC: {sql: SURVSTAT_SSORRES, codes: {1: ALIVE, 2: ALIVE, 3: ALIVE, 4: UNKNOWN, 5: DEAD}, origin: Assigned}
      SSDTC: SSDAT
    tests:
      SURVSTAT:
        name: Survival Status
        result: {sql: label(SURVSTAT_SSORRES), origin: Collected}
