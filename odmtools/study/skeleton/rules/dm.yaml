# Edit checks. `fails_when` is SQL about one row of the table. `odmtools rules test` runs the examples.
- code: DM01
  title: The subject is old enough
  table: DM
  item: AGE
  fails_when: AGE < $lowest_age
  message: Age {AGE} is below the protocol's lowest.
  resolution: Correct the age, or review the subject's eligibility.
  examples:
    fails: [{AGE: 17}]
    passes: [{AGE: 18}]
