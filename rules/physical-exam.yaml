# The physical exam, F.PE. In examples, the as-of date is 2025-06-30.

- code: PE01
  title: An abnormal result has a comment
  source: instructions
  table: PE_SYSTEM
  item: PEDESC
  let: {system: label(PETEST)}
  fails_when: PERES = 'A' AND blank(PEDESC)
  optional: PETEST
  message: "{system} is abnormal, but has no comment."
  resolution: Describe the abnormality, or change the result.
  examples:
    fails: [{PERES: A}, {PERES: A, PEDESC: "  "}]
    passes: [{PERES: A, PEDESC: Rash}, {PERES: N}, {PETEST: CV}]

- code: PE03
  title: A result that changed from baseline has a comment
  source: instructions
  note: >-
    Baseline is the subject's latest exam with results in the baseline event. Only other events are judged. The
    changes that count are N to A, A to N and X to A. OTHER is left out, as it may be another system each time. PE01
    may fire as well.
  table: PE_SYSTEM
  item: PEDESC
  runs_when: &has_baseline
    - condition: EXISTS (FROM PE_SYSTEM WHERE study_event = $baseline_event)
      otherwise: no exam is in the baseline event
  optional: [PE_EXAM]
  let:
    system: label(PETEST)
    baseline: |
      (SELECT string_agg(DISTINCT b.PERES, '' ORDER BY b.PERES)
       FROM (SELECT s.subject, s.PETEST, s.PERES FROM PE_SYSTEM s LEFT JOIN PE_EXAM e USING (form_id)
             WHERE s.study_event = $baseline_event AND NOT blank(s.PERES)
             QUALIFY rank() OVER (PARTITION BY s.subject
                                  ORDER BY coalesce(latest(e.PEDAT), e.VISDAT) DESC NULLS LAST, s.form_id DESC) = 1) b
       WHERE b.subject = PE_SYSTEM.subject AND b.PETEST = PE_SYSTEM.PETEST)
  fails_when: |
    study_event IS DISTINCT FROM $baseline_event AND PETEST != 'OTHER' AND blank(PEDESC)
    AND CASE PERES WHEN 'A' THEN regexp_matches(baseline, '[NX]') WHEN 'N' THEN contains(baseline, 'A') END
  message: "{system} went from {baseline} at baseline to {PERES}, but has no comment."
  resolution: Describe the change, or correct the result.
  examples:
    fails:
      - {event: SE.COURSE, PETEST: CV, PERES: A, with: &normal {PE_SYSTEM: [{event: SE.SCREEN, PETEST: CV, PERES: N}]}}
      - {event: SE.COURSE, PETEST: CV, PERES: N, with: {PE_SYSTEM: [{event: SE.SCREEN, PETEST: CV, PERES: A}]}}
      - {event: SE.OFFTRT, PETEST: CV, PERES: A, with: &unseen {PE_SYSTEM: [{event: SE.SCREEN, PETEST: CV, PERES: X}]}}
      - event: SE.COURSE
        PETEST: CV
        PERES: A
        with: &two_exams
          PE_EXAM:
            - {event: SE.SCREEN, form_key: 1, PEDAT: 2024-01-09}
            - {event: SE.SCREEN, form_key: 2, PEDAT: 2024-01-02}
            - {event: SE.SCREEN, form_key: 3, PEDAT: 2024-01-12}
          PE_SYSTEM:
            - {event: SE.SCREEN, form_key: 1, PETEST: CV, PERES: N}
            - {event: SE.SCREEN, form_key: 2, PETEST: CV, PERES: A}
            - {event: SE.SCREEN, form_key: 3, PETEST: CV}
      - {event: "", PETEST: CV, PERES: A, with: *normal}
      - event: SE.COURSE
        PETEST: CV
        PERES: N
        with: &same_day  # Of two exams on one day, the later in the file counts.
          PE_EXAM:
            - {event: SE.SCREEN, form_key: 1, PEDAT: 2024-01-09}
            - {event: SE.SCREEN, form_key: 2, PEDAT: 2024-01-09}
          PE_SYSTEM: &then_abnormal
            - {event: SE.SCREEN, form_key: 1, PETEST: CV, PERES: N}
            - {event: SE.SCREEN, form_key: 2, PETEST: CV, PERES: A}
      - event: SE.COURSE
        PETEST: CV
        PERES: N
        with: &partial_date  # A partial date counts as its last day.
          PE_EXAM:
            - {event: SE.SCREEN, form_key: 1, PEDAT: 2024-01-09}
            - {event: SE.SCREEN, form_key: 2, PEDAT: 2024-01}
          PE_SYSTEM: *then_abnormal
    passes:
      - {event: SE.COURSE, PETEST: CV, PERES: A, PEDESC: New murmur, with: *normal}
      - {event: SE.COURSE, PETEST: CV, PERES: N, with: *normal}
      - {event: SE.COURSE, PETEST: CV, PERES: X, with: *normal}
      - {event: SE.COURSE, PETEST: GI, PERES: A, with: *normal}
      - {event: SE.COURSE, PETEST: CV, PERES: N, with: *unseen}
      - {event: SE.COURSE, PETEST: CV, PERES: N, with: *two_exams}
      - {event: SE.COURSE, PETEST: CV, PERES: A, with: {PE_SYSTEM: [{event: SE.SCREEN, PETEST: CV, PERES: L}]}}
      - {event: SE.SCREEN, form_key: 2, PETEST: CV, PERES: A, with: *normal}
      - {event: SE.COURSE, PETEST: OTHER, PERES: A, with: {PE_SYSTEM: [{event: SE.SCREEN, PETEST: OTHER, PERES: N}]}}
      - {subject: other, event: SE.COURSE, PETEST: CV, PERES: A, with: {PE_SYSTEM: [{subject: one, event: SE.SCREEN, PETEST: CV, PERES: N}]}}

- code: PE04
  title: The exam date is not in the future
  source: instructions
  table: PE_EXAM
  item: PEDAT
  fails_when: earliest(PEDAT) > $as_of
  message: The date of the exam, {PEDAT}, is in the future.
  resolution: Correct the date.
  examples:
    fails: [{PEDAT: 2025-07-01}, {PEDAT: 2025-07}]
    passes: [{PEDAT: 2025-06-30}, {PEDAT: 2025}, {PEDAT: tomorrow}]

- code: PE06
  title: A comment for CTMS has at most 128 characters
  source: instructions
  note: Characters are counted, not bytes.
  table: PE_SYSTEM
  item: PEDESC
  runs_when:
    - {condition: $ctms, otherwise: the setting ctms is off}
  let: {characters: length(PEDESC)}
  fails_when: characters > 128
  message: The comment has {characters} characters, and CTMS takes 128.
  resolution: Shorten the comment.
  examples:
    fails:
      - set: {ctms: true}
        PEDESC: &too_long Faint rash on the left forearm. Faint rash on the left forearm. Faint rash on the left forearm. Faint rash on the left forearm.é!
    passes:
      - set: {ctms: true}
        PEDESC: Faint rash on the left forearm. Faint rash on the left forearm. Faint rash on the left forearm. Faint rash on the left forearm.é
      - {set: {ctms: false}, PEDESC: *too_long}

- code: PE07
  title: An exam that was done has a date
  source: instructions
  table: PE_EXAM
  item: PEDAT
  fails_when: PEPERF = 'YES' AND blank(PEDAT)
  message: The exam was done, but has no date.
  resolution: Enter the date of the exam.
  examples:
    fails: [{PEPERF: "YES"}]
    passes: [{PEPERF: "YES", PEDAT: 2024-01-10}, {PEPERF: "YES", PEDAT: unknown}, {PEPERF: "NO"}]

- code: PE08
  title: An exam that reports a change has results
  source: instructions
  table: PE_EXAM
  item: [PECHGBL, PECHGPRV]
  item_when: ITEM = 'Y'
  fails_when: |
    PEPERF = 'YES' AND (PECHGBL = 'Y' OR PECHGPRV = 'Y')
    AND NOT EXISTS (FROM PE_SYSTEM s WHERE s.form_id = PE_EXAM.form_id AND NOT blank(s.PERES))
  message: The exam reports a change, but no body system has a result.
  resolution: Enter the results of the body systems.
  examples:
    fails:
      - {PEPERF: "YES", PECHGBL: Y}
      - {PEPERF: "YES", PECHGBL: N, PECHGPRV: Y, with: {PE_SYSTEM: [{PETEST: CV}]}}
      - {PEPERF: "YES", PECHGBL: Y, with: {PE_SYSTEM: [{form_key: 2, PETEST: CV, PERES: N}]}}
    passes:
      - {PEPERF: "YES", PECHGBL: Y, with: {PE_SYSTEM: [{PETEST: CV, PERES: X}]}}
      - {PEPERF: "YES", PECHGBL: N, PECHGPRV: N}
      - {PEPERF: "NO", PECHGBL: Y}

- code: XPE01
  title: A system that was abnormal at baseline has a result in later exams
  severity: warning
  note: >-
    A baseline abnormality must be entered again. An exam counts as done when it says so or, where that is not asked,
    when it has any result.
  table: PE_EXAM
  item: PEDAT
  runs_when: *has_baseline
  optional: [PEPERF, PEDAT, VISDAT]
  let:
    missing: |
      (SELECT string_agg(DISTINCT b.system, '; ' ORDER BY b.system)
       FROM (SELECT s.subject, s.PETEST, s.PERES, label(s.PETEST) AS system
             FROM PE_SYSTEM s LEFT JOIN PE_EXAM e USING (form_id)
             WHERE s.study_event = $baseline_event AND NOT blank(s.PERES)
             QUALIFY rank() OVER (PARTITION BY s.subject
                                  ORDER BY coalesce(latest(e.PEDAT), e.VISDAT) DESC NULLS LAST, s.form_id DESC) = 1) b
       WHERE b.subject = PE_EXAM.subject AND b.PERES = 'A'
         AND NOT EXISTS (FROM PE_SYSTEM s
                         WHERE s.form_id = PE_EXAM.form_id AND s.PETEST = b.PETEST AND NOT blank(s.PERES)))
  fails_when: |
    study_event IS DISTINCT FROM $baseline_event AND missing IS NOT NULL
    AND CASE WHEN blank(PEPERF) THEN form_id IN (SELECT form_id FROM PE_SYSTEM WHERE NOT blank(PERES))
             ELSE PEPERF = 'YES' END
  message: "Abnormal at baseline, but without a result in this exam: {missing}."
  resolution: Enter the system's result, also if it has not changed.
  examples:
    fails:
      - {event: SE.COURSE, PEPERF: "YES", with: &abnormal {PE_SYSTEM: [{event: SE.SCREEN, PETEST: CV, PERES: A}]}}
      - event: SE.COURSE
        with: {PE_SYSTEM: [{event: SE.SCREEN, PETEST: CV, PERES: A}, {PETEST: CV}, {PETEST: GI, PERES: N}]}
      - {event: SE.COURSE, with: {PE_SYSTEM: [{event: SE.SCREEN, PETEST: CV, PERES: A}, {PETEST: GI, PERES: N}]}}
      - {event: "", PEPERF: "YES", with: *abnormal}
      - {event: SE.COURSE, PEPERF: "YES", with: *same_day}
      - {event: SE.COURSE, PEPERF: "YES", with: *partial_date}
    passes:
      - {event: SE.COURSE, PEPERF: "NO", with: *abnormal}
      - {event: SE.COURSE, VISDAT: 2024-02-01, with: *abnormal}
      - {event: SE.COURSE, PEPERF: "YES", with: *normal}
      - {event: SE.COURSE, PEPERF: "YES", with: *two_exams}
      - {event: SE.SCREEN, form_key: 2, PEPERF: "YES", with: *abnormal}
      - event: SE.COURSE
        PEPERF: "YES"
        with: {PE_SYSTEM: [{event: SE.SCREEN, PETEST: CV, PERES: A}, {PETEST: CV, PERES: A}]}

- code: XPE02
  title: A result for Other names the system
  severity: warning
  table: PE_SYSTEM
  item: PEDESC
  fails_when: PETEST = 'OTHER' AND NOT blank(PERES) AND blank(PEDESC)
  message: Other has a result, but no comment that names the system.
  resolution: Name the body system in the comment.
  examples:
    fails: [{PETEST: OTHER, PERES: N}]
    passes: [{PETEST: OTHER, PERES: N, PEDESC: Teeth}, {PETEST: OTHER}, {PETEST: CV, PERES: N}]
