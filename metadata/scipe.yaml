oid: F.SCIPE
name: SCI Physical Exam
help: The physical exam for spinal cord injury, usually at screening or baseline and sometimes in follow-up.
repeating: true
groups:
  - name: SCIPE_EXAM
    title: Exam
    domain: PE
    items:
      - name: PEDAT
        question: Date of the exam
        help: As much as is known, from the year alone to the hour and minute.
        type: partialDatetime
        sdtm: PEDTC
      - {name: PEPERF, question: "Was the exam done?", length: 1, code_list: NY, sdtm: PESTAT when PETESTCD = PEALL}

  - name: SCIPE_SYSTEM
    title: Body systems
    domain: PE
    repeating: true
    items:
      - name: PETEST
        question: Body system
        help: Printed on the form. Constitutional symptoms are those such as fever and loss of weight.
        length: 8
        sdtm: PETEST
        aliases: {preprinted: codes}
        # ISCoS names the data set to complete when the system is abnormal.
        codes:
          CONSTIT: Constitutional Symptoms
          EYES: Eyes
          ENMT: Ears, Nose, Mouth, and Throat
          CV:
            label: Cardiovascular
            aliases: {ISCoS: International SCI Cardiovascular Function Basic Data Set (Version 1.1)}
          RESP:
            label: Respiratory
            aliases: {ISCoS: International SCI Pulmonary Function Basic Data Set (Version 1.0)}
          GI:
            label: Gastrointestinal
            aliases: {ISCoS: International SCI Bowel Function Basic Data Set (Version 1.0)}
          GU:
            label: Genitourinary
            aliases: {ISCoS: International SCI Lower Urinary Tract Function Basic Data Set (Version 1.0)}
          MUSC:
            label: Musculoskeletal
            aliases: {ISCoS: International SCI Musculoskeletal Basic Data Set (Version 1.0)}
          INTEG:
            label: Integumentary (Skin and/or Breast)
            aliases: {ISCoS: International SCI Skin and Thermoregulation Function Basic Data Set (Version 1.0)}
          NEURO:
            label: Neurological
            aliases: {ISCoS: International Standards for Neurological Classification of SCI Worksheet}
          PSYCH: Psychiatric
          ENDO:
            label: Endocrine
            aliases: {ISCoS: International SCI Endocrine and Metabolic Function Basic Data Set (Version 2.0)}
          HEMLYMPH: Hematologic/Lymphatic
          ALLERGY: Allergic/Immunologic
      - name: PERES
        question: Result
        help: >-
          Normal means normal for a person without spinal cord injury. An abnormal result also calls for the Clinical
          Assessment Form (F1716).
        length: 1
        codes: {N: Normal, A: Abnormal, X: Not Examined}
        sdtm: PEORRES
      - name: PEDESC
        question: What is abnormal, or why was the system not examined?
        length: 4000  # The form sets no limit, but ODM asks for one.
        sdtm: PEORRES
      - name: PECLSIG
        question: If abnormal, is it clinically significant?
        help: A significant abnormality at screening is medical history too.
        length: 1
        codes: {Y: Clinically significant, N: Not clinically significant}
        sdtm: PECLSIG
