oid: F.SURV
name: Survival
groups:
  - name: SURV
    title: Death
    domain: DM
    items:
      - {name: DTHDAT, question: Date of death, type: date, mandatory: true, sdtm: DTHDTC}
