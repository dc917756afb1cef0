# The protocol's criteria. SQL sees them as the table CRITERIA.
# When an amendment changes them, keep the old checklist and add the next number with all of its criteria.
#
# - number: 0
#   effective: 2025-01-15
#   inclusion:
#     - Age 18 years or older
#   exclusion:
#     - Pregnant or breastfeeding
