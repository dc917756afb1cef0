"""Convert and validate CDISC ODM."""
