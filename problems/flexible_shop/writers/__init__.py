"""Flexible shops as workbooks in the template's form."""

from .write import write_shop

__all__ = ["write_shop"]
