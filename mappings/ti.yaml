domain: TI
records:
  - from: CRITERIA
    variables:
      IETESTCD: {sql: code, origin: Assigned}
      IETEST: {sql: text, origin: Protocol}
      IECAT: {sql: category, origin: Protocol}
      TIVERS: {sql: checklist, origin: Protocol}
