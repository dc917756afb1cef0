"""A study's forms as one HTML page: a blank CRF, or one annotated with SDTM."""
