oid: F.PR
name: Procedures
help: >-
  Procedures that the protocol calls for. Laboratory results belong on a laboratory form, and procedures prompted by
  an adverse event on the concomitant measures form.
groups:
  - name: PR_VISIT
    title: Visit
    domain: PR
    items:
      - {name: VISDAT, question: Visit date, type: date, sdtm: NOT SUBMITTED}

  - name: PR
    title: Procedures
    domain: PR
    repeating: true
    items:
      - name: CRSNUM
        question: Course number
        type: integer
        length: 5
        derived: "LL1001: the number of courses begun by the date of the procedure."
        cdash: none
        sdtm: CRSNUM in SUPPPR
      - name: CRSDY
        question: Day in course
        type: integer
        length: 5
        derived: "LL1002: the procedure's day in its course. The course starts on day 1."
        cdash: none
        sdtm: CRSDY in SUPPPR
      - name: PRSTDAT
        question: Date of the procedure
        help: When it was carried out, which may be earlier than when it was read.
        type: date
        mandatory: true
        sdtm: PRSTDTC
      - name: PRTRT
        question: Procedure
        length: 9
        mandatory: true
        sdtm: PRTRT
        codes:
          EKG: Electrocardiogram
          CXR: {label: Chest X-ray, sdtm: X-RAY}
          BRNCHGRM: Bronchogram
          UPGISER: Upper GI Series
          LOGISER: Lower GI Series
          SKELSURV: Skeletal Survey
          HOLTMON: {label: Holter Monitor, sdtm: HOLTER CONTINUOUS ECG RECORDING}
          BONESCAN: Bone Scan
          EEG: Electroencephalogram
          BMCELLUTY: Bone Marrow Cellularity
          UCASTS: Urine Casts
          MUGASCAN: {label: Muga Scan, sdtm: MUGA}
          ULTRASND: Ultrasound
          CATSCAN: {label: CAT Scan, sdtm: CT SCAN}
          MRI: {label: MRI, sdtm: MRI}
          X-RAY: {label: X-ray, sdtm: X-RAY}
          PETSCAN: PET Scan
          CULTURE: Culture
      - name: PRLOC
        question: Body site
        help: A CAT scan or an MRI takes one of thorax, abdomen, pelvis and brain.
        length: 20
        mandatory: true
        sdtm: PRLOC
        # The protocol chooses the sites. These are defaults.
        codes:
          THORAX: {label: Thorax, sdtm: THORAX}
          ABDOMEN: {label: Abdomen, sdtm: ABDOMINAL CAVITY}
          PELVIS: {label: Pelvis, sdtm: PELVIS}
          BRAIN: {label: Brain, sdtm: BRAIN}
          HEAD: {label: Head, sdtm: HEAD}
          NECK: {label: Neck, sdtm: NECK}
          SPINE: {label: Spine, sdtm: VERTEBRAL COLUMN}
          CHEST: {label: Chest, sdtm: CHEST}
          HEART: {label: Heart, sdtm: HEART}
          LUNG: {label: Lung, sdtm: LUNG}
          BREAST: {label: Breast, sdtm: BREAST}
          LIVER: {label: Liver, sdtm: LIVER}
          KIDNEY: {label: Kidney, sdtm: KIDNEY}
          BLADDER: {label: Bladder, sdtm: BLADDER}
          STOMACH: {label: Stomach, sdtm: STOMACH}
          COLON: {label: Colon, sdtm: COLON}
          BONE: {label: Bone, sdtm: BONE}
          BONE MARROW: {label: Bone marrow, sdtm: BONE MARROW}
          SKIN: {label: Skin, sdtm: SKIN}
          ARM: {label: Arm, sdtm: ARM}
          LEG: {label: Leg, sdtm: LEG}
          WHOLE BODY: {label: Whole body, sdtm: BODY}
          OTHER: Other
      - name: PRABN
        question: Was the result abnormal?
        length: 1
        codes: {A: Abnormal, N: Normal}
        mandatory: true
        cdash: none
        sdtm: PRABN in SUPPPR
      - name: PRFIND
        question: Findings
        help: Sum up an abnormal result. A study that CTEP sponsors allows 128 characters.
        length: 200
        cdash: none
        sdtm: PRFIND in SUPPPR
