# Pick lists that several items share. `sdtm` is a code's CDISC term.
- name: NY
  codes:
    Y: {label: "Yes", sdtm: Y}
    N: {label: "No", sdtm: N}

- name: YESNO
  codes:
    "YES": {label: "Yes", sdtm: Y}
    "NO": {label: "No", sdtm: N}

- name: NYX
  codes:
    Y: {label: "Yes", sdtm: Y}
    N: {label: "No", sdtm: N}
    X: {label: Not Applicable, sdtm: NA}

- name: NCOMPLT
  codes:
    COMPLETED: Completed
    PROGRESSIVE DISEASE: Progressive disease
    DISEASE RELAPSE: Disease relapse
    ADVERSE EVENT: Adverse event
    DEATH: Death
    LACK OF EFFICACY: Lack of efficacy
    LOST TO FOLLOW-UP: Lost to follow-up
    NEVER DOSED: Never dosed
    NON-COMPLIANCE WITH STUDY DRUG: Non-compliance with study drug
    PHYSICIAN DECISION: Physician decision
    PREGNANCY: Pregnancy
    PROTOCOL DEVIATION: Protocol deviation
    PROTOCOL VIOLATION: Protocol violation
    SCREEN FAILURE: Screen failure
    SITE TERMINATED BY SPONSOR: Site terminated by sponsor
    STUDY TERMINATED BY SPONSOR: Study terminated by sponsor
    WITHDRAWAL BY PARENT/GUARDIAN: Withdrawal by parent or guardian
    WITHDRAWAL BY SUBJECT: Withdrawal by subject
    WITHDRAWAL OF CONSENT: Withdrawal of consent
    OTHER: Other
