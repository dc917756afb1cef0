# Your study. Each other YAML file in this folder is a form, apart from codelists.yaml and eligibility.yaml.
# After a change, run `odmtools metadata build`.
format: 1
oid: MYSTUDY
name: My study
version: MDV.1
language: en

# Rules and mappings read these as $name. --set NAME=VALUE overrides one for a run.
settings:
  lowest_age: 18

# Switch a check off, or give it another severity: error, warning or notice.
checks:
  # DM01: off

# Ways between units that odmtools does not know: (value + offset) * factor / divisor.
conversions:
  # - {from: mg/dL, to: mmol/L, divisor: 18.016}

# The visits, each with its forms.
events:
  - oid: SE.SCREEN
    name: Screening
    forms: [F.DM]
