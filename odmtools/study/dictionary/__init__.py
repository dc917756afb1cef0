"""The data dictionary: a study's design as a spreadsheet."""
