domain: DS
define:
  DSDECOD: {terms: [FOLLOW-UP CONTACT, OTHER]}
  DSSCAT: {terms: FOLLOW-UP}
records:
  - from: DM
    where: NOT blank(CONSENT_DSSTDAT)
    variables:
      DSTERM: {value: INFORMED CONSENT OBTAINED}
      DSDECOD: {value: INFORMED CONSENT OBTAINED}
      DSCAT: {value: PROTOCOL MILESTONE}
      DSSTDTC: CONSENT_DSSTDAT

  # Leaving for a reason other than death. A death has its own record, below.
  - from: OFFTRT
    where: DSDECOD IS DISTINCT FROM 'DEATH' AND NOT (blank(DSSTDAT) AND blank(DSDECOD) AND blank(DSTERM))
    variables:
      <<: &leaving
        DSTERM: {sql: "coalesce(DSTERM, DSDECOD, collected(DSDECOD))", origin: Collected}
        DSDECOD: DSDECOD
        DSCAT: {value: DISPOSITION EVENT}
        DSSTDTC: DSSTDAT
      DSSCAT: {value: STUDY TREATMENT}

  - from: OFFSTUDY
    join: &course {COURSE: {same: subject, where: NOT blank(EXSTDAT)}}
    where: >-
      COURSE.row_id IS NOT NULL
      AND DSDECOD IS DISTINCT FROM 'DEATH' AND NOT (blank(DSSTDAT) AND blank(DSDECOD) AND blank(DSTERM))
    variables:
      <<: *leaving
      DSSCAT: {value: STUDY PARTICIPATION}

  # With no course, no date tells the epoch. An export with no courses at all says nothing of who was treated.
  - from: OFFSTUDY
    join: *course
    where: >-
      COURSE.row_id IS NULL
      AND DSDECOD IS DISTINCT FROM 'DEATH' AND NOT (blank(DSSTDAT) AND blank(DSDECOD) AND blank(DSTERM))
    variables:
      <<: *leaving
      DSSCAT: {value: STUDY PARTICIPATION}
      EPOCH:
        sql: >-
          CASE WHEN DSDECOD IN ('SCREEN FAILURE', 'NEVER DOSED') OR EXISTS (FROM COURSE c)
          AND NOT EXISTS (FROM OFFTRT o WHERE o.subject_id = OFFSTUDY.subject_id) THEN 'SCREENING' END
        method: SCREENING for a subject who left the study before any treatment

  # One record, however many forms report the death. Only the survival form gives its date.
  - from: SUBJECTS
    join:
      SURV: {where: NOT blank(DTHDAT)}
      OFFTRT: {where: DSDECOD = 'DEATH'}
      OFFSTUDY: {where: DSDECOD = 'DEATH'}
      FU: {where: SURVSTAT_SSORRES = 5}
    where: NOT blank(DTHDAT) OR SURVSTAT_SSORRES = 5 OR 'DEATH' IN (OFFTRT.DSDECOD, OFFSTUDY.DSDECOD)
    variables:
      DSTERM: {sql: "coalesce(OFFSTUDY.DSTERM, OFFTRT.DSTERM, 'DEATH')", origin: Collected}
      DSDECOD: {value: DEATH}
      DSCAT: {value: DISPOSITION EVENT}
      DSSCAT:
        sql: >-
          CASE WHEN NOT EXISTS (FROM OFFSTUDY o WHERE o.subject_id = SUBJECTS.subject_id AND o.DSDECOD != 'DEATH')
          THEN 'STUDY PARTICIPATION' WHEN OFFTRT.DSDECOD = 'DEATH' THEN 'STUDY TREATMENT' END
        origin: Assigned
        method: A death ends participation, unless the subject went off study for another reason
      DSSTDTC: DTHDAT
    supplemental:
      OFFTRDTC: {label: Date Off Treatment, sql: OFFTRT.DSSTDAT}
      OFFSTDTC: {label: Date Off Study, sql: OFFSTUDY.DSSTDAT}
      OFFTRTRM:
        label: Reported Term Off Treatment
        sql: CASE WHEN OFFTRT.DSTERM != OFFSTUDY.DSTERM THEN OFFTRT.DSTERM END
        origin: Collected

  - from: FU
    where: NOT (blank(SSDAT) AND blank(FUCONT) AND blank(FUTRT) AND blank(SURVSTAT_SSORRES) AND blank(FUEXPL))
    variables:
      DSTERM: {value: FOLLOW-UP CONTACT}
      DSDECOD: {value: FOLLOW-UP CONTACT}
      DSCAT: {value: OTHER EVENT}
      DSSCAT: {value: FOLLOW-UP}
      DSSTDTC: SSDAT
    supplemental:
      FUCONT: {label: Type of Contact, sql: label(FUCONT), origin: Collected}
      FUTRT: {label: Received Treatment Since Last Contact, sql: FUTRT}
      FUEXPL: {label: Explanation of Unknown Status, sql: FUEXPL}
