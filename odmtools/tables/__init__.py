"""Turns the long table of values into one typed table per item group."""
