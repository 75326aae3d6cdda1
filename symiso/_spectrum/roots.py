"""The roots of an exact polynomial, isolated in balls so that their digits are certain."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import flint
import sympy
from flint import acb, acb_poly, fmpq_poly

from symiso._progress import pulse
from symiso._scalars.balls import ball, centre
from symiso._scalars.field import Field
from symiso._scalars.polynomial import gcd, monic
from symiso._scalars.rounded import Parts
from symiso._scalars.values import named, read

Root = tuple[Parts, int]
"""The real and imaginary parts of a root, and its multiplicity."""


def roots(field: Field, p: Any, bits: int) -> list[Root]:
    """The distinct roots, each within 2^−bits of its modulus. A real root has no imaginary part."""
    return sorted((centre(z), multiplicity) for z, multiplicity in _balls(field, p, bits + 8))


def _balls(field: Field, p: Any, bits: int) -> list[tuple[acb, int]]:
    constants = [field.rational(c) for c in monic(p).coeffs()]
    if all(c is not None for c in constants):
        with flint.ctx.workprec(bits):
            return fmpq_poly(constants).numer().complex_roots()  # type: ignore[arg-type]
    zeros = next(i for i, c in enumerate(p.coeffs()) if c)
    found = [(acb(0), zeros)] if zeros else []
    for factor, multiplicity in _squarefree(field.polynomial(p.coeffs()[zeros:])):
        coefficients = [field.to_sympy(c) for c in factor.coeffs()]
        found += [(z, multiplicity) for z in _simple_roots(coefficients, bits)]
    return found


def _squarefree(p: Any) -> Iterator[tuple[Any, int]]:
    """The monic factors whose roots are those of multiplicity 1, 2, … in `p`."""
    repeated = gcd(p, p.derivative())
    distinct, multiplicity = monic(divmod(p, repeated)[0]), 1
    while distinct.degree() > 0:
        again = gcd(distinct, repeated)
        if again.degree() < distinct.degree():
            yield divmod(distinct, again)[0], multiplicity
        distinct, repeated, multiplicity = again, divmod(repeated, again)[0], multiplicity + 1


def _simple_roots(coefficients: list[sympy.Expr], bits: int) -> list[acb]:
    real_count = None
    precision = 2 * bits + 8 * len(coefficients)
    while True:
        with flint.ctx.workprec(precision):
            balls = [ball(c) for c in coefficients]
            found = _isolated(balls, precision, bits)
            if found is not None:
                near = [z for z in found if z.imag.contains(0)]
                if all(c.imag.is_zero() for c in balls):
                    # Conjugates come in pairs, so a root whose mirror image meets no other is real.
                    if all(sum(w.overlaps(z.conjugate()) for w in found) == 1 for z in near):
                        return found
                else:
                    if near and real_count is None:
                        real_count = _count_real_roots(coefficients, bits)
                    if len(near) == (real_count or 0):
                        return found
        precision *= 2
        pulse()


def _isolated(coefficients: list[acb], precision: int, bits: int) -> list[acb] | None:
    try:
        found = acb_poly(coefficients).roots(tol=flint.arb((1, -precision // 2)), maxprec=precision)
    except ValueError:
        return None
    return found if all(z.rel_accuracy_bits() >= bits for z in found) else None


def _count_real_roots(coefficients: list[sympy.Expr], bits: int) -> int:
    """Real roots are common roots of the real part and the imaginary part."""
    field, parts = read(named((x for c in coefficients for x in c.as_real_imag()), "charpoly"))
    common = gcd(field.polynomial(parts[0::2]), field.polynomial(parts[1::2]))
    return sum(not imaginary for (_, imaginary), _ in roots(field, common, bits))
