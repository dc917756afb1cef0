# A form. Copy this file for the next one, and add its OID to an event in study.yaml.
oid: F.DM
name: Demographics
groups:
  # A group is a table for rules and mappings. Its OID is IG.DM, and an item's is IT.DM.<name>.
  - name: DM
    repeating: false
    items:
      - name: DMDAT
        question: Date of collection
        type: date  # Or text, integer, float, partialDate, partialTime, datetime, boolean.
        mandatory: true
        sdtm: DMDTC  # For the annotated CRF.
      - name: AGE
        question: Age
        type: integer
        unit: YEARS
        min: 0
        max: 120
        sdtm: AGE
      - name: SEX
        question: Sex
        length: 1
        codes: {F: Female, M: Male}  # Or `code_list: NAME`, for a list in codelists.yaml.
        sdtm: SEX
