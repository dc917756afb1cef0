"""Maps a study's tables to SDTM datasets, with their lineage and conformance."""
