"""Flexible process sequencing: a machine for each operation of each part, with transport between them."""
