# The physical exam for spinal cord injury, F.SCIPE. In examples, the as-of date is 2025-06-30.

- code: SCI01
  title: An abnormal result is described
  table: SCIPE_SYSTEM
  item: PEDESC
  let: &system {system: label(PETEST)}
  optional: PETEST
  fails_when: PERES = 'A' AND blank(PEDESC)
  message: "{system} is abnormal, but has no description."
  resolution: Describe the abnormality.
  examples:
    fails: [{PERES: A}]
    passes: [{PERES: A, PEDESC: Spasticity}, {PERES: N}]

- code: SCI02
  title: A system that was not examined has an explanation
  table: SCIPE_SYSTEM
  item: PEDESC
  let: *system
  optional: PETEST
  fails_when: PERES = 'X' AND blank(PEDESC)
  message: "{system} was not examined, and there is no explanation."
  resolution: Say why the system was not examined.
  examples:
    fails: [{PERES: X}]
    passes: [{PERES: X, PEDESC: Declined}, {PERES: N}]

- code: SCI03
  title: Clinical significance is given just for abnormal results
  table: SCIPE_SYSTEM
  item: PECLSIG
  let: *system
  optional: PETEST
  fails_when: if(blank(PECLSIG), PERES = 'A', blank(PERES) OR PERES != 'A')
  message: "{system} has the result {PERES}, but its clinical significance is {PECLSIG}."
  resolution: Give the significance of an abnormal result, and leave it blank otherwise.
  examples:
    fails: [{PERES: A}, {PERES: N, PECLSIG: N}, {PECLSIG: Y}]
    passes: [{PERES: A, PECLSIG: N}, {PERES: X}, {PETEST: CV}]

- code: SCI04
  title: There are results just when the exam was performed
  table: SCIPE_EXAM
  item: PEPERF
  let:
    results: (SELECT count(*) FROM SCIPE_SYSTEM s WHERE s.form_id = SCIPE_EXAM.form_id AND NOT blank(s.PERES))
  fails_when: (PEPERF = 'Y' AND results = 0) OR (PEPERF = 'N' AND results > 0)
  message: Exam performed is {PEPERF}, but {results} body systems have a result.
  resolution: Enter the results, or correct whether the exam was performed.
  examples:
    fails:
      - {PEPERF: Y, with: {SCIPE_SYSTEM: [{PETEST: CV}]}}
      - {PEPERF: N, with: &result {SCIPE_SYSTEM: [{PETEST: CV, PERES: N}]}}
    passes:
      - {PEPERF: Y, with: *result}
      - {PEPERF: N, with: {SCIPE_SYSTEM: [{form_key: 2, PETEST: CV, PERES: N}]}}

- code: SCI05
  title: The exam date is not in the future
  table: SCIPE_EXAM
  item: PEDAT
  fails_when: earliest(PEDAT) > $as_of
  message: The date of the exam, {PEDAT}, is in the future.
  resolution: Correct the date.
  examples:
    fails: [{PEDAT: 2025-07-01T08:00}, {PEDAT: 2026}]
    passes: [{PEDAT: 2025-06-30T23:59}, {PEDAT: 2025}]

- code: SCI06
  title: An abnormal result calls for the Clinical Assessment Form
  severity: notice
  note: For the eight systems that have an ISCoS data set, the message names it.
  table: SCIPE_SYSTEM
  item: PERES
  optional: PETEST
  let:
    system: label(PETEST)
    form_to_complete: |
      concat_ws(', with the elements of the ', 'Clinical Assessment Form (F1716)',
          (SELECT min(c.aliases['ISCoS']) FROM CODES c
           WHERE c."table" = 'SCIPE_SYSTEM' AND c.item = 'PETEST' AND c.code = PETEST))
  fails_when: PERES = 'A'
  message: "{system} is abnormal: complete the {form_to_complete}."
  resolution: Complete the form, if that has not been done.
  examples:
    fails:
      - {PETEST: RESP, PERES: A, says: International SCI Pulmonary Function}
      - {PETEST: EYES, PERES: A, says: (F1716).}
    passes: [{PETEST: CV, PERES: N}]

- code: SCI07
  title: A significant abnormality at screening is medical history too
  severity: notice
  table: SCIPE_SYSTEM
  item: PECLSIG
  let: *system
  optional: PETEST
  runs_when:
    - condition: EXISTS (FROM SCIPE_SYSTEM WHERE study_event = 'SE.SCREEN')
      otherwise: no exam is in the screening event
  fails_when: PERES = 'A' AND PECLSIG = 'Y' AND study_event = 'SE.SCREEN'
  message: "{system} is abnormal and clinically significant at screening."
  resolution: Record it on the medical history form too.
  examples:
    fails: [{event: SE.SCREEN, PERES: A, PECLSIG: Y}]
    passes:
      - {event: SE.SCREEN, PERES: A, PECLSIG: N}
      - {event: SE.SCREEN, PERES: N, PECLSIG: Y}
      - {event: SE.FOLLOWUP, PERES: A, PECLSIG: Y, with: {SCIPE_SYSTEM: [{event: SE.SCREEN, PERES: N}]}}
