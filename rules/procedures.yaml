# Procedures, F.PR. In examples, the as-of date is 2025-06-30.

- code: LBLL01
  title: The date of a procedure is not in the future
  source: instructions
  table: PR
  item: PRSTDAT
  fails_when: earliest(PRSTDAT) > $as_of
  message: The date of the procedure, {PRSTDAT}, is in the future.
  resolution: Correct the date.
  examples:
    fails: [{PRSTDAT: 2025-07-01}]
    passes: [{PRSTDAT: 2025-06-30}, {PRSTDAT: 2025}]

- code: LBLL02
  title: A procedure with findings is marked abnormal
  source: instructions
  note: A blank result is not abnormal, so it fails too.
  table: PR
  item: PRABN
  fails_when: NOT blank(PRFIND) AND (blank(PRABN) OR PRABN != 'A')
  message: The procedure has findings, but its result is {PRABN} and not A.
  resolution: Mark the result abnormal, or remove the findings.
  examples:
    fails: [{PRABN: N, PRFIND: Nodule}, {PRFIND: Nodule}]
    passes: [{PRABN: A, PRFIND: Nodule}, {PRABN: N, PRFIND: " "}]

- code: LBLL03
  title: An abnormal procedure has findings
  source: instructions
  table: PR
  item: PRFIND
  fails_when: PRABN = 'A' AND blank(PRFIND)
  message: The result is abnormal, but there are no findings.
  resolution: Describe the findings briefly.
  examples:
    fails: [{PRABN: A}]
    passes: [{PRABN: A, PRFIND: Nodule}, {PRABN: N}]

- code: XPR01
  title: A CAT scan or MRI is of the thorax, abdomen, pelvis or brain
  severity: warning
  table: PR
  item: PRLOC
  fails_when: PRTRT IN ('CATSCAN', 'MRI') AND PRLOC NOT IN ('THORAX', 'ABDOMEN', 'PELVIS', 'BRAIN')
  message: The site of this {PRTRT} is {PRLOC}, not the thorax, abdomen, pelvis or brain.
  resolution: Confirm or correct the body site.
  examples:
    fails: [{PRTRT: CATSCAN, PRLOC: NECK}, {PRTRT: MRI, PRLOC: NECK}]
    passes:
      - {PRTRT: CATSCAN, PRLOC: THORAX}
      - {PRTRT: CATSCAN, PRLOC: ABDOMEN}
      - {PRTRT: MRI, PRLOC: PELVIS}
      - {PRTRT: MRI, PRLOC: BRAIN}
      - {PRTRT: MRI}
      - {PRTRT: X-RAY, PRLOC: NECK}

- code: XPR02
  title: Findings for CTEP have at most 128 characters
  table: PR
  item: PRFIND
  runs_when:
    - {condition: $ctep, otherwise: the setting ctep is off}
  let: {characters: length(PRFIND)}
  fails_when: characters > 128
  message: The findings have {characters} characters, and CTEP takes 128.
  resolution: Shorten the findings.
  examples:
    fails:
      - set: {ctep: true}
        PRFIND: &too_long Small nodule in the right lobe. Small nodule in the right lobe. Small nodule in the right lobe. Small nodule in the right lobe.é!
    passes:
      - set: {ctep: true}
        PRFIND: Small nodule in the right lobe. Small nodule in the right lobe. Small nodule in the right lobe. Small nodule in the right lobe.é
      - {set: {ctep: false}, PRFIND: *too_long}
