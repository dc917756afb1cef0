# These criteria are samples: replace them with the protocol's.
# When an amendment changes them, keep this checklist and add the next number with all of its criteria.
- number: 0
  effective: 2022-11-01
  inclusion:
    - Histologically confirmed primary brain tumor
    - Written informed consent from the patient or a guardian
    - Karnofsky or Lansky performance status of 60 or more
  exclusion:
    - Pregnant or breastfeeding
    - Another investigational agent within the last 28 days
    - Active infection that is not under control
