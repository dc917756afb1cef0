oid: F.OFFSTUDY
name: Off Study
groups:
  - name: OFFSTUDY
    title: End of study
    domain: DS
    items:
      - {name: DSSTDAT, question: Date off study, type: date, mandatory: true, sdtm: DSSTDTC}
      - {name: DSDECOD, question: Main reason, length: 40, code_list: NCOMPLT, mandatory: true, sdtm: DSDECOD}
      - {name: DSTERM, question: The reason in the site's words, length: 200, sdtm: DSTERM}
