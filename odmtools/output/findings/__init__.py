"""Findings as they are handed over: compared with earlier runs, and written in each format."""
