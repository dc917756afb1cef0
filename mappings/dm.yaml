domain: DM
records:
  - from: SUBJECTS
    join:
      DM: {}
      COURSE: {where: NOT blank(EXSTDAT), first: iso(EXSTDAT)}
      OFFTRT: {}
      OFFSTUDY: {}
      SURV: {where: NOT blank(DTHDAT)}
      DIED: {table: FU, where: SURVSTAT_SSORRES = 5, last: iso(SSDAT)}
      IE_HEAD: {where: NOT blank(IEWAIVNO)}
      IE_DECISION: {where: NOT blank(IEWAIVRS)}
      NOT_MET:
        table: IE_CRITERION
        where: (IECAT = 'INCLUSION' AND IEORRES = 'N') OR (IECAT = 'EXCLUSION' AND IEORRES = 'Y')
    variables:
      RFSTDTC: &first_course {date: EXSTDAT, origin: Derived, method: The start of the first course}
      RFXSTDTC: *first_course
      RFXENDTC:
        sql: CASE WHEN NOT blank(EXSTDAT) THEN iso(OFFTRT.DSSTDAT) END
        method: The date off treatment, for a subject who had a course
      RFENDTC:
        sql: >-
          CASE WHEN NOT blank(EXSTDAT) THEN CASE WHEN NOT blank(OFFTRT.DSSTDAT) THEN iso(OFFTRT.DSSTDAT)
          WHEN NOT blank(OFFSTUDY.DSSTDAT) THEN iso(OFFSTUDY.DSSTDAT) ELSE iso(DTHDAT) END END
        method: The date off treatment, else off study, else of death, for a subject who had a course
      RFICDTC: CONSENT_DSSTDAT
      RFPENDTC:
        sql: >-
          CASE WHEN unreadable(OFFSTUDY.DSSTDAT) OR unreadable(DTHDAT) OR unreadable(SSDAT) THEN NULL
          ELSE greatest(iso(OFFSTUDY.DSSTDAT), iso(DTHDAT), iso(SSDAT)) END
        method: The latest of the date off study, the date of death and the contact that reported the death
      DTHDTC: DTHDAT
      DTHFL:
        sql: >-
          CASE WHEN NOT blank(DTHDAT) OR SURVSTAT_SSORRES = 5 OR 'DEATH' IN (OFFTRT.DSDECOD, OFFSTUDY.DSDECOD)
          THEN 'Y' END
        method: Y when the survival form, a follow-up contact or a reason for leaving reports a death
      BRTHDTC: BRTHDAT
      AGE:
        sql: >-
          coalesce(AGE, CASE WHEN latest(BRTHDAT) <= CONSENT_DSSTDAT
            AND date_sub('year', earliest(BRTHDAT), CONSENT_DSSTDAT) = date_sub('year', latest(BRTHDAT), CONSENT_DSSTDAT)
            THEN date_sub('year', latest(BRTHDAT), CONSENT_DSSTDAT) END)
        method: As collected, else whole years at consent. Empty when a partial date of birth leaves two ages open
      AGEU: {value: YEARS}
      SEX: SEX
      RACE: RACE
      ETHNIC: ETHNIC
      ARMCD: &arm_code
        sql: CASE WHEN NOT blank(EXSTDAT) THEN $arm_code END
        origin: Assigned
        method: &arm_method The study's one arm, for a subject who had a course
      ARM: &arm {sql: CASE WHEN NOT blank(EXSTDAT) THEN $arm END, origin: Assigned, method: *arm_method}
      ACTARMCD: *arm_code
      ACTARM: *arm
      ARMNRS:
        sql: >-
          CASE WHEN NOT blank(EXSTDAT) THEN NULL
          WHEN 'SCREEN FAILURE' IN (OFFTRT.DSDECOD, OFFSTUDY.DSDECOD) THEN 'SCREEN FAILURE'
          ELSE 'NOT ASSIGNED' END
        needs: EXSTDAT  # A binding that brings no courses says nothing of who was assigned.
        method: For a subject with no course, SCREEN FAILURE if that is the reason for leaving, else NOT ASSIGNED
      COUNTRY: COUNTRY
    # A waiver goes to SUPPIE. It is here only when the subject has no record in IE.
    supplemental:
      IEWAIVNO: {label: Waiver Number, sql: CASE WHEN NOT_MET.row_id IS NULL THEN IEWAIVNO END, origin: Collected}
      IEWAIVRS:
        label: Eligibility Waiver Reason
        sql: CASE WHEN NOT_MET.row_id IS NULL THEN IEWAIVRS END
        origin: Collected

not_submitted:
  - {table: COURSE, items: EXSTDAT, reason: The starts of later courses give the course numbers and days in SUPP--.}
