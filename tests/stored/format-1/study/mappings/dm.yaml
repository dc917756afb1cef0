domain: DM
records:
  - from: SUBJECTS
    variables: {SEX: {value: U}, COUNTRY: {value: FRA}}
