# Audit records from Medidata Rave, bound to the BTTC study. They come with no metadata.
#   odmtools run clinical-audit-records.xml --binding examples/rave/binding.yaml --out out
#
# Some answers are only in the study's Architect design, which the export lacks. They are left open, not guessed:
# the codes of DM.RACE, the units of height and weight, and the wording of the criteria.
format: 1

settings:
  study_id: RAVEDEMO

events:
  SCREEN: SE.SCREEN

codes:
  yes_no: {1: Y, 0: N}

checklists:
  - inclusion: [Inclusion criterion 1, Inclusion criterion 2, Inclusion criterion 3]
    exclusion: [Exclusion criterion 1, Exclusion criterion 2, Exclusion criterion 3]

tables:
  DM:
    - row_per: subject
      columns:
        BRTHDAT: DM.BRTHDTC
        AGE: DM.AGE
        SEX: {item: DM.SEX, codes: {MALE: M, FEMALE: F}}
        COUNTRY: DM.COUNTRY
        CONSENT_DSSTDAT: INEX.INFCONSENTDT

  IE_HEAD:
    - form: INEX
      columns:
        VISDAT: {item: VISIT.DTC, scope: event}  # The date is on another form of the same visit.

  IE_CRITERION:
    - form: INEX
      columns:
        IECAT: {value: INCLUSION}
      rows:
        - {IESPID: {value: 1}, IEORRES: {item: INEX.IN01, codes: yes_no}}
        - {IESPID: {value: 2}, IEORRES: {item: INEX.IN02, codes: yes_no}}
        - {IESPID: {value: 3}, IEORRES: {item: INEX.IN03, codes: yes_no}}
    - form: INEX
      columns:
        IECAT: {value: EXCLUSION}
      rows:
        - {IESPID: {value: 1}, IEORRES: {item: INEX.EX01, codes: yes_no}}
        - {IESPID: {value: 2}, IEORRES: {item: INEX.EX02, codes: yes_no}}
        - {IESPID: {value: 3}, IEORRES: {item: INEX.EX03, codes: yes_no}}

  VS:
    - form: VS
      columns:
        VSDAT: VS.VSDTC
        # Each of these four has only one unit in use.
        SYSBP_VSORRES: {item: VS.SYSBP, unit: mmHg}
        DIABP_VSORRES: {item: VS.DIABP, unit: mmHg}
        PULSE_VSORRES: {item: VS.PULSE, unit: beats/min}
        RESP_VSORRES: {item: VS.RESP, unit: breaths/min}
        # These values name entries of Rave's unit dictionaries. Look each one up, and give it like this:
        #   {item: VS.WEIGHT, units: {23.WeightUnits.1: kg}}
        # Until then they are kept as collected, and reported as ODM-UNIT.
        HEIGHT_VSORRES: VS.VSORRESHT
        WEIGHT_VSORRES: VS.WEIGHT
        TEMP_VSORRES: VS.TEMP

not_submitted:
  - VS.BMI  # Calculated from height and weight.
  - EN.SUBJINIT  # The subject's initials.
  - MH.HIDDEN_NOW_MEDHIST  # A hidden field that serves an edit check.
