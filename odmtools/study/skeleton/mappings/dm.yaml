# An SDTM domain. odmtools supplies STUDYID, DOMAIN, USUBJID, SUBJID, SITEID, sequence numbers and ISO dates.
domain: DM
records:
  - from: DM
    variables:
      DMDTC: DMDAT  # A column, or SQL.
      AGE: AGE
      AGEU: {value: YEARS}  # A constant.
      SEX: SEX
      COUNTRY: {value: USA}
