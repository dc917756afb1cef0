# OpenClinica's Docetaxel demo study, bound to the BTTC study.
#   odmtools run oc3-docetaxel-demo.xml --binding examples/openclinica/binding.yaml --out out
format: 1

settings:
  study_id: DOCETAXEL

events:
  SE_REGISTRATIONVISIT: SE.SCREEN  # This makes its exam the baseline.

codes:
  yes_no: {1: Y, 0: N}
  # The data follow the English form. The file's code list is that of the Spanish form (1, 4, 999), so the values
  # 2 and 99 are also reported as ODM-CODELIST.
  exam_result: {1: N, 2: A, 99: X, 4: A, 999: X}

# The export has lost the comparison signs of some criteria, so those limits are not repeated here.
checklists:
  - inclusion:
      - Aged 18 or over
      - ECOG status from 0 to 2
      - White cell count meets the protocol's limit
      - Platelet count meets the protocol's limit
      - Serum creatinine below 1.6 mg/dL
      - Serum bilirubin meets the protocol's limit
      - If able to bear children, not pregnant and willing to use contraception
      - Informed consent signed
    exclusion:
      - Heart disease in the past
      - Chemotherapy in the last 12 months
      - Fasting cholesterol or triglycerides above 300 mg/dL
      - Regular use of NSAIDs
      - An investigational drug in the last 4 months

tables:
  DM:
    - form: F_ELIGIBILITY_V10
      columns:
        CONSENT_DSSTDAT: I_ELIGI_INFORMED_CONSENT_DAT

  VS:
    - form: &exam_forms [F_PHYSICALEXAM_ENGLISH, F_PHYSICALEXAM_ESPAOL]
      columns:
        VSDAT: I_PHYSI_PEDAT
        VSTIM: I_PHYSI_PETIM
        HEIGHT_VSORRES: I_PHYSI_HEIGHT
        WEIGHT_VSORRES: I_PHYSI_WEIGHT
        TEMP_VSORRES: I_PHYSI_TEMPERATURE
        PULSE_VSORRES: I_PHYSI_PULSE
        RESP_VSORRES: I_PHYSI_RESPIRATION
        # The form prints "mm" after one box and "Hg" after the next.
        SYSBP_VSORRES: {item: I_PHYSI_SYSTOLIC, units: {mm: mmHg}}
        DIABP_VSORRES: {item: I_PHYSI_DIASTOLIC, units: {Hg: mmHg}}

  PE_EXAM:
    - form: *exam_forms
      columns:
        PEDAT: I_PHYSI_PEDAT
        PETIM: I_PHYSI_PETIM

  PE_SYSTEM:
    - form: *exam_forms
      rows:
        - PETEST: {value: APPEAR, label: General Appearance}
          PERES: {item: I_PHYSI_APPEARANCE, codes: exam_result}
          PEDESC: I_PHYSI_APPEARANCE_COMMENTS
        - PETEST: {value: DERM}
          PERES: {item: I_PHYSI_SKIN, codes: exam_result}
          PEDESC: I_PHYSI_SKIN_COMMENTS
        - PETEST: {value: HEENT}
          PERES: {item: I_PHYSI_HEENT, codes: exam_result}
          PEDESC: I_PHYSI_HEENT_COMMENTS
        - PETEST: {value: THYROID, label: Thyroid}
          PERES: {item: I_PHYSI_THYROID, codes: exam_result}
          PEDESC: I_PHYSI_THYROID_COMMENTS
        - PETEST: {value: CHEST, label: Chest}
          PERES: {item: I_PHYSI_CHEST, codes: exam_result}
          PEDESC: I_PHYSI_CHEST_COMMENTS
        - PETEST: {value: LUNGS, label: Lungs}
          PERES: {item: I_PHYSI_LUNGS, codes: exam_result}
          PEDESC: I_PHYSI_LUNGS_COMMENTS
        - PETEST: {value: BREAST}
          PERES: {item: I_PHYSI_BREAST, codes: exam_result}
          PEDESC: I_PHYSI_BREASTS_COMMENTS
        - PETEST: {value: HEART, label: Heart}
          PERES: {item: I_PHYSI_HEART, codes: exam_result}
          PEDESC: I_PHYSI_HEART_COMMENTS
        - PETEST: {value: ABDOMEN}
          PERES: {item: I_PHYSI_ABDOMEN, codes: exam_result}
          PEDESC: I_PHYSI_ABDOMEN_COMMENTS
        - PETEST: {value: MUSC}
          PERES: {item: I_PHYSI_MUSCULOSKELETAL, codes: exam_result}
          PEDESC: I_PHYSI_MUSCULOSKELETAL_COMMENTS
        - PETEST: {value: GENITAL, label: Genitalia}
          PERES: {item: I_PHYSI_GENITALIA, codes: exam_result}
          PEDESC: I_PHYSI_GENITALIA_COMMENTS
        - PETEST: {value: PELVIS}
          PERES: {item: I_PHYSI_PELVIS, codes: exam_result}
          PEDESC: I_PHYSI_PELVIS_COMMENTS
        - PETEST: {value: RECTAL, label: Rectal}
          PERES: {item: I_PHYSI_RECTAL, codes: exam_result}
          PEDESC: I_PHYSI_RECTAL_COMMENTS
        - PETEST: {value: PROSTATE, label: Prostate}
          PERES: {item: I_PHYSI_PROSTATE, codes: exam_result}
          PEDESC: I_PHYSI_PROSTATE_COMMENTS
        - PETEST: {value: VASCULAR, label: Vascular}
          PERES: {item: I_PHYSI_VASCULAR, codes: exam_result}
          PEDESC: I_PHYSI_VASCULAR_COMMENTS
        - PETEST: {value: NEURO}
          PERES: {item: I_PHYSI_NEUROLOGICAL, codes: exam_result}
          PEDESC: I_PHYSI_NEUROLOGICAL_COMMENTS
        - PETEST: {value: LYMPH, label: Lymph Nodes}
          PERES: {item: I_PHYSI_LYMPHNODES, codes: exam_result}
          PEDESC: I_PHYSI_LYMPHNODES_COMMENTS
    - group: IG_PHYSI_OTHERBODYSYSTEMSITE
      columns:
        PETEST: {value: OTHER}
        PERES: {item: I_PHYSI_OTHERBODYSYSTEM_STATUS, codes: exam_result}
        PEDESC: I_PHYSI_OTHERBODYSYSTEM_COMMENTS

  IE_CRITERION:
    - form: F_ELIGIBILITY_V10
      columns:
        IECAT: {value: INCLUSION}
      rows:
        - {IESPID: {value: 1}, IEORRES: {item: I_ELIGI_OVER_18, codes: yes_no}}
        - {IESPID: {value: 2}, IEORRES: {item: I_ELIGI_ECOG_STATUS, codes: yes_no}}
        - {IESPID: {value: 3}, IEORRES: {item: I_ELIGI_WBC_CT, codes: yes_no}}
        - {IESPID: {value: 4}, IEORRES: {item: I_ELIGI_PLATELET_CT, codes: yes_no}}
        - {IESPID: {value: 5}, IEORRES: {item: I_ELIGI_SERUM_CREATININE, codes: yes_no}}
        - {IESPID: {value: 6}, IEORRES: {item: I_ELIGI_SERUM_BILIRUBIN, codes: yes_no}}
        - {IESPID: {value: 7}, IEORRES: {item: I_ELIGI_CONTRACEPTION, codes: yes_no}}
        - {IESPID: {value: 8}, IEORRES: {item: I_ELIGI_INFORMED_CONSENT, codes: yes_no}}
    - form: F_ELIGIBILITY_V10
      columns:
        IECAT: {value: EXCLUSION}
      rows:
        - {IESPID: {value: 1}, IEORRES: {item: I_ELIGI_HIST_HEART_DISEASE, codes: yes_no}}
        - {IESPID: {value: 2}, IEORRES: {item: I_ELIGI_CHEMOTHERAPY, codes: yes_no}}
        - {IESPID: {value: 3}, IEORRES: {item: I_ELIGI_FASTING_CHOLESTEROL_TRIGLY, codes: yes_no}}
        - {IESPID: {value: 4}, IEORRES: {item: I_ELIGI_NSAIDS, codes: yes_no}}
        - {IESPID: {value: 5}, IEORRES: {item: I_ELIGI_OTH_INVESTIGATIONAL_RX, codes: yes_no}}

not_submitted:
  - I_PHYSI_BMI  # Calculated by the form.
  - I_VERIF_ELIGIBILITY_CONF  # These three serve monitoring.
  - I_VERIF_VERI_DATE
  - I_VERIF_VERI_INIT
