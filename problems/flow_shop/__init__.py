"""The permutation flow shop: one route for all jobs, and one order of jobs on all machines."""
