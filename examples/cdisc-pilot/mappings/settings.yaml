decimals: 2

visits:
  SE.SCREENING_1: {number: 1}
  SE.UNSCHEDULED_1.1: {number: 1.1}
  SE.SCREENING_2: {number: 2}
  SE.BASELINE: {number: 3}
  SE.UNSCHEDULED_3.1: {number: 3.1}
  SE.AMBUL_ECG_PLACEMENT: {number: 3.5}
  SE.WEEK_2: {number: 4}
  SE.UNSCHEDULED_4.1: {number: 4.1}
  SE.WEEK_4: {number: 5}
  SE.UNSCHEDULED_5.1: {number: 5.1}
  SE.AMBUL_ECG_REMOVAL: {number: 6}
  SE.UNSCHEDULED_6.1: {number: 6.1}
  SE.WEEK_6: {number: 7}
  SE.WEEK_8: {number: 8}
  SE.UNSCHEDULED_8.2: {number: 8.2}
  SE.WEEK_12: {number: 9}
  SE.WEEK_16: {number: 10}
  SE.WEEK_20: {number: 11}
  SE.WEEK_24: {number: 12}
  SE.WEEK_26: {number: 13}
  SE.UNSCHEDULED_13.1: {number: 13.1}
  SE.RETRIEVAL: {number: 201}

epochs:
  - {name: SCREENING}
  - {name: TREATMENT, from: RFXSTDTC}
  - {name: FOLLOW-UP, after: RFXENDTC}
