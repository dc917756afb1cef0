domain: PR
define:
  PRLOC: {terms: OTHER}
records:
  - from: PR
    variables:
      PRTRT: {sql: label(PRTRT), origin: Collected}
      # The form's code lists give each code's CDISC term.
      PRDECOD:
        sql: (SELECT aliases['SDTM'] FROM CODES WHERE "table" = 'PR' AND item = 'PRTRT' AND code = PR.PRTRT)
        origin: Assigned
        method: The procedure's CDISC term, where it has one
      PRLOC:
        sql: >-
          coalesce((SELECT aliases['SDTM'] FROM CODES WHERE "table" = 'PR' AND item = 'PRLOC' AND code = PR.PRLOC),
          upper(label(PRLOC)))
        origin: Collected
        method: The site's CDISC term, else its label
      PRSTDTC: PRSTDAT
    supplemental:
      CRSNUM: {label: Course Number, sql: CRSNUM, method: The number of courses begun by that date}
      CRSDY: {label: Day in Course, sql: CRSDY, method: "Days from the start of the course, which is day 1"}
      PRABN: {label: Abnormal Result, sql: PRABN, codes: {A: ABNORMAL, N: NORMAL}}
      PRFIND: {label: Findings, sql: PRFIND}
