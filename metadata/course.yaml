oid: F.COURSE
name: Course Initiation
groups:
  - name: COURSE
    title: Course
    domain: DM
    items:
      - name: EXSTDAT
        question: Start date of the course
        help: Course numbers and days on the other forms are counted from these dates.
        type: date
        mandatory: true
        sdtm: RFSTDTC
