"""Drafts a study folder from an export's own metadata."""
