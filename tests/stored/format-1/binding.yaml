format: 1
settings: {study_id: OTHER}
events: {V1: SE.SCREEN}
codes:
  yes_no: {1: Y, 0: N}
checklists:
  - inclusion: [Adult]
tables:
  VS:
    - form: BODY
      group: MEASURES
      columns:
        VSDAT: {item: day, date_format: DD/MM/YYYY}
        WEIGHT: {item: mass, unit_item: mass_unit, units: {st: stone}, decimal_mark: ","}
        FASTING: {item: fast, codes: yes_no}
not_submitted: [remark]
