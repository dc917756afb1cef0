"""What every stage shares: errors, the SQL engine, result tables and findings."""
