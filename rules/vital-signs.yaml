# Vital signs, on F.VS. In examples, the as-of date is 2025-06-30.

- code: VIT01
  title: Systolic pressure is not below diastolic pressure
  source: instructions
  note: The instruction's resolution also rules out equal pressures. XVS02 covers that.
  table: VS
  item: SYSBP_VSORRES
  fails_when: SYSBP_VSORRES < DIABP_VSORRES
  message: Blood pressure {SYSBP_VSORRES}/{DIABP_VSORRES} has the systolic value below the diastolic.
  resolution: See whether the two were swapped, and correct them.
  examples:
    fails: [{SYSBP_VSORRES: 79.9, DIABP_VSORRES: 80}]
    passes: [{SYSBP_VSORRES: 80, DIABP_VSORRES: 80}, {SYSBP_VSORRES: 120, DIABP_VSORRES: 80}, {DIABP_VSORRES: 80}]

- code: VIT02
  title: No two rows have the same date and time
  source: instructions
  note: >-
    All the subject's rows are compared, in any event, and every row of a set is reported. Two blank times are the same
    time. Where a binding gives a position, location, side, time point or reading number, rows that differ in it are
    no duplicates.
  table: VS
  item: VSDAT
  optional: [VSTIM, VSPOS, VSLOC, VSLAT, VSTPT, VSTPTNUM, VSREPNUM]
  fails_when: |
    VSDAT IS NOT NULL AND (blank(VSTIM) OR VSTIM LIKE '__:__%')
    AND count(*) OVER (PARTITION BY subject, VSDAT, blank(VSTIM), regexp_replace(VSTIM, '^(..:..):00$', '\1'),
                                    VSPOS, VSLOC, VSLAT, VSTPT, VSTPTNUM, VSREPNUM) > 1
  message: Another row of vital signs has the date {VSDAT} and the time {VSTIM}.
  resolution: Correct the date or the time, or remove the repeated row.
  examples:
    fails:
      - {VSDAT: 2024-01-10, VSTIM: "08:00", with: &morning {VS: [{event: SE.COURSE, VSDAT: 2024-01-10, VSTIM: "08:00"}]}}
      - {VSDAT: 2024-01-10, VSTIM: "08:00:00", with: *morning}
      - {VSDAT: 2024-01-10, with: {VS: [{VSDAT: 2024-01-10}]}}
    passes:
      - {VSDAT: 2024-01-10, VSTIM: "08:01", with: *morning}
      - {VSDAT: 2024-01-11, VSTIM: "08:00", with: *morning}
      - {VSDAT: 2024-01-10, with: *morning}
      - {VSDAT: 2024-01-10, VSTIM: "08:00", with: {VS: [{subject: other, VSDAT: 2024-01-10, VSTIM: "08:00"}]}}
      - {VSDAT: 2024-01-10, with: {VS: [{VSDAT: 2024-01-10, VSTIM: noon}]}}
      - {VSDAT: 2024-01-10, VSTIM: noon, with: {VS: [{VSDAT: 2024-01-10, VSTIM: dusk}]}}
      - {VSDAT: 2024-01, with: {VS: [{VSDAT: 2024-01}]}}
      - {VSTIM: "08:00", with: {VS: [{VSTIM: "08:00"}]}}

- code: VIT03
  title: BSA is within 10% of the MIS formula
  source: instructions
  note: The 10% are of the calculated value, and exactly 10% passes. Height and weight must be above zero.
  table: VS
  item: BSA_VSORRES
  let:
    calculated: |
      CASE WHEN HEIGHT_VSORRES > 0 AND WEIGHT_VSORRES > 0
           THEN pow(HEIGHT_VSORRES, 0.725) * pow(WEIGHT_VSORRES, 0.425) / 139.315 END
    shown: round(calculated, 2)
  # The rounding keeps floating-point noise from deciding a value on the boundary.
  fails_when: &tenth round(abs(BSA_VSORRES - calculated) / calculated, 12) > 0.1
  message: BSA {BSA_VSORRES} is more than 10% from {shown}, which the MIS formula gives for this height and weight.
  resolution: Correct the BSA, the height or the weight.
  examples:  # At 180 cm and 80 kg the formula gives 1.994748, so 1.79528 to 2.19422 pass.
    fails:
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: 80, BSA_VSORRES: 1.795}
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: 80, BSA_VSORRES: 2.19423, says: "from 1.99,"}
      - {HEIGHT_VSORRES: 0.5, WEIGHT_VSORRES: 0.5, BSA_VSORRES: 2}
    passes:
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: 80, BSA_VSORRES: 1.796}
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: 80, BSA_VSORRES: 2.19422}
      - {HEIGHT_VSORRES: 1, WEIGHT_VSORRES: 1, BSA_VSORRES: 0.00789577575996842}  # 1.1 / 139.315: exactly 10%
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: {value: 176.4, unit: lb}, BSA_VSORRES: 2}
      - {HEIGHT_VSORRES: 0, WEIGHT_VSORRES: 80, BSA_VSORRES: 2}
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: 0, BSA_VSORRES: 2}
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: -80, BSA_VSORRES: 2}

- code: VIT04
  title: BSA is within 10% of the Mosteller formula
  source: instructions
  note: The 10% and the need for a height and a weight are as in VIT03.
  table: VS
  item: BSA_VSORRES
  let:
    calculated: |
      CASE WHEN HEIGHT_VSORRES > 0 AND WEIGHT_VSORRES > 0 THEN sqrt(HEIGHT_VSORRES::DOUBLE * WEIGHT_VSORRES / 3600) END
    shown: round(calculated, 2)
  fails_when: *tenth
  message: BSA {BSA_VSORRES} is more than 10% from {shown}, which the Mosteller formula gives for this height and weight.
  resolution: Correct the BSA, the height or the weight.
  examples:
    fails:
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: 80, BSA_VSORRES: 1.799}
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: 80, BSA_VSORRES: 2.201}
      - {HEIGHT_VSORRES: 170, WEIGHT_VSORRES: 70, BSA_VSORRES: 2.5, says: "from 1.82,"}
      - {HEIGHT_VSORRES: 0.5, WEIGHT_VSORRES: 0.5, BSA_VSORRES: 2}
    passes:
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: 80, BSA_VSORRES: 1.80}
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: 80, BSA_VSORRES: 2.20}
      - {HEIGHT_VSORRES: 0, WEIGHT_VSORRES: 80, BSA_VSORRES: 2}
      - {HEIGHT_VSORRES: 180, WEIGHT_VSORRES: 0, BSA_VSORRES: 2}
      - {HEIGHT_VSORRES: -180, WEIGHT_VSORRES: -80, BSA_VSORRES: 3}

- code: VIT05
  title: The date of vital signs is not in the future
  source: instructions
  table: VS
  item: VSDAT
  fails_when: earliest(VSDAT) > $as_of
  message: The date of the vital signs, {VSDAT}, is in the future.
  resolution: Correct the date.
  examples:
    fails: [{VSDAT: 2025-07-01}, {VSDAT: UN-JUL-2025}]
    passes: [{VSDAT: 2025-06-30}, {VSDAT: 2025}]

- code: VIT06
  title: Height is not below zero
  source: instructions
  note: The resolution of VIT06 to VIT13 also rules out zero. XVS01 covers that.
  table: VS
  item: HEIGHT_VSORRES
  fails_when: HEIGHT_VSORRES < 0
  message: Height {HEIGHT_VSORRES} is below zero.
  resolution: Correct the value.
  examples: {fails: [{HEIGHT_VSORRES: -0.01}], passes: [{HEIGHT_VSORRES: 0}]}

- code: VIT07
  title: Weight is not below zero
  source: instructions
  table: VS
  item: WEIGHT_VSORRES
  fails_when: WEIGHT_VSORRES < 0
  message: Weight {WEIGHT_VSORRES} is below zero.
  resolution: Correct the value.
  examples: {fails: [{WEIGHT_VSORRES: -0.01}], passes: [{WEIGHT_VSORRES: 0}]}

- code: VIT08
  title: BSA is not below zero
  source: instructions
  table: VS
  item: BSA_VSORRES
  fails_when: BSA_VSORRES < 0
  message: BSA {BSA_VSORRES} is below zero.
  resolution: Correct the value.
  examples: {fails: [{BSA_VSORRES: -0.01}], passes: [{BSA_VSORRES: 0}]}

- code: VIT09
  title: Temperature is not below zero
  source: instructions
  table: VS
  item: TEMP_VSORRES
  fails_when: TEMP_VSORRES < 0
  message: Temperature {TEMP_VSORRES} is below zero.
  resolution: Correct the value.
  examples: {fails: [{TEMP_VSORRES: -0.01}], passes: [{TEMP_VSORRES: 0}]}

- code: VIT10
  title: Pulse is not below zero
  source: instructions
  table: VS
  item: PULSE_VSORRES
  fails_when: PULSE_VSORRES < 0
  message: Pulse {PULSE_VSORRES} is below zero.
  resolution: Correct the value.
  examples: {fails: [{PULSE_VSORRES: -0.01}], passes: [{PULSE_VSORRES: 0}]}

- code: VIT11
  title: Respiration rate is not below zero
  source: instructions
  table: VS
  item: RESP_VSORRES
  fails_when: RESP_VSORRES < 0
  message: Respiration rate {RESP_VSORRES} is below zero.
  resolution: Correct the value.
  examples: {fails: [{RESP_VSORRES: -0.01}], passes: [{RESP_VSORRES: 0}]}

- code: VIT12
  title: Systolic pressure is not below zero
  source: instructions
  table: VS
  item: SYSBP_VSORRES
  fails_when: SYSBP_VSORRES < 0
  message: Systolic pressure {SYSBP_VSORRES} is below zero.
  resolution: Correct the value.
  examples: {fails: [{SYSBP_VSORRES: -0.01}], passes: [{SYSBP_VSORRES: 0}]}

- code: VIT13
  title: Diastolic pressure is not below zero
  source: instructions
  table: VS
  item: DIABP_VSORRES
  fails_when: DIABP_VSORRES < 0
  message: Diastolic pressure {DIABP_VSORRES} is below zero.
  resolution: Correct the value.
  examples: {fails: [{DIABP_VSORRES: -0.01}], passes: [{DIABP_VSORRES: 0}]}

- code: VIT14
  title: Pulse oximetry is a whole number from 0 to 100
  source: instructions
  note: 97.00 is a whole number, and 97.5 is not.
  table: VS
  item: OXYSAT_VSORRES
  fails_when: OXYSAT_VSORRES < 0 OR OXYSAT_VSORRES > 100 OR OXYSAT_VSORRES != round(OXYSAT_VSORRES)
  message: Pulse oximetry {OXYSAT_VSORRES} is not a whole number from 0 to 100.
  resolution: Correct the value.
  examples:
    fails: [{OXYSAT_VSORRES: -1}, {OXYSAT_VSORRES: 101}, {OXYSAT_VSORRES: 97.5}]
    passes: [{OXYSAT_VSORRES: 0}, {OXYSAT_VSORRES: 100}, {OXYSAT_VSORRES: 97.00}]

- code: VIT15
  title: Vital signs of a course are dated within it
  source: instructions
  note: >-
    Only rows whose event also holds a course form are judged. A course lasts until the eve of the next one, or else
    until treatment ends. A protocol that it does not apply to switches it off.
  table: VS
  item: VSDAT
  optional: OFFTRT
  let:
    start: (SELECT min(earliest(c.EXSTDAT)) FROM COURSE c WHERE c.visit_id = VS.visit_id)
    stop: |
      (SELECT max(c.stop)
       FROM (SELECT visit_id, coalesce(
                        lead(latest(EXSTDAT)) OVER (PARTITION BY subject ORDER BY earliest(EXSTDAT), row_id) - 1,
                        (SELECT max(latest(o.DSSTDAT)) FROM OFFTRT o WHERE o.subject = COURSE.subject)) AS stop
             FROM COURSE WHERE earliest(EXSTDAT) IS NOT NULL) c
       WHERE c.visit_id = VS.visit_id)
    course: coalesce(start || ' to ' || stop, 'from ' || start)
  fails_when: latest(VSDAT) < start OR earliest(VSDAT) > stop
  message: The date of the vital signs, {VSDAT}, is outside their course ({course}).
  resolution: Correct the date, or move the row to the right course.
  examples:
    fails:
      - event: SE.COURSE
        event_key: 1
        VSDAT: 2024-01-09
        with: &treatment
          COURSE: [{event_key: 2, EXSTDAT: 2024-02-07}, {event_key: 1, EXSTDAT: 2024-01-10}]
          OFFTRT: [{DSSTDAT: 2024-03-05}, {subject: other, DSSTDAT: 2024-12-31}]
      - {event: SE.COURSE, event_key: 1, VSDAT: 2024-02-07, with: *treatment}
      - {event: SE.COURSE, event_key: 2, VSDAT: 2024-03-06, with: *treatment}
      - {event: SE.COURSE, event_key: 2, VSDAT: 2024-01, with: *treatment}
      - event: SE.COURSE
        event_key: 1
        VSDAT: 2024-01-25
        with: {COURSE: [{event_key: 1, EXSTDAT: 2024-01}, {event_key: 2, EXSTDAT: 2024-01-20}]}
    passes:
      - {event: SE.COURSE, event_key: 1, VSDAT: 2024-01-10, with: *treatment}
      - {event: SE.COURSE, event_key: 1, VSDAT: 2024-02-06, with: *treatment}
      - {event: SE.COURSE, event_key: 2, VSDAT: 2024-03-05, with: *treatment}
      - {event: SE.COURSE, event_key: 1, VSDAT: 2024-01, with: *treatment}
      - {event: SE.COURSE, event_key: 1, VSDAT: 2024-02, with: *treatment}
      - event: SE.COURSE
        event_key: 1
        VSDAT: 2024-01-01
        with: &partial_dates
          COURSE: [{event_key: 1, EXSTDAT: 2024-01}, {event_key: 2, EXSTDAT: 2024-02}]
          OFFTRT: [{DSSTDAT: 2024-03}]
      - {event: SE.COURSE, event_key: 1, VSDAT: 2024-02-28, with: *partial_dates}
      - {event: SE.COURSE, event_key: 2, VSDAT: 2024-03-31, with: *partial_dates}
      - event: SE.COURSE
        event_key: 1
        VSDAT: 2024-01-05
        with: {COURSE: [{event_key: 1, EXSTDAT: 2024-01}, {event_key: 2, EXSTDAT: 2024-01-20}]}
      - {event: SE.COURSE, VSDAT: 2025-01-01, with: {COURSE: [{EXSTDAT: 2024-01-10}]}}
      - {event: SE.SCREEN, VSDAT: 2024-01-01, with: {COURSE: [{event: SE.COURSE, EXSTDAT: 2024-01-10}]}}

- code: XVS01
  title: No measurement is zero
  severity: warning
  table: VS
  item: &measurements
    [HEIGHT_VSORRES, WEIGHT_VSORRES, BSA_VSORRES, TEMP_VSORRES, PULSE_VSORRES, RESP_VSORRES, SYSBP_VSORRES, DIABP_VSORRES]
  item_when: amount(ITEM) = 0
  optional: *measurements
  let:
    zeros: |
      concat_ws(', ', if(amount(HEIGHT_VSORRES) = 0, 'height', NULL), if(amount(WEIGHT_VSORRES) = 0, 'weight', NULL),
                if(amount(BSA_VSORRES) = 0, 'BSA', NULL), if(amount(TEMP_VSORRES) = 0, 'temperature', NULL),
                if(amount(PULSE_VSORRES) = 0, 'pulse', NULL), if(amount(RESP_VSORRES) = 0, 'respiration rate', NULL),
                if(amount(SYSBP_VSORRES) = 0, 'systolic pressure', NULL),
                if(amount(DIABP_VSORRES) = 0, 'diastolic pressure', NULL))
  fails_when: zeros != ''
  message: "Entered as zero: {zeros}."
  resolution: Correct the value, or leave it blank if it was not measured.
  examples:
    fails:
      - {HEIGHT_VSORRES: 0}
      - {WEIGHT_VSORRES: 0.0}
      - {BSA_VSORRES: 0, says: BSA}
      - {TEMP_VSORRES: 0}
      - {PULSE_VSORRES: 0}
      - {RESP_VSORRES: 0}
      - {SYSBP_VSORRES: 0}
      - {SYSBP_VSORRES: 120, DIABP_VSORRES: 0}
    passes: [{WEIGHT_VSORRES: 0.01}, {PULSE_VSORRES: -1}, {OXYSAT_VSORRES: 0}]

- code: XVS02
  title: Systolic and diastolic pressure differ
  severity: warning
  table: VS
  item: SYSBP_VSORRES
  fails_when: SYSBP_VSORRES = DIABP_VSORRES
  message: Systolic and diastolic pressure are both {SYSBP_VSORRES}.
  resolution: Correct whichever reading is wrong.
  examples:
    fails: [{SYSBP_VSORRES: 80, DIABP_VSORRES: 80.0}]
    passes: [{SYSBP_VSORRES: 81, DIABP_VSORRES: 80}, {SYSBP_VSORRES: 79, DIABP_VSORRES: 80}, {}]

- code: XVS03
  title: A weight of 10 kg or more has no decimals
  severity: notice
  note: It applies to a weight that was collected in kg.
  table: VS
  item: WEIGHT_VSORRES
  fails_when: unit(WEIGHT_VSORRES) = 'kg' AND WEIGHT_VSORRES >= 10 AND WEIGHT_VSORRES != round(WEIGHT_VSORRES)
  message: Weight {WEIGHT_VSORRES} kg has decimals, which are asked for only below 10 kg.
  resolution: Round the weight to whole kilograms.
  examples:
    fails: [{WEIGHT_VSORRES: 10.01}]
    passes: [{WEIGHT_VSORRES: 9.99}, {WEIGHT_VSORRES: 70.0}, {WEIGHT_VSORRES: {value: 150, unit: lb}}]
