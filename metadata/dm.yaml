oid: F.DM
name: Demographics
groups:
  - name: DM
    title: Subject
    domain: DM
    items:
      - {name: BRTHDAT, question: Date of birth, help: As much as is known., type: partialDate, sdtm: BRTHDTC}
      - {name: SEX, question: Sex, length: 8, codes: {F: Female, M: Male, INTERSEX: Intersex, U: Unknown}, sdtm: SEX}
      - name: RACE
        question: Race
        length: 41
        sdtm: RACE
        codes:
          AMERICAN INDIAN OR ALASKA NATIVE: American Indian or Alaska Native
          ASIAN: Asian
          BLACK OR AFRICAN AMERICAN: Black or African American
          NATIVE HAWAIIAN OR OTHER PACIFIC ISLANDER: Native Hawaiian or Other Pacific Islander
          WHITE: White
          OTHER: Other
          NOT REPORTED: Not reported
          UNKNOWN: Unknown
      - name: ETHNIC
        question: Ethnicity
        length: 22
        sdtm: ETHNIC
        codes:
          HISPANIC OR LATINO: Hispanic or Latino
          NOT HISPANIC OR LATINO: Not Hispanic or Latino
          NOT REPORTED: Not reported
          UNKNOWN: Unknown
      - {name: COUNTRY, question: Country of the site, help: "Three letters from ISO 3166, such as USA.", length: 3, sdtm: COUNTRY}
      - name: CONSENT_DSSTDAT
        question: Date of informed consent
        type: date
        sdtm: DSSTDTC when DSDECOD = INFORMED CONSENT OBTAINED
