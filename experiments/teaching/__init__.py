"""Operators that show their work, a checker for your own, and a population on its way to the front."""

from .animation import animate
from .checker import check_operator
from .decoding import explain_decoder
from .explaining import explain
from .inheritance import measure_inheritance

__all__ = ["animate", "check_operator", "explain", "explain_decoder", "measure_inheritance"]
