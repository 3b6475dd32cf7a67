"""Setup coordination: one order of batches for several departments, each with its own changeovers."""
