oid: F.NEURO
name: Neurological Assessment
repeating: true
groups:
  - name: NEURO
    title: Assessment
    domain: RS
    items:
      - {name: VISDAT, question: Visit date, type: date, sdtm: NOT SUBMITTED}
      - {name: RSPERF, question: "Were the data collected?", length: 3, code_list: YESNO, sdtm: RSSTAT}
      - {name: RSREASND, question: "If not, why not?", length: 200, sdtm: RSREASND}
      - {name: RSDAT, question: Date of the evaluation, type: date, mandatory: true, sdtm: RSDTC}
      - name: NEURSTAT_RSORRES
        question: Neurological assessment
        help: The medical record must support this judgment.
        length: 17
        sdtm: RSORRES when RSTESTCD = NEURSTAT
        codes:
          DEFINITELY BETTER: Definitely Better
          DEFINITELY WORSE: Definitely Worse
          POSSIBLY BETTER: Possibly Better
          POSSIBLY WORSE: Possibly Worse
          STABLE: Stable
          BASELINE: Baseline
      - name: HANDDOM_SCORRES
        question: Preferred hand
        help: The hand that the patient says is dominant.
        length: 9
        codes: {RIGHT: Right, LEFT: Left, BILATERAL: Both}
        sdtm: SCORRES when SCTESTCD = HANDDOM
