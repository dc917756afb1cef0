# Courses are numbered from 1 by their start date, and a course starts on its day 1.
# Both are empty before the first course, and while a date that they depend on is incomplete or unreadable.

- code: PE1001
  title: Day in course of a physical exam
  source: instructions
  table: PE_EXAM
  derives: CRSDY
  value: |
    (SELECT CASE WHEN bool_and(c.EXSTDAT IS NOT NULL) THEN PE_EXAM.PEDAT - max(c.EXSTDAT) + 1 END
     FROM COURSE c
     WHERE c.subject = PE_EXAM.subject AND (earliest(c.EXSTDAT) <= PE_EXAM.PEDAT OR unreadable(c.EXSTDAT)))
  examples:
    - {PEDAT: 2024-01-09, gives: "", with: &two_courses {COURSE: [{EXSTDAT: 2024-02-07}, {EXSTDAT: 2024-01-10}]}}
    - {PEDAT: 2024-01-10, gives: 1, with: *two_courses}
    - {PEDAT: 2024-02-06, gives: 28, with: *two_courses}
    - {PEDAT: 2024-02-07, gives: 1, with: *two_courses}
    - {PEDAT: 2024-02, gives: "", with: *two_courses}
    - {PEDAT: 2024-02-07, gives: "", with: &unreadable_start {COURSE: [{EXSTDAT: 2024-01-10}, {EXSTDAT: soon}]}}
    - {PEDAT: 2024-02-07, gives: "", with: &partial_start {COURSE: [{EXSTDAT: 2024-01-10}, {EXSTDAT: 2024-02}]}}
    - {PEDAT: 2024-01-31, gives: 22, with: *partial_start}
    - {PEDAT: 2024-02-07, gives: "", with: &other_subject {COURSE: [{subject: other, EXSTDAT: 2024-01-10}]}}

- code: VIT1001
  title: Course number of vital signs
  source: instructions
  note: The instructions describe this field but give it no code. It is derived as LL1001 is.
  table: VS
  derives: CRSNUM
  value: |
    (SELECT CASE WHEN bool_and(latest(c.EXSTDAT) <= VS.VSDAT AND NOT unreadable(c.EXSTDAT)) THEN count(*) END
     FROM COURSE c
     WHERE c.subject = VS.subject AND (earliest(c.EXSTDAT) <= VS.VSDAT OR unreadable(c.EXSTDAT)))
  examples:
    - {VSDAT: 2024-01-09, gives: "", with: *two_courses}
    - {VSDAT: 2024-01-10, gives: 1, with: *two_courses}
    - {VSDAT: 2024-02-06, gives: 1, with: *two_courses}
    - {VSDAT: 2024-02-07, gives: 2, with: *two_courses}
    - {VSDAT: 2024-02-07, gives: "", with: *unreadable_start}
    - {VSDAT: 2024-02-07, gives: "", with: *partial_start}
    - {VSDAT: 2024-03-01, gives: 2, with: *partial_start}
    - {VSDAT: 2024-02-07, gives: "", with: *other_subject}

- code: VIT1002
  title: Day in course of vital signs
  source: instructions
  table: VS
  derives: CRSDY
  value: |
    (SELECT CASE WHEN bool_and(c.EXSTDAT IS NOT NULL) THEN VS.VSDAT - max(c.EXSTDAT) + 1 END
     FROM COURSE c
     WHERE c.subject = VS.subject AND (earliest(c.EXSTDAT) <= VS.VSDAT OR unreadable(c.EXSTDAT)))
  examples:
    - {VSDAT: 2024-01-09, gives: "", with: *two_courses}
    - {VSDAT: 2024-01-10, gives: 1, with: *two_courses}
    - {VSDAT: 2024-02-06, gives: 28, with: *two_courses}
    - {VSDAT: 2024-03-01, gives: 24, with: *two_courses}
    - {VSDAT: 2024-02-07, gives: "", with: *unreadable_start}
    - {VSDAT: 2024-02-07, gives: "", with: *partial_start}
    - {VSDAT: 2024-02-07, gives: "", with: *other_subject}

- code: LL1001
  title: Course number of a procedure
  source: instructions
  table: PR
  derives: CRSNUM
  value: |
    (SELECT CASE WHEN bool_and(latest(c.EXSTDAT) <= PR.PRSTDAT AND NOT unreadable(c.EXSTDAT)) THEN count(*) END
     FROM COURSE c
     WHERE c.subject = PR.subject AND (earliest(c.EXSTDAT) <= PR.PRSTDAT OR unreadable(c.EXSTDAT)))
  examples:
    - {PRSTDAT: 2024-01-09, gives: "", with: *two_courses}
    - {PRSTDAT: 2024-01-10, gives: 1, with: *two_courses}
    - {PRSTDAT: 2024-02-06, gives: 1, with: *two_courses}
    - {PRSTDAT: 2024-02-07, gives: 2, with: *two_courses}
    - {PRSTDAT: 2024-02-07, gives: "", with: *unreadable_start}
    - {PRSTDAT: 2024-02-07, gives: "", with: *partial_start}
    - {PRSTDAT: 2024-03-01, gives: 2, with: *partial_start}
    - {PRSTDAT: 2024-02-07, gives: "", with: *other_subject}

- code: LL1002
  title: Day in course of a procedure
  source: instructions
  table: PR
  derives: CRSDY
  value: |
    (SELECT CASE WHEN bool_and(c.EXSTDAT IS NOT NULL) THEN PR.PRSTDAT - max(c.EXSTDAT) + 1 END
     FROM COURSE c
     WHERE c.subject = PR.subject AND (earliest(c.EXSTDAT) <= PR.PRSTDAT OR unreadable(c.EXSTDAT)))
  examples:
    - {PRSTDAT: 2024-01-09, gives: "", with: *two_courses}
    - {PRSTDAT: 2024-01-10, gives: 1, with: *two_courses}
    - {PRSTDAT: 2024-02-06, gives: 28, with: *two_courses}
    - {PRSTDAT: 2024-03-01, gives: 24, with: *two_courses}
    - {PRSTDAT: 2024-02-07, gives: "", with: *unreadable_start}
    - {PRSTDAT: 2024-02-07, gives: "", with: *partial_start}
    - {PRSTDAT: 2024-02-07, gives: "", with: *other_subject}
