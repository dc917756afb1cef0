oid: F.OFFTRT
name: Off Treatment
groups:
  - name: OFFTRT
    title: End of treatment
    domain: DS
    items:
      - {name: DSSTDAT, question: Date off treatment, type: date, mandatory: true, sdtm: DSSTDTC}
      - {name: DSDECOD, question: Main reason, length: 40, code_list: NCOMPLT, mandatory: true, sdtm: DSDECOD}
      - {name: DSTERM, question: The reason in the site's words, length: 200, sdtm: DSTERM}
