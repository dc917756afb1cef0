oid: F.IE
name: Eligibility Checklist
help: An answer for each criterion of the protocol's checklist.
groups:
  - name: IE_HEAD
    title: Checklist
    domain: IE
    items:
      - name: VISDAT
        question: Visit date
        help: The day on which the answers were gathered.
        type: date
        mandatory: true
        sdtm: IEDTC
      - name: IECHKNUM
        question: Checklist number
        help: >-
          Printed on the form. The original protocol has checklist 0, and each amendment that changes the criteria
          adds one.
        type: integer
        length: 2
        cdash: none
        sdtm: NOT SUBMITTED
      - name: IEEFFDAT
        question: Effective date
        help: Printed on the form. It is the day on which NCI approved these criteria.
        type: date
        cdash: none
        sdtm: NOT SUBMITTED
      - name: IEWAIVNO
        question: Waiver number
        help: >-
          Only for a patient who is admitted without being eligible, and then with a reason. Studies that NCI
          sponsors have no waivers.
        length: 12
        cdash: none
        sdtm: IEWAIVNO in SUPPIE

  - name: IE_CRITERION
    title: Criteria
    domain: IE
    repeating: true
    items:
      - name: IECAT
        question: Category
        length: 9
        codes: {INCLUSION: Inclusion, EXCLUSION: Exclusion}
        sdtm: IECAT
        aliases: {preprinted: category}
      - name: IESPID
        question: Sequence
        help: Printed on the form. It is the criterion's number within its category.
        type: integer
        length: 2
        sdtm: IESPID
        aliases: {preprinted: criteria}
      - name: IEORRES
        question: Is the criterion true of the patient?
        length: 1
        code_list: NYX
        mandatory: true
        sdtm: IEORRES

  - name: IE_DECISION
    title: Decision
    domain: IE
    items:
      - name: IEYN
        question: Does the investigator judge the patient eligible?
        length: 1
        code_list: NYX
        mandatory: true
        sdtm: NOT SUBMITTED
      - name: IEWAIVRS
        question: Reason for the waiver
        help: >-
          The principal investigator's reason for admitting a patient who fails a criterion, or for whom one is not
          known. Such a patient stays ineligible.
        length: 64
        cdash: none
        sdtm: IEWAIVRS in SUPPIE
