domain: TI
records:
  - from: CRITERIA
    variables:
      IETESTCD: {sql: code, origin: Assigned, method: A criterion that an amendment changes gets a new code}
      IETEST: {sql: text, origin: Protocol, method: &checklists From the study's checklists}
      IECAT: {sql: category, origin: Protocol, method: *checklists}
      TIVERS: {sql: checklist, origin: Protocol, method: *checklists}
