"""Exact decisions where generators are related: sin t with cos t, √(a + 1) with a, √2 with 2."""

from __future__ import annotations

import functools
import random
from collections.abc import Sequence

import flint
import sympy
from flint import acb, fmpz_mpoly
from sympy.core.function import AppliedUndef

from symiso._errors import InputError, brief
from symiso._scalars import expansion
from symiso._scalars.algebraic import minimal_polynomial, number_field
from symiso._scalars.balls import ball
from symiso._scalars.field import leaves
from symiso._scalars.product import Product


class Relations:
    def __init__(self, generators: Sequence[sympy.Expr]) -> None:
        self._generators = generators
        self._point = _sample_point(generators)
        self._value = functools.cache(self._ball)
        self._algebraic = {
            i: minimal for i, g in enumerate(generators) if (minimal := minimal_polynomial(g))
        }

    def _ball(self, i: int, precision: int) -> acb:
        try:
            return ball(self._generators[i].xreplace(self._point))
        except (TypeError, ValueError):
            return acb("nan")  # leaves the decision to sympy

    def vanishes(self, poly: fmpz_mpoly) -> bool:
        """Whether `poly` is identically zero. One non-zero value proves that it is not."""
        for precision in (128, 4096):
            with flint.ctx.workprec(precision):
                value = expansion.evaluate(poly, functools.partial(self._power, precision), acb(1))
            if value.is_finite() and not value.contains(0):
                return False
        expr = expansion.to_sympy(poly, self._generators)
        verdict = expr.equals(0)
        if verdict is None and not value.is_finite():
            return sympy.simplify(expr) == 0
        if verdict is None:
            raise InputError(
                f"unable to decide whether {brief(expr, 80)} is zero; simplify the entries, "
                "or replace their parts by plain symbols"
            )
        return verdict

    def _power(self, precision: int, i: int, k: int) -> acb:
        return self._value(i, precision) ** k

    def lowest_terms(self, x: Product, expr: sympy.Expr) -> sympy.Expr:
        """`expr`, the value of `x`, without factors that cancel through algebraic numbers."""
        if not self._algebraic or expr.is_Rational:
            return expr
        if expr.is_number:
            field = number_field(leaves([expr]))
            return expr if field is None else field.to_sympy(field.element(expr))
        above = [self._norm(atom.value) for atom, k in x.powers.items() if k > 0]
        below = [self._norm(atom.value) for atom, k in x.powers.items() if k < 0]
        if all(a and b and a.gcd(b).is_constant() for a in above for b in below):
            return expr
        return sympy.cancel(expr, extension=True)

    def _norm(self, poly: fmpz_mpoly) -> fmpz_mpoly:
        """The product of the conjugates of `poly`. Coprime norms mean coprime polynomials."""
        context = poly.context()
        for i, minimal in self._algebraic.items():
            if poly.degrees()[i] > 0:
                x = context.gen(i)
                modulus = sum(c * x**k for k, c in enumerate(minimal.numer().coeffs()))
                poly = poly.resultant(modulus, i)  # type: ignore[arg-type]
        return poly


def _sample_point(generators: Sequence[sympy.Expr]) -> dict[sympy.Expr, sympy.Expr]:
    """Seeded values for the unknowns in `generators`, within their assumptions."""
    kinds = (sympy.Symbol, sympy.Indexed, sympy.Derivative, AppliedUndef)
    unknowns = set().union(*(g.atoms(*kinds) for g in generators))
    rng = random.Random(0)
    point = {}
    for i, unknown in enumerate(sorted(unknowns, key=sympy.default_sort_key)):
        if unknown.is_integer:
            value = sympy.Integer(sympy.prime(i + 5) + bool(unknown.is_even))
        else:
            value = sympy.Rational(rng.randrange(1010, 2000), 1009)
        if unknown.is_imaginary:
            value *= sympy.I
        point[unknown] = -value if unknown.is_nonpositive else value
    return point
