format: 1
oid: STORED
name: Stored study
version: MDV.1
language: en
settings: {highest_weight: 150}
checks: {W02: notice}
conversions: [{from: stone, to: kg, factor: 6.35029318}]
extra_columns: {VS: {VSPOS: text}}
events:
  - {oid: SE.SCREEN, name: Screening, forms: [F.VS]}
