"""One run: its settings, seed, starting plans and progress."""
