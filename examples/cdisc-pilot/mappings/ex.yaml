# odmtools does not ship EX. Its variables come from the SDTM model, and `define` gives them the guide's labels.
domain: EX
label: Exposure
class: Interventions
structure: One record per protocol-specified study treatment, constant-dosing interval, per subject
define:
  EXDOSE: {core: Exp}
  EXDOSU: {core: Exp}
  EXDOSFRM: {core: Exp}
  EXSTDTC: {label: Start Date/Time of Treatment, core: Exp}
  EXENDTC: {label: End Date/Time of Treatment, core: Exp}
  EXSTDY: {label: Study Day of Start of Treatment}
  EXENDY: {label: Study Day of End of Treatment}
records:
  - from: EC
    variables:
      EXREFID: ECREFID
      EXTRT: DRUGAD
      EXDOSE: {number: ECDSTXT}
      EXDOSU: {sql: ECDOSU, codes: {Milligram: mg}}
      EXDOSFRM: {sql: DOSFM, codes: {patch: PATCH}}
      EXDOSFRQ: {sql: DOSFRQ, codes: {Daily: QD}}
      EXROUTE: {sql: ECROUTE, codes: {Transdermal: TRANSDERMAL}}
      EXSTDTC: {date: ECSTDAT, format: DD-MMM-YYYY}
      EXENDTC: {date: ECENDAT, format: DD-MMM-YYYY}
