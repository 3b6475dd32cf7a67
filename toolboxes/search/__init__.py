"""Local search for `ea_memetic`: directions, allowances, threads, and a search for any problem."""
