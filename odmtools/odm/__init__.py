"""Reads ODM of any dialect into definitions and long tables of values with their places."""
