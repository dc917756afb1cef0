# Follow-up, F.FU. In examples, the as-of date is 2025-06-30.

- code: FLW05
  title: The date of last contact is not in the future
  source: instructions
  table: FU
  item: SSDAT
  fails_when: earliest(SSDAT) > $as_of
  message: The date of last contact, {SSDAT}, is in the future.
  resolution: Correct the date.
  examples:
    fails: [{SSDAT: 2025-07-01}]
    passes: [{SSDAT: 2025-06-30}, {SSDAT: 2025}]

- code: FLW06
  title: The last contact falls between the dates off treatment and off study
  source: instructions
  note: Both days are included, and each end counts where it is known.
  table: FU
  item: SSDAT
  optional: [OFFTRT, OFFSTUDY]
  runs_when:
    - condition: EXISTS (FROM OFFTRT) OR EXISTS (FROM OFFSTUDY)
      otherwise: no subject is off treatment or off study
  let:
    problem: |
      CASE WHEN latest(SSDAT) < (SELECT min(earliest(o.DSSTDAT)) FROM OFFTRT o WHERE o.subject = FU.subject)
           THEN 'before the date off treatment, ' || (SELECT min(iso(o.DSSTDAT)) FROM OFFTRT o WHERE o.subject = FU.subject)
           WHEN earliest(SSDAT) > (SELECT max(latest(o.DSSTDAT)) FROM OFFSTUDY o WHERE o.subject = FU.subject)
           THEN 'after the date off study, ' || (SELECT max(iso(o.DSSTDAT)) FROM OFFSTUDY o WHERE o.subject = FU.subject)
      END
  fails_when: problem IS NOT NULL
  message: The last contact, {SSDAT}, is {problem}.
  resolution: Correct whichever date is wrong.
  examples:
    fails:
      - {SSDAT: 2024-03-04, with: &both {OFFTRT: [{DSSTDAT: 2024-03-05}], OFFSTUDY: [{DSSTDAT: 2024-09-05}]}}
      - {SSDAT: 2024-09-06, with: *both}
      - {SSDAT: 2024-02, with: *both}
      - {SSDAT: 2024-03-04, with: {OFFTRT: [{DSSTDAT: 2024-03-05}]}}
      - {SSDAT: 2024-09-06, with: {OFFSTUDY: [{DSSTDAT: 2024-09-05}]}}
    passes:
      - {SSDAT: 2024-03-05, with: *both}
      - {SSDAT: 2024-09-05, with: *both}
      - {SSDAT: 2024-03, with: *both}
      - {SSDAT: 2024-09, with: *both}
      - {SSDAT: 2024-03-15, with: {OFFTRT: [{DSSTDAT: 2024-03}], OFFSTUDY: [{DSSTDAT: 2024-03}]}}
      - {SSDAT: 2024-03-04, with: {OFFTRT: [{subject: other, DSSTDAT: 2024-03-05}]}}

- code: FLW07
  title: No two contacts have the same date
  source: instructions
  note: All the subject's rows are compared, in any event, and every row of a set is reported.
  table: FU
  item: SSDAT
  fails_when: SSDAT IS NOT NULL AND count(*) OVER (PARTITION BY subject, SSDAT) > 1
  message: Another contact has the date {SSDAT}.
  resolution: Correct the date, or remove the repeated row.
  examples:
    fails: [{SSDAT: 2024-05-01, with: &contact {FU: [{event_key: 2, SSDAT: 2024-05-01}]}}]
    passes:
      - {SSDAT: 2024-05-02, with: *contact}
      - {SSDAT: 2024-05-01, with: {FU: [{subject: other, SSDAT: 2024-05-01}]}}
      - {FUCONT: 1, with: {FU: [{FUCONT: 1}]}}

- code: FLW08
  title: An unknown status is explained
  source: instructions
  note: Status 3, alive with the disease status unknown, is not "Unknown".
  table: FU
  item: FUEXPL
  fails_when: SURVSTAT_SSORRES = 4 AND blank(FUEXPL)
  message: The patient's status is unknown, but there is no explanation.
  resolution: Say what was tried to learn the status.
  examples:
    fails: [{SURVSTAT_SSORRES: 4}]
    passes: [{SURVSTAT_SSORRES: 4, FUEXPL: No answer to 5 calls}, {SURVSTAT_SSORRES: 3}, {SURVSTAT_SSORRES: 5}]

- code: FLW09
  title: Only an unknown status is explained
  source: instructions
  note: A blank status is not "Unknown", so it fails too.
  table: FU
  item: FUEXPL
  fails_when: NOT blank(FUEXPL) AND (blank(SURVSTAT_SSORRES) OR SURVSTAT_SSORRES != 4)
  message: There is an explanation, but the status is {SURVSTAT_SSORRES} and not 4, Unknown.
  resolution: Change the status to Unknown, or remove the explanation.
  examples:
    fails: [{SURVSTAT_SSORRES: 3, FUEXPL: Moved away}, {FUEXPL: Moved away}]
    passes: [{SURVSTAT_SSORRES: 4, FUEXPL: Moved away}, {SURVSTAT_SSORRES: "?", FUEXPL: Moved away}, {SURVSTAT_SSORRES: 1}]

- code: XFU01
  title: A death has a date
  severity: warning
  table: FU
  item: SURVSTAT_SSORRES
  fails_when: SURVSTAT_SSORRES = 5 AND NOT EXISTS (FROM SURV s WHERE s.subject = FU.subject AND NOT blank(s.DTHDAT))
  message: The patient has died, but there is no date of death.
  resolution: Enter the date of death on the survival form.
  examples:
    fails: [{SURVSTAT_SSORRES: 5}, {SURVSTAT_SSORRES: 5, with: {SURV: [{}, {subject: other, DTHDAT: 2024-05-01}]}}]
    passes: [{SURVSTAT_SSORRES: 5, with: {SURV: [{DTHDAT: 2024-05}]}}, {SURVSTAT_SSORRES: 4}]

- code: XFU02
  title: A subject who died on treatment has no follow-up
  severity: notice
  note: Death is on treatment when it is the reason off treatment, or is dated no later than the date off treatment.
  table: FU
  item: SSDAT
  optional: [SURV, OFFTRT.DSSTDAT]
  fails_when: |
    EXISTS (FROM OFFTRT o LEFT JOIN SURV s USING (subject)
            WHERE o.subject = FU.subject AND (o.DSDECOD = 'DEATH' OR latest(s.DTHDAT) <= earliest(o.DSSTDAT)))
  message: The subject died on treatment, so follow-up is not needed.
  resolution: Remove the contact, or correct the reason off treatment.
  examples:
    fails:
      - {with: {OFFTRT: [{DSDECOD: DEATH}]}}
      - {with: {OFFTRT: [{DSDECOD: ADVERSE EVENT, DSSTDAT: 2024-03-05}], SURV: [{DTHDAT: 2024-03-05}]}}
    passes:
      - {with: {OFFTRT: [{DSDECOD: ADVERSE EVENT, DSSTDAT: 2024-03-05}], SURV: [{DTHDAT: 2024-03-06}]}}
      - {with: {OFFTRT: [{DSDECOD: COMPLETED, DSSTDAT: 2024-03}], SURV: [{DTHDAT: 2024-03-06}]}}
      - {with: {OFFTRT: [{DSDECOD: COMPLETED, DSSTDAT: 2024-03-05}], SURV: [{DTHDAT: 2024-03}]}}
      - {with: {OFFTRT: [{subject: other, DSDECOD: DEATH}]}}
