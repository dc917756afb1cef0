oid: F.VS
name: Vital Signs
help: One row for each time that vital signs were taken.
groups:
  - name: VS_VISIT
    title: Visit
    domain: VS
    items:
      - {name: VISDAT, question: Visit date, type: date, sdtm: NOT SUBMITTED}

  # A length counts the decimals too: 5 digits and 2 decimals is length 7.
  - name: VS
    title: Measurements
    domain: VS
    repeating: true
    items:
      - name: CRSNUM
        question: Course number
        type: integer
        length: 5
        derived: The number of courses begun by the date of the vital signs.
        cdash: none
        sdtm: CRSNUM in SUPPVS
      - name: CRSDY
        question: Day in course
        type: integer
        length: 5
        derived: "VIT1002: the day of the vital signs in their course. The course starts on day 1."
        cdash: none
        sdtm: CRSDY in SUPPVS
      - {name: VSDAT, question: Date taken, type: date, mandatory: true, sdtm: VSDTC}
      - {name: VSTIM, question: Time taken, help: "Hours and minutes, on the 24-hour clock.", type: partialTime, sdtm: VSDTC}
      - name: VSNOTE
        question: Notes
        help: For the site's own use; they are not reported.
        length: 200
        cdash: none
        sdtm: NOT SUBMITTED
      - name: KPS_RSORRES
        question: Karnofsky performance status
        type: integer
        length: 3
        sdtm: RSORRES when RSTESTCD = KPSS0101
        codes:
          0: Dead
          10: Moribund
          20: Very Sick
          30: Hospitalized
          40: Disabled
          50: Frequent Assistance
          60: Occasional Assistance
          70: Self Care
          80: Effort
          90: Able
          100: Normal
      - name: ECOG_RSORRES
        question: Zubrod (ECOG) performance status
        type: integer
        length: 1
        sdtm: RSORRES when RSTESTCD = ECOG101
        codes:
          0: Asymptomatic
          1: Symptomatic, fully ambulatory
          2: Symptomatic, in bed less than 50% of day
          3: Symptomatic, in bed more than 50% of the day, but not bedridden
          4: Bedridden
      - name: LANSKY_RSORRES
        question: Lansky performance status
        type: integer
        length: 3
        sdtm: RSORRES when RSTESTCD = LPPSS101
        codes:
          0: Unresponsive
          10: No play; does not get out of bed
          20: Often sleeping; play entirely limited to very passive activities
          30: In bed; needs assistance even for quiet play
          40: Mostly in bed; participates in quiet activities
          50: Gets dressed but lies around much of the day; no active play; able to participate in all quiet play
          60: Up and around; but minimal active play; keeps busy with quieter activities
          70: Both greater restriction of and less time spent in play activity
          80: Active; but tires more quickly
          90: Minor restrictions in physically strenuous activity
          100: Fully active, normal
      - name: WEIGHT_VSORRES
        question: Weight
        help: Whole kilograms, unless the patient weighs less than 10 kg.
        type: float
        length: 7
        decimals: 2
        unit: kg
        mandatory: true
        sdtm: VSORRES when VSTESTCD = WEIGHT
      - name: HEIGHT_VSORRES
        question: Height
        help: Centimeters, with one decimal.
        type: float
        length: 7
        decimals: 2
        unit: cm
        mandatory: true
        sdtm: VSORRES when VSTESTCD = HEIGHT
      - name: BSA_VSORRES
        question: Body surface area
        help: Square meters, with two decimals. Doses may be calculated from it.
        type: float
        length: 6
        decimals: 2
        unit: m2
        mandatory: true
        sdtm: VSORRES when VSTESTCD = BSA
      - name: TEMP_VSORRES
        question: Temperature
        help: Degrees Celsius, with one decimal.
        type: float
        length: 11
        decimals: 3
        unit: C
        sdtm: VSORRES when VSTESTCD = TEMP
      - name: PULSE_VSORRES
        question: Pulse
        type: float
        length: 11
        decimals: 3
        unit: beats/min
        sdtm: VSORRES when VSTESTCD = PULSE
      - name: RESP_VSORRES
        question: Respiration rate
        type: float
        length: 11
        decimals: 3
        unit: breaths/min
        sdtm: VSORRES when VSTESTCD = RESP
      - name: SYSBP_VSORRES
        question: Systolic blood pressure
        type: float
        length: 11
        decimals: 3
        unit: mmHg
        sdtm: VSORRES when VSTESTCD = SYSBP
      - name: DIABP_VSORRES
        question: Diastolic blood pressure
        type: float
        length: 11
        decimals: 3
        unit: mmHg
        sdtm: VSORRES when VSTESTCD = DIABP
      - name: OXYSAT_VSORRES
        question: Pulse oximetry
        help: A whole number from 0 to 100.
        type: float
        length: 5
        decimals: 2
        unit: "%"
        sdtm: VSORRES when VSTESTCD = OXYSAT
