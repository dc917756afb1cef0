oid: F.VS
name: Vital Signs
groups:
  - name: VS
    repeating: true
    items:
      - {name: VSDAT, question: Date, type: partialDate, mandatory: true, sdtm: VSDTC}
      - {name: WEIGHT, question: Weight, type: float, unit: kg, min: 0}
      - {name: FASTING, question: "Fasting?", code_list: NY}
      - {name: GRAMS, question: Weight in grams, type: integer}
