"""The report of a single run: one page on which to choose a schedule. The browser draws it."""

from .page import write_report

__all__ = ["write_report"]
