# The CDISC pilot study. It has no forms of its own: its tables are the export's groups.
format: 1
oid: CDISCPILOT01

settings:
  usubjid: "01-{subject}"

# The published data use this factor, not the exact 0.45359237.
conversions:
  - {from: LB, to: kg, factor: 0.4536}
