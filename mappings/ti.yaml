domain: TI
records:
  - from: CRITERIA
    variables:
      IETESTCD: {sql: code, origin: Assigned, method: Each wording of a criterion has its own code}
      IETEST: {sql: text, origin: Protocol, method: &checklists From the study's checklists}
      IECAT: {sql: category, origin: Protocol, method: *checklists}
      TIVERS: {sql: checklist, origin: Protocol, method: *checklists}
