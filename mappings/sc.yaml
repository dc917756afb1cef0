domain: SC
records:
  # Each assessment asks again. The first answer is the record, and only a different answer gives another.
  - from: NEURO
    where: >-
      NEURO.row_id = (SELECT arg_min(n.row_id, (iso(n.RSDAT), n.row_id)) FROM NEURO n
      WHERE n.subject_id = NEURO.subject_id AND collected(n.HANDDOM_SCORRES) = collected(NEURO.HANDDOM_SCORRES))
    variables:
      SCDTC: RSDAT
    tests:
      HANDDOM: {name: Dominant Hand, result: HANDDOM_SCORRES}
