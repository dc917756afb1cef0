oid: F.FU
name: Follow-up
help: One row for each contact that the protocol calls for. A death on treatment needs only the survival form.
groups:
  - name: FU_VISIT
    title: Visit
    domain: SS
    items:
      - {name: VISDAT, question: Visit date, type: date, sdtm: NOT SUBMITTED}

  - name: FU
    title: Contacts
    domain: SS
    repeating: true
    items:
      - name: SSDAT
        question: Date of last contact
        help: For a patient who is lost to follow-up, the day on which the site stopped trying.
        type: date
        mandatory: true
        sdtm: SSDTC
      - name: FUCONT
        question: How was the information obtained?
        type: integer
        length: 1
        mandatory: true
        cdash: none
        sdtm: FUCONT in SUPPDS
        codes:
          1: Telephone contact with patient
          2: Telephone contact with patient's family
          3: Telephone contact with patient's local physician
          4: Social Security Death Index (SSDI)
          5: Clinic Appointment
          6: Mail contact with the patient
          7: E-Mail contact with the patient
      - name: FUTRT
        question: Has the patient been treated since the last contact?
        help: After further treatment, CTMS receives only the date of a death in follow-up, with no cause or autopsy.
        length: 1
        code_list: NY
        mandatory: true
        cdash: none
        sdtm: FUTRT in SUPPDS
      - name: SURVSTAT_SSORRES
        question: Patient status
        help: The last that is known. A death needs its date on the survival form, and Unknown needs an explanation.
        type: integer
        length: 1
        mandatory: true
        sdtm: SSORRES when SSTESTCD = SURVSTAT
        codes:
          1: {label: Alive with disease, sdtm: ALIVE}
          2: {label: Alive with no evidence of disease, sdtm: ALIVE}
          3: {label: Alive disease status unknown, sdtm: ALIVE}
          4: {label: Unknown, sdtm: UNKNOWN}
          5: {label: Died, sdtm: DEAD}
      - name: FUEXPL
        question: Why is the status unknown?
        help: Say what was tried, and how often.
        length: 24
        cdash: none
        sdtm: FUEXPL in SUPPDS
