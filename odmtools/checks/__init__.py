"""Checks values against their metadata, and runs a study's rules."""
