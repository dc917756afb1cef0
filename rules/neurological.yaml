# The neurological assessment, F.NEURO, for which the instructions list no checks.
# In examples, the as-of date is 2025-06-30.

- code: XNE01
  title: The evaluation date is not in the future
  severity: warning
  table: NEURO
  item: RSDAT
  fails_when: earliest(RSDAT) > $as_of
  message: The evaluation date, {RSDAT}, is in the future.
  resolution: Correct the date.
  examples:
    fails: [{RSDAT: 2025-07-01}]
    passes: [{RSDAT: 2025-06-30}, {RSDAT: 2025}]

- code: XNE02
  title: There is an assessment just when data was collected
  severity: warning
  table: NEURO
  item: NEURSTAT_RSORRES
  fails_when: (RSPERF = 'YES' AND blank(NEURSTAT_RSORRES)) OR (RSPERF = 'NO' AND NOT blank(NEURSTAT_RSORRES))
  message: Data collected is {RSPERF}, but the assessment is {NEURSTAT_RSORRES}.
  resolution: Correct whichever is wrong.
  examples:
    fails: [{RSPERF: "YES"}, {RSPERF: "NO", NEURSTAT_RSORRES: STABLE}]
    passes: [{RSPERF: "YES", NEURSTAT_RSORRES: STABLE}, {RSPERF: "NO"}, {NEURSTAT_RSORRES: STABLE}]
