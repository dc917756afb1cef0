# The eligibility checklist, F.IE. CRITERIA holds the checklists of metadata/eligibility.yaml.

- code: EC01
  title: A waiver has both a number and a reason
  source: instructions
  note: It also fires when the form lacks the group that would hold the missing one.
  table: IE_HEAD
  item: IEWAIVNO
  let:
    reason: (SELECT min(d.IEWAIVRS) FROM IE_DECISION d WHERE d.form_id = IE_HEAD.form_id)
    problem: if(blank(IEWAIVNO), 'a reason but no number', 'a number but no reason')
  fails_when: blank(IEWAIVNO) != (reason IS NULL)
  message: The waiver has {problem}.
  resolution: Enter both the waiver's number and its reason, or neither.
  examples:
    fails:
      - {IEWAIVNO: W-1}
      - {IEWAIVNO: W-1, with: {IE_DECISION: [{IEYN: Y, IEWAIVRS: " "}, {subject: other, IEWAIVRS: Age}]}}
      - {with: {IE_DECISION: [{IEWAIVRS: Age}]}}
    passes:
      - {IEWAIVNO: W-1, with: {IE_DECISION: [{IEWAIVRS: Age}]}}
      - {with: {IE_DECISION: [{IEYN: Y}]}}

- code: EC01
  shares_code: true
  table: IE_DECISION
  item: IEWAIVRS
  fails_when: |
    NOT blank(IEWAIVRS) AND NOT EXISTS (SELECT h.IEWAIVNO FROM IE_HEAD h WHERE h.form_id = IE_DECISION.form_id)
  message: The waiver has a reason but no number.
  examples:
    fails: [{IEWAIVRS: Age}]
    passes: [{IEYN: Y}, {IEWAIVRS: Age, with: {IE_HEAD: [{IEWAIVNO: W-1}]}}]

- code: XIE01
  title: A subject who is judged eligible meets every criterion
  severity: warning
  note: An inclusion criterion is not met when its answer is N, and an exclusion criterion when it is Y.
  table: IE_DECISION
  item: IEYN
  optional: IE_CRITERION.IESPID
  let:
    unmet: |
      (SELECT string_agg(concat_ws(' ', lower(c.IECAT), c.IESPID), ', ' ORDER BY c.IECAT DESC, c.IESPID)
       FROM IE_CRITERION c
       WHERE c.form_id = IE_DECISION.form_id
         AND c.IEORRES = CASE c.IECAT WHEN 'INCLUSION' THEN 'N' WHEN 'EXCLUSION' THEN 'Y' END)
  fails_when: IEYN = 'Y' AND unmet IS NOT NULL
  message: "The subject is judged eligible, although these criteria are not met: {unmet}."
  resolution: Correct the answer or the decision. A waiver does not make a subject eligible.
  examples:
    fails:
      - {IEYN: Y, with: &unmet {IE_CRITERION: [{IECAT: INCLUSION, IESPID: 1, IEORRES: N}]}}
      - IEYN: Y
        with: {IE_CRITERION: [{IECAT: EXCLUSION, IESPID: 1, IEORRES: Y}, {IECAT: INCLUSION, IESPID: 2, IEORRES: N}]}
        says: inclusion 2, exclusion 1
    passes:
      - {IEYN: N, with: *unmet}
      - IEYN: Y
        with:
          IE_CRITERION:
            - {IECAT: INCLUSION, IESPID: 1, IEORRES: Y}
            - {IECAT: INCLUSION, IESPID: 2, IEORRES: X}
            - {IECAT: EXCLUSION, IESPID: 1, IEORRES: N}
            - {subject: other, IECAT: INCLUSION, IESPID: 1, IEORRES: N}

- code: XIE02
  title: The checklist is one of the study's, and each of its criteria has a row
  severity: warning
  note: >-
    A form follows the checklist whose number it gives. Without a number, it follows the one with its effective date,
    or else the study's only checklist.
  table: IE_HEAD
  item: IECHKNUM
  optional: [IECHKNUM, IEEFFDAT]
  let:
    followed: |
      (SELECT CASE WHEN count(DISTINCT k.checklist) = 1 THEN min(k.checklist) END FROM CRITERIA k
       WHERE CASE WHEN NOT blank(IECHKNUM) THEN k.checklist = IECHKNUM
                  ELSE k.effective = IEEFFDAT OR (SELECT count(DISTINCT checklist) FROM CRITERIA) = 1 END)
    effective_on: (SELECT min(k.effective) FROM CRITERIA k WHERE k.checklist = followed)
    missing: |
      (SELECT string_agg(lower(k.category) || ' ' || k.sequence, ', ' ORDER BY k.category DESC, k.sequence)
       FROM CRITERIA k
       WHERE k.checklist = followed AND NOT EXISTS (
           FROM IE_CRITERION c WHERE c.form_id = IE_HEAD.form_id AND c.IECAT = k.category AND c.IESPID = k.sequence))
    problems: |
      concat_ws(' ',
          if(followed IS NULL AND NOT unreadable(IECHKNUM), 'The form names none of the study''s checklists.', NULL),
          if(effective_on NOT BETWEEN earliest(IEEFFDAT) AND latest(IEEFFDAT),
             'Checklist ' || followed || ' took effect on ' || effective_on || ', not ' || iso(IEEFFDAT) || '.', NULL),
          'These criteria have no row: ' || missing || '.')
  fails_when: problems != ''
  message: "{problems}"
  resolution: Use the checklist that was in effect, and answer each of its criteria.
  examples:
    fails:
      - {IECHKNUM: 0, IEEFFDAT: 2022-11-01, says: "inclusion 3, exclusion 1"}
      - IECHKNUM: 99
        with: &answered
          CRITERIA:
            - {checklist: 0, effective: 2022-11-01, category: INCLUSION, sequence: 1}
            - {checklist: 0, effective: 2022-11-01, category: EXCLUSION, sequence: 1}
            - {checklist: 1, effective: 2023-05-01, category: INCLUSION, sequence: 1}
            - {checklist: 1, effective: 2023-05-01, category: INCLUSION, sequence: 2}
          IE_CRITERION: [{IECAT: INCLUSION, IESPID: 1}, {IECAT: EXCLUSION, IESPID: 1}]
      - {IECHKNUM: 0, IEEFFDAT: 2022-11-02, with: *answered}
      - {IECHKNUM: 1, IEEFFDAT: 2023-05-01, with: *answered}
      - {with: *answered}
    passes:
      - {IECHKNUM: 0, IEEFFDAT: 2022-11-01, with: *answered}
      - {IECHKNUM: 0, IEEFFDAT: 2022-11, with: *answered}
      - {IECHKNUM: 0, IEEFFDAT: 2022, with: *answered}
      - {IEEFFDAT: 2022-11-01, with: *answered}
      - with:
          CRITERIA: [{checklist: 0, category: INCLUSION, sequence: 1}]
          IE_CRITERION: [{IECAT: INCLUSION, IESPID: 1}]

- code: XIE02
  shares_code: true
  table: IE_CRITERION
  item: IESPID
  optional: IE_HEAD
  let:
    named: |
      (SELECT min(k.checklist) FROM IE_HEAD h JOIN CRITERIA k
           ON if(blank(h.IECHKNUM), k.effective = h.IEEFFDAT, k.checklist = h.IECHKNUM)
       WHERE h.form_id = IE_CRITERION.form_id)
  fails_when: |
    NOT unreadable(IESPID) AND NOT unreadable(IECAT) AND NOT EXISTS (
        FROM CRITERIA k WHERE k.checklist = coalesce(named, k.checklist) AND k.category = IECAT AND k.sequence = IESPID)
  message: The checklist has no criterion {IECAT} {IESPID}.
  examples:
    fails:
      - {IECAT: INCLUSION, IESPID: 99}
      - {IECAT: INCLUSION}
      - IECAT: INCLUSION
        IESPID: 2
        with: &amended
          CRITERIA: [{checklist: 0, category: INCLUSION, sequence: 1}, {checklist: 1, category: INCLUSION, sequence: 2}]
          IE_HEAD: [{IECHKNUM: 0}]
      - {IECAT: EXCLUSION, IESPID: 1, with: *amended}
      - IECAT: INCLUSION
        IESPID: 2
        with:
          CRITERIA:
            - {checklist: 0, effective: 2022-11-01, category: INCLUSION, sequence: 1}
            - {checklist: 1, effective: 2023-05-01, category: INCLUSION, sequence: 2}
          IE_HEAD: [{IEEFFDAT: 2022-11-01}]
    passes:
      - {IECAT: INCLUSION, IESPID: 1, with: *amended}
      - {IECAT: INCLUSION, IESPID: first, with: *amended}
