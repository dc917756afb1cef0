domain: IE
keys: [STUDYID, USUBJID, IECAT, IETESTCD, VISITNUM]
records:
  - from: IE_CRITERION
    join:
      IE_HEAD: {same: event}
      IE_DECISION: {same: event}
      # The subject's own checklist: by its number, else by its date, else the only one that there is.
      CRITERIA:
        match:
          checklist: >-
            CASE WHEN NOT blank(IECHKNUM) THEN IECHKNUM ELSE coalesce(
              (SELECT max(c.checklist) FROM CRITERIA c WHERE c.effective = IEEFFDAT),
              (SELECT min(c.checklist) FROM CRITERIA c HAVING count(DISTINCT c.checklist) = 1)) END
          category: IECAT
          sequence: IESPID
    where: (IECAT = 'INCLUSION' AND IEORRES = 'N') OR (IECAT = 'EXCLUSION' AND IEORRES = 'Y')
    variables:
      IESPID: IESPID
      IETESTCD: {sql: CRITERIA.code, origin: Assigned, method: &checklist From the subject's checklist}
      IETEST: {sql: CRITERIA.text, origin: Protocol, method: *checklist}
      IECAT: IECAT
      IEORRES: IEORRES
      IEDTC: VISDAT
    supplemental:
      IEWAIVNO: {label: Waiver Number, sql: IEWAIVNO}
      IEWAIVRS: {label: Eligibility Waiver Reason, sql: IEWAIVRS}

not_submitted:
  - table: IE_CRITERION
    where: >-
      blank(IEORRES) OR IEORRES = 'X'
      OR (IECAT = 'INCLUSION' AND IEORRES = 'Y') OR (IECAT = 'EXCLUSION' AND IEORRES = 'N')
    reason: IE holds only the criteria that were not met.
  - {table: IE_HEAD, items: [VISDAT, IECHKNUM, IEEFFDAT], reason: They matter only to a criterion that was not met.}
  - {table: IE_DECISION, items: IEYN, reason: CDASH collects the decision for monitoring alone.}
