- code: W01
  title: The weight is believable
  table: VS
  item: WEIGHT
  let: {excess: round(WEIGHT - $highest_weight)}
  fails_when: excess > 0
  message: Weight {WEIGHT} is {excess} kg above the limit.
  resolution: Confirm it.
  examples:
    fails: [{WEIGHT: 151, says: Weight 151}]
    passes: [{WEIGHT: {value: 151, unit: lb}}, {WEIGHT: 151, set: {highest_weight: 200}}]
- code: W02
  table: VS
  item: FASTING
  runs_when: [{condition: EXISTS (FROM CRITERIA), otherwise: there are no criteria}]
  optional: VSPOS
  fails_when: blank(FASTING) AND blank(VSPOS)
  message: Fasting is not answered.
  examples: {fails: [{}], passes: [{FASTING: Y}]}
- code: G01
  table: VS
  derives: GRAMS
  value: round(WEIGHT * 1000)
  examples: [{WEIGHT: 70.5, gives: 70500}]
