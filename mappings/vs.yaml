domain: VS
records:
  - from: VS
    variables:
      VSDTC: {date: VSDAT, time: VSTIM}
      # No form has these. A binding may fill them.
      VSPOS: VSPOS
      VSLOC: VSLOC
      VSLAT: VSLAT
      VSTPT: VSTPT
      VSTPTNUM: VSTPTNUM
      VSREPNUM: VSREPNUM
    tests:
      HEIGHT: {name: Height, result: HEIGHT_VSORRES, unit: cm}
      WEIGHT: {name: Weight, result: WEIGHT_VSORRES, unit: kg}
      BSA: {name: Body Surface Area, result: BSA_VSORRES, unit: m2}
      TEMP: {name: Temperature, result: TEMP_VSORRES, unit: C}
      PULSE: {name: Pulse Rate, result: PULSE_VSORRES, unit: beats/min}
      RESP: {name: Respiratory Rate, result: RESP_VSORRES, unit: breaths/min}
      SYSBP: {name: Systolic Blood Pressure, result: SYSBP_VSORRES, unit: mmHg}
      DIABP: {name: Diastolic Blood Pressure, result: DIABP_VSORRES, unit: mmHg}
      OXYSAT: {name: Oxygen Saturation, result: OXYSAT_VSORRES, unit: "%"}
    supplemental:
      CRSNUM: {label: Course Number, sql: CRSNUM, method: The number of courses begun by that date}
      CRSDY: {label: Day in Course, sql: CRSDY, method: "Days from the start of the course, which is day 1"}

not_submitted:
  - {table: VS, items: VSNOTE, reason: Notes are not sent to the reporting agency.}
