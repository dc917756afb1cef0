domain: PE
records:
  # The physical exam of the courses.
  - from: PE_SYSTEM
    join: {PE_EXAM: {same: form}}
    where: NOT blank(PERES)
    variables:
      PETESTCD: PETEST
      PETEST: &system_name {sql: label(PETEST), limit: 40, origin: Assigned}
      PECAT: {value: GENERAL}
      PEORRES:
        sql: &finding >-
          CASE WHEN PERES = 'N' THEN 'NORMAL'
          WHEN PERES = 'A' THEN coalesce(PEDESC, 'ABNORMAL')
          WHEN PERES IS NULL OR PERES NOT IN ('X', 'L') THEN collected(PERES) END
        limit: &ctms_limit CASE WHEN $ctms THEN 128 END
        origin: Collected
        method: &finding_method NORMAL, or the description of an abnormality, or ABNORMAL when there is none
      PESTAT: &status {sql: "CASE WHEN PERES IN ('X', 'L') THEN 'NOT DONE' END", origin: Collected}
      PEREASND:
        sql: >-
          CASE WHEN PERES = 'X' OR (PERES = 'L' AND $ctms) THEN 'NOT EXAMINED'
          WHEN PERES = 'L' THEN 'NOT APPLICABLE' END
        origin: Collected
      PECLSIG: PECLSIG
      PEDTC: {date: PEDAT, time: PETIM}
    supplemental:
      <<: &about_the_exam
        PECHGBL: {label: Change from Baseline, sql: PECHGBL}
        PECHGPRV: {label: Change from Previous Evaluation, sql: PECHGPRV}
        CRSNUM:
          label: Course Number
          # The form has no such field. It is counted as LL1001 counts it for a procedure.
          sql: >-
            (SELECT CASE WHEN bool_and(latest(c.EXSTDAT) <= PE_EXAM.PEDAT AND NOT unreadable(c.EXSTDAT))
            THEN count(*) END FROM COURSE c WHERE c.subject_id = PE_EXAM.subject_id
            AND (earliest(c.EXSTDAT) <= PE_EXAM.PEDAT OR unreadable(c.EXSTDAT)))
          method: The number of courses begun by that date
        CRSDY: {label: Day in Course, sql: CRSDY, method: "Days from the start of the course, which is day 1"}
        VISDTC:
          label: Visit Date, if Not the Date of the Exam
          sql: nullif(coalesce(iso(VISDAT), collected(VISDAT)), iso(PEDAT))
          origin: Collected
          method: The visit date, where it is not PEDTC
      PECOMM:
        label: Comment
        sql: CASE WHEN PERES IS DISTINCT FROM 'A' THEN PEDESC END
        limit: *ctms_limit
        origin: Collected

  - from: PE_EXAM
    where: PEPERF = 'NO'
    variables:
      <<: &whole_exam
        PETESTCD: {value: PEALL}
        PETEST: {value: Physical Examination}
        PESTAT: {sql: "CASE WHEN PEPERF IN ('NO', 'N') THEN 'NOT DONE' END", origin: Collected}
      PECAT: {value: GENERAL}
      PEDTC: {date: PEDAT, time: PETIM}
    supplemental: *about_the_exam

  # The exam for spinal cord injury.
  - from: SCIPE_SYSTEM
    join: {SCIPE_EXAM: {same: form}}
    where: NOT blank(PERES)
    variables:
      PETESTCD: PETEST
      PETEST: *system_name
      PECAT: {value: SPINAL CORD INJURY}
      PEORRES: {sql: *finding, limit: *ctms_limit, origin: Collected, method: *finding_method}
      PESTAT: *status
      PEREASND:
        sql: CASE WHEN PERES = 'X' THEN coalesce(PEDESC, 'NOT EXAMINED') WHEN PERES = 'L' THEN 'NOT APPLICABLE' END
        limit: *ctms_limit
        origin: Collected
      PECLSIG: PECLSIG
      PEDTC: PEDAT
    supplemental:
      PECOMM:
        label: Comment
        sql: CASE WHEN PERES IS NULL OR PERES NOT IN ('A', 'X') THEN PEDESC END
        limit: *ctms_limit
        origin: Collected

  - from: SCIPE_EXAM
    where: PEPERF = 'N'
    variables:
      <<: *whole_exam
      PECAT: {value: SPINAL CORD INJURY}
      PEDTC: PEDAT

not_submitted:
  - {table: PE_EXAM, items: PEPERF, where: PEPERF = 'YES', reason: The results show that the exam was done.}
  - {table: SCIPE_EXAM, items: PEPERF, where: PEPERF = 'Y', reason: The results show that the exam was done.}
  - {table: PE_SYSTEM, items: PETEST, where: blank(PERES), reason: The systems are printed on the form.}
  - {table: SCIPE_SYSTEM, items: PETEST, where: blank(PERES), reason: The systems are printed on the form.}
