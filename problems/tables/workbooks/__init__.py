"""Workbooks to grids, each cell by its type.

Libraries that read all three formats give an error or an uncomputed formula as an empty cell, which
would be a job without its due date. So the two XML formats are read here.
"""

from .read import is_workbook, read_workbook

__all__ = ["is_workbook", "read_workbook"]
