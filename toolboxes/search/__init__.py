"""Local search for `ea_memetic`: directions, budgets, threads, and hill climbing for any toolbox."""
