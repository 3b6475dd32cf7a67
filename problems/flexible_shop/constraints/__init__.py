"""The timing rules of a flexible shop, one in each file."""
