"""Trapezoidal fuzzy numbers."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Self

from .ranking import rank, ranking_number


@dataclass(frozen=True, slots=True)
class Trapezoid:
    """A fuzzy number that rises from `a` to `b`, stays at its height `w` until `c`, and falls to `d`.

    Sums and maxima are taken corner by corner, and have the lower of the two heights.

    Args:
        a: The least possible value.
        b: The least of the most possible values.
        c: The greatest of the most possible values.
        d: The greatest possible value.
        w: The height, above 0 and at most 1.
    """

    a: float
    b: float
    c: float
    d: float
    w: float = 1.0

    def __post_init__(self) -> None:
        if not all(isinstance(each, Real) and math.isfinite(each) for each in (*self.corners, self.w)):
            raise ValueError(f"A fuzzy number needs finite numbers, not {(*self.corners, self.w)!r}.")
        if not self.a <= self.b <= self.c <= self.d:
            raise ValueError(f"The fuzzy number {self} is out of order. Write it with a <= b <= c <= d.")
        if not 0 < self.w <= 1:
            raise ValueError(f"The height of the fuzzy number {self} must be above 0 and at most 1.")

    @classmethod
    def triangular(cls, a: float, b: float, c: float, w: float = 1.0) -> Self:
        """Make the triangle that rises from `a` to its height `w` at `b`, and falls to `c`.

        Args:
            a: The least possible value.
            b: The most possible value.
            c: The greatest possible value.
            w: The height, above 0 and at most 1.
        """
        return cls(a, b, b, c, w)

    @classmethod
    def crisp(cls, value: float) -> Self:
        """Make a fuzzy number whose four corners are equal.

        Args:
            value: The only possible value.
        """
        return cls(value, value, value, value)

    @property
    def corners(self) -> tuple[float, float, float, float]:
        """The numbers `a`, `b`, `c` and `d`."""
        return self.a, self.b, self.c, self.d

    def rank(self, ranking: str = "gyration") -> float:
        """Return one number by which to compare fuzzy numbers.

        Args:
            ranking: "gyration" for the radius of gyration, "expected" for the expected value, or "centroid".
        """
        a, b, c, d = map(float, self.corners)
        return rank(a, b, c, d, float(self.w), ranking_number(ranking))

    def membership(self, x: float) -> float:
        """Return a number's degree of membership, from 0 to the height `w`.

        Args:
            x: Any real number.
        """
        if self.b <= x <= self.c:
            return self.w
        if self.a < x < self.b:
            return self.w * (x - self.a) / (self.b - self.a)
        return self.w * (self.d - x) / (self.d - self.c) if self.c < x < self.d else 0.0

    def maximum(self, other: "Trapezoid | float") -> "Trapezoid":
        """Return the maximum of this number and another, corner by corner.

        Args:
            other: A fuzzy or a crisp number.
        """
        other = other if isinstance(other, Trapezoid) else Trapezoid.crisp(other)
        a, b, c, d = map(max, self.corners, other.corners)
        return Trapezoid(a, b, c, d, min(self.w, other.w))

    def __add__(self, other: "Trapezoid | float") -> "Trapezoid":
        other = other if isinstance(other, Trapezoid) else Trapezoid.crisp(other)
        a, b, c, d = map(math.fsum, zip(self.corners, other.corners, strict=True))
        return Trapezoid(a, b, c, d, min(self.w, other.w))

    __radd__ = __add__

    def __str__(self) -> str:
        corners = ", ".join(f"{corner:.12g}" for corner in self.corners)
        return f"({corners})" if self.w == 1 else f"({corners}; {self.w:.12g})"
