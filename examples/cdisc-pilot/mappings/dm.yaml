domain: DM
records:
  - from: DM
    join:
      FIRST_DOSE: {table: EC, same: subject, first: "try_strptime(ECSTDAT, '%d-%b-%Y')"}
      LAST_DOSE: {table: EC, same: subject, last: "try_strptime(ECENDAT, '%d-%b-%Y')"}
      LEFT_STUDY: {table: DS, same: subject, where: "DSDECOD != 'Randomized'"}
      LAST_SEEN: {table: DS, same: subject, last: "try_strptime(DSDTCOL, '%m-%d-%Y')"}
      DIED: {table: DS, same: subject, where: NOT blank(DEATHDT)}
    variables:
      SUBJID: {sql: "split_part(DM.subject, '-', 2)", origin: Collected}
      RFSTDTC: &first_dose {date: FIRST_DOSE.ECSTDAT, format: DD-MMM-YYYY, origin: Derived, method: The first dose}
      RFENDTC:
        date: CASE WHEN NOT blank(FIRST_DOSE.ECSTDAT) THEN LEFT_STUDY.DSSTDAT END
        format: MM-DD-YYYY
        method: The date of completion or withdrawal, for a subject who was treated
      RFXSTDTC: *first_dose
      RFXENDTC: {date: LAST_DOSE.ECENDAT, format: DD-MMM-YYYY, origin: Derived, method: The last dose}
      RFICDTC: {date: IC_DT, format: MM/DD/YYYY}
      RFPENDTC: {date: LAST_SEEN.DSDTCOL, format: MM-DD-YYYY, origin: Derived, method: The last disposition record}
      DTHDTC: {date: DIED.DEATHDT, format: MM/DD/YYYY}
      DTHFL: CASE WHEN NOT blank(DIED.DEATHDT) THEN 'Y' END
      AGE: {number: AGE}
      AGEU: {value: YEARS}
      SEX: {sql: SEX, codes: {Female: F, Male: M}}
      RACE: {sql: upper(RACE), origin: Collected}
      ETHNIC: {sql: upper(ETHNIC), origin: Collected}
      # A screen failure has no arm, as SDTMIG 3.4 asks.
      ARMCD: {sql: PLANNED_ARMCD, codes: &arm_codes {Pbo: Pbo, Xan_Lo: Xan_Lo, Xan_Hi: Xan_Hi, Scrnfail: ""}}
      ARM:
        sql: PLANNED_ARM
        codes: &arms
          Placebo: Placebo
          Xan Low: Xanomeline Low Dose
          Xan High: Xanomeline High Dose
          Screen Failure: ""
      ACTARMCD: {sql: ACTUAL_ARMCD, codes: *arm_codes}
      ACTARM: {sql: ACTUAL_ARM, codes: *arms}
      ARMNRS: CASE WHEN PLANNED_ARMCD = 'Scrnfail' THEN 'SCREEN FAILURE' END
      COUNTRY: COUNTRY
      DMDTC: {date: COL_DT, format: MM/DD/YYYY}

not_submitted:
  - {table: DS, items: DEATHDT, reason: Each of a subject's rows repeats it. DM takes it once.}
  - {table: DS, items: SITENM, reason: It is the same in every row.}
