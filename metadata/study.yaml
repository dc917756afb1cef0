# The BTTC study. Each other file here is a form, apart from codelists, eligibility and synonyms.
# After a change, run `odmtools metadata build`.
format: 1
oid: BTTC
name: BTTC
description: Case report forms for oncology trials of the Brain Tumor Trials Collaborative
version: MDV.1
version_name: Version 1
created: 2022-11-01T00:00:00
language: en

# SQL reads these as $name. --set NAME=VALUE overrides one for a run.
settings:
  ctms: false  # The study reports to CTMS: comments are limited to 128 characters, and L is reported as X.
  ctep: false  # CTEP sponsors the study: a procedure's findings are limited to 128 characters.
  baseline_event: SE.SCREEN  # Where the baseline exam is.
  arm_code: TRT  # The one arm, for DM.
  arm: Protocol treatment

# Switch a check off, or give it another severity: error, warning or notice.
checks:
  # VIT15: off

# No form has these, but a binding may fill them from another EDC's export.
extra_columns:
  DM: {AGE: integer}
  PE_EXAM: {PETIM: partialTime}
  PE_SYSTEM: {PECLSIG: text}
  VS: {VSPOS: text, VSLOC: text, VSLAT: text, VSTPT: text, VSTPTNUM: float, VSREPNUM: integer}

events:
  - oid: SE.SCREEN
    name: Screening
    forms: [F.DM, F.IE, F.PE, F.SCIPE, F.VS, F.NEURO, F.PR]
  - oid: SE.COURSE
    name: Course
    repeating: true
    forms: [F.COURSE, F.PE, F.SCIPE, F.VS, F.NEURO, F.PR]
  - oid: SE.OFFTRT
    name: Off Treatment
    forms: [F.OFFTRT, F.PE, F.SCIPE, F.VS, F.NEURO, F.PR]
  - oid: SE.FOLLOWUP
    name: Follow-up
    repeating: true
    forms: [F.FU, F.SCIPE]
  - oid: SE.OFFSTUDY
    name: Off Study
    forms: [F.OFFSTUDY, F.SURV]
