domain: DS
define:
  DSDECOD: {terms: [FINAL LAB VISIT, FINAL RETRIEVAL VISIT]}
  # The guide's DS has no visit. Listing it makes the engine supply VISITNUM and VISIT.
  VISITNUM: {}
records:
  - from: DS
    variables:
      DSTERM: {sql: "upper(coalesce(OTHERSP, DSTERM))", origin: Collected}
      DSDECOD: {sql: "upper(coalesce(OTHERSP, DSDECOD))", origin: Collected}
      DSCAT:
        sql: >-
          CASE WHEN NOT blank(OTHERSP) THEN 'OTHER EVENT'
          WHEN DSDECOD = 'Randomized' THEN 'PROTOCOL MILESTONE'
          ELSE 'DISPOSITION EVENT' END
        origin: Assigned
      DSDTC: {date: DSDTCOL, time: DSTMCOL, format: MM-DD-YYYY}
      DSSTDTC: {date: DSSTDAT, format: MM-DD-YYYY}
