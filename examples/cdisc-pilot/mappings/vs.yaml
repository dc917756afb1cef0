domain: VS
records:
  - from: VS
    variables:
      VSDTC: {date: VTLD, format: DD-MMM-YYYY}
      VSPOS: SUBPOS
      VSTPT: {sql: upper(TMPTC), origin: Collected}
      VSTPTNUM:
        sql: TMPTC
        codes:
          after Lying Down for 5 Minutes: 815
          after Standing for 1 Minute: 816
          after Standing for 3 Minutes: 817
        origin: Assigned
    tests:
      HEIGHT: {name: Height, result: HEIGHT_VSORRES, unit: cm}
      WEIGHT: {name: Weight, result: WEIGHT, unit: kg}
      TEMP: {name: Temperature, result: TEMP, unit: C, variables: {VSLOC: TEMP_LOC}}
      SYSBP: {name: Systolic Blood Pressure, result: SYS_BP, unit: mmHg}
      DIABP: {name: Diastolic Blood Pressure, result: DIA_BP, unit: mmHg}
      PULSE: {name: Pulse Rate, result: PULSE, unit: beats/min}

not_submitted:
  - table: VS
    where: coalesce(HEIGHT_VSORRES, WEIGHT, TEMP, SYS_BP, DIA_BP, PULSE) IS NULL
    items: [VTLD, TMPTC, SUBPOS]
    reason: Nothing was measured at this time point.
