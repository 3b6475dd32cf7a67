"""What the problems' compiled local searches share.

A problem calls `register_search` with one or two functions that take a `SearchContext`. Their kernels
`charge` the budget before each evaluation, stop when it refuses, and `offer` the feasible solutions
that they meet. The context keeps the best in its direction and those that extend the front.

A problem without a search of its own gets the general one: `moves`, `annealing` and `batches`. To run that
with a compiled evaluator, write the loop that `annealing` shows in a kernel, and register it likewise.
"""
