"""What changed between two versions of a study's metadata, and what that means for the data already collected."""
