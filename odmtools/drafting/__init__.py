"""Drafts a binding from the evidence in an export, and adds to one that has been reviewed."""
