"""report.html: one page, which works offline, to work through a run's findings."""
