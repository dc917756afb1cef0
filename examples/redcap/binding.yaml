# A REDCap project with a repeating blood pressure instrument, bound to the BTTC study.
#   odmtools run repeating-instruments.xml --binding examples/redcap/binding.yaml --out out
format: 1

settings:
  study_id: BPLOG

tables:
  DM:
    - row_per: subject
      columns:
        BRTHDAT: dob
        CONSENT_DSSTDAT: date_enrolled  # Despite its name, its question asks for the date of consent.
        SEX: {item: sex, codes: {0: F, 1: M}}
        ETHNIC:
          item: ethnicity
          codes: {0: HISPANIC OR LATINO, 1: NOT HISPANIC OR LATINO, 2: UNKNOWN}
        RACE:
          item: race
          labels: {MULTIPLE: Multiple}
          codes:
            0: AMERICAN INDIAN OR ALASKA NATIVE
            1: ASIAN
            2: NATIVE HAWAIIAN OR OTHER PACIFIC ISLANDER
            3: BLACK OR AFRICAN AMERICAN
            4: WHITE
            5: MULTIPLE
            6: UNKNOWN  # The form has one answer for unknown and not reported.

  VS:
    # Each instance of the instrument is a row.
    - form: Form.bp
      columns:
        VSDAT: date_bp
        # The project states no unit. Values from 100 to 114 can only be mmHg.
        SYSBP_VSORRES: {item: bp_systolic, unit: mmHg}
        DIABP_VSORRES: {item: bp_diastolic, unit: mmHg}

not_submitted:
  - record_id  # It is the subject's key already.
  - first_name  # The subject's initials.
  - age  # REDCap calculates it, with decimals. AGE comes from the dates of birth and consent.
  - demographics_complete  # These two are the status of a form.
  - bp_complete
