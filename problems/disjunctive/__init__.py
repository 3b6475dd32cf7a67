"""The disjunctive graph of a schedule and the tabu search on it, for job shops and flexible shops."""
