oid: F.PE
name: Physical Exam
help: The physical exam at baseline and during treatment. Not every protocol asks for it.
repeating: true
groups:
  - name: PE_EXAM
    title: Exam
    domain: PE
    items:
      - {name: VISDAT, question: Visit date, type: date, mandatory: true, sdtm: VISDTC in SUPPPE}
      - name: PEPERF
        question: Was the exam done?
        length: 3
        code_list: YESNO
        mandatory: true
        optional_when: $ctms
        condition: Not asked in a study that reports to CTMS.
        sdtm: PESTAT when PETESTCD = PEALL
      - {name: PEDAT, question: Date of the exam, type: date, sdtm: PEDTC}
      - name: CRSDY
        question: Day in course
        type: integer
        length: 5
        derived: "PE1001: the exam's day in its course. The course starts on day 1."
        cdash: none
        sdtm: CRSDY in SUPPPE
      - name: PECHGBL
        question: Have the findings changed since baseline?
        help: Not asked in a study that reports to CTMS.
        length: 1
        code_list: NY
        cdash: none
        sdtm: PECHGBL in SUPPPE
      - name: PECHGPRV
        question: Have the findings changed since the previous exam?
        help: Not asked in a study that reports to CTMS.
        length: 1
        code_list: NY
        cdash: none
        sdtm: PECHGPRV in SUPPPE

  - name: PE_SYSTEM
    title: Body systems
    domain: PE
    repeating: true
    items:
      - name: PETEST
        question: Body system
        help: Printed on the form; the site does not change it.
        length: 8
        sdtm: PETEST
        aliases: {preprinted: codes}
        # The protocol chooses the systems. These are defaults.
        codes:
          HEENT: Head, Eyes, Ears, Nose and Throat
          NECK: Neck
          RESP: Respiratory
          CV: Cardiovascular
          GI: Gastrointestinal
          MUSC: Musculoskeletal
          DERM: Dermatologic
          HEMLYMPH: Hematologic/Lymphatic
          ENDO: Endocrine
          GU: Genitourinary
          BREAST: Breasts
          PELVIS: Pelvis
          ABDOMEN: Abdomen
          NEURO: Neurological
          PSYCH: Psychiatric
          OTHER: Other
      - name: PERES
        question: Result
        help: >-
          Normal is only for a system that was really assessed. An abnormal result needs a comment, and one from
          baseline is entered again for as long as it lasts. CTMS receives L as X.
        length: 1
        codes: {N: Normal, A: Abnormal, X: Not Examined, L: Not Applicable}
        sdtm: PEORRES
      - name: PEDESC
        question: Comments
        help: >-
          Describe an abnormality, or what has changed since baseline. For Other, name the system, here and in later
          exams. CTMS receives the first 128 characters.
        length: 200
        sdtm: PEORRES
