"""Studies: many runs, planned together, spread over workers and stored in one folder."""
