"""The flow shop with fuzzy processing times."""
