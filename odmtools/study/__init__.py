"""Loads and checks a study folder, and builds its ODM metadata."""
