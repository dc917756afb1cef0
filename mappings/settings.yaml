# What the domains share. Each other file here maps one domain.
visits:
  SE.SCREEN: {number: 1, epoch: SCREENING}
  SE.COURSE: {number: 101, name: "COURSE {n}", epoch: TREATMENT}
  SE.OFFTRT: {number: 500}
  SE.FOLLOWUP: {number: 601, name: "FOLLOW-UP {n}", epoch: FOLLOW-UP}
  SE.OFFSTUDY: {number: 999}

epochs:
  - {name: SCREENING}
  - {name: TREATMENT, from: RFXSTDTC}
  - {name: FOLLOW-UP, after: RFXENDTC}

decimals: 2

not_submitted:
  - {table: VS_VISIT, items: VISDAT, reason: Each row has a date of its own.}
  - {table: PR_VISIT, items: VISDAT, reason: Each row has a date of its own.}
  - {table: FU_VISIT, items: VISDAT, reason: Each row has a date of its own.}
  - {table: NEURO, items: VISDAT, reason: The assessment has a date of its own.}
