"""One eigenproblem A v = λ B v: the choice of method, and the answers as users get them."""

from __future__ import annotations

import functools
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import sympy
from flint import fmpq
from mpmath.libmp import dps_to_prec

from symiso._errors import InputError
from symiso._factors import Matrix
from symiso._progress import task, tracked
from symiso._scalars.field import Field, Value
from symiso._scalars.polynomial import monic
from symiso._scalars.rounded import Kind, Rounded, number, sympy_view
from symiso._scalars.substitution import as_symbol
from symiso._settings import whole_number
from symiso._spectrum.roots import Root, roots
from symiso._spectrum.vectors import InverseIteration

DEFAULT_DIGITS = 15
# Float eigenvalues closer than this are too rough to tell their vectors apart.
CLUSTER = fmpq(1, 10**5)


class Eigenproblem:
    """`determinant()` is det(xB − A). `quick()` gives the eigenvalues to the accuracy of floats
    if the pencil is positive, and None otherwise."""

    def __init__(
        self,
        field: Field,
        matrices: Callable[[], tuple[Matrix, Matrix]],
        determinant: Callable[[], Any],
        quick: Callable[[], list[fmpq] | None],
    ) -> None:
        self._field, self._matrices = field, matrices
        self._determinant, self._quick = functools.cache(determinant), functools.cache(quick)

    def charpoly(self, x: Any) -> sympy.Poly:
        x = as_symbol(x, "x")
        if x in self._field.symbols:
            raise InputError(f"x is {x}, which occurs in the entries; choose another symbol")
        coefficients = [sympy_view(self._field, c) for c in monic(self._determinant()).coeffs()]
        if isinstance(self._field, Rounded):
            field = sympy.ComplexField if self._field.is_complex else sympy.RealField
            return sympy.Poly(coefficients[::-1], x, domain=field(self._field.precision))
        return sympy.Poly(coefficients[::-1], x)

    def _format(self, digits: int | None) -> tuple[Kind, int]:
        """The kind and the precision of the answers."""
        field = self._field
        if field.symbols:
            symbols = set().union(*(field.to_sympy(c).free_symbols for c in self._entries()))
            if symbols:
                names = ", ".join(sorted(map(str, symbols))[:6])
                raise InputError(
                    f"the entries have free symbols ({names}), so the eigenvalues are not "
                    "numbers; use charpoly(x), or give the symbols values with subs"
                )
        if digits is not None:
            return "mpmath", dps_to_prec(whole_number(digits, "digits", 1, "max_digits"))
        if isinstance(field, Rounded):
            return "float" if field.kind == "float" else "mpmath", field.precision
        return "mpmath", dps_to_prec(DEFAULT_DIGITS)

    def _entries(self) -> list[Any]:
        return [x for rows in self._matrices() for row in rows for x in row.values()]

    def _roots(self, bits: int) -> list[Root]:
        with task("eigenvalues"):
            return roots(self._field, self._determinant(), bits)

    def eigenvalues(self, digits: int | None) -> list[Value]:
        kind, precision = self._format(digits)
        quick = self._quick() if kind == "float" else None
        found = self._roots(precision + 8) if quick is None else _simple(quick)
        values = [number(z, kind, precision) for z, count in found for _ in range(count)]
        return sorted(values, key=_order)

    def eigenvectors(self, digits: int | None) -> list[tuple[Value, list[Value]]]:
        kind, precision = self._format(digits)
        quick = self._quick() if kind == "float" else None
        pairs = None
        if quick is not None and all(b - a > CLUSTER * abs(b) for a, b in pairwise(quick)):
            pairs = self._pairs(_simple(quick), 2 * precision, precision - 8)
        bits = 2 * precision + 40
        while pairs is None:
            found = self._roots(bits)
            working = (bits + 20) * (max(count for _, count in found) + 1)
            if _are_apart(found, bits - precision):
                pairs = self._pairs(found, working, precision + 4)
            bits *= 2
        rounded = [
            (number(z, kind, precision), [number(x, kind, precision) for x in v]) for z, v in pairs
        ]
        return sorted(rounded, key=lambda pair: _order(pair[0]))

    def _pairs(self, found: list[Root], working: int, bits: int) -> list[tuple[Any, Any]] | None:
        iteration = InverseIteration(self._field, *self._matrices(), working)
        pairs = []
        with tracked(found, "eigenvectors") as remaining:
            for z, count in remaining:
                vectors = iteration.vectors(z, count, bits)
                if not vectors:
                    return None
                pairs += [(z, vectors[min(i, len(vectors) - 1)]) for i in range(count)]
        return pairs


def _simple(values: list[fmpq]) -> list[Root]:
    return [((x, fmpq(0)), 1) for x in values]


def _order(value: Value) -> tuple[Value, Value]:
    return value.real, value.imag


def _are_apart(found: list[Root], bits: int) -> bool:
    """Whether neighbours differ by more than 2^−bits of their size."""
    points = [z for z, _ in found]
    return all(
        (abs(a - c) + abs(b - d)) * 2**bits > abs(a) + abs(b) for (a, b), (c, d) in pairwise(points)
    )
