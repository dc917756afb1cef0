domain: VS
records:
  - from: VS
    variables:
      VSDTC: VSDAT
    tests:
      WEIGHT: {name: Weight, result: WEIGHT, unit: kg, decimals: 1}
    supplemental:
      FASTING: {label: Fasting, sql: FASTING}
not_submitted:
  - {table: VS, items: GRAMS, reason: It is the weight again.}
