"""The roots of an exact polynomial, isolated in balls so that their digits are certain."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import flint
import sympy
from flint import acb, acb_poly, arb, fmpq_poly

from symiso._progress import pulse
from symiso._scalars.balls import ball, centre
from symiso._scalars.field import Field
from symiso._scalars.polynomial import gcd, monic
from symiso._scalars.rounded import Parts
from symiso._scalars.values import named, narrowed, read
from symiso._spectrum.laguerre import approximate_roots

Root = tuple[Parts, int]
"""The real and imaginary parts of a root, and its multiplicity."""

BITS_PER_DEGREE = 4  # what evaluating a characteristic polynomial tends to lose


def roots(field: Field, p: Any, bits: int) -> list[Root]:
    """The distinct roots, each within 2^−bits of its modulus. A real root has no imaginary part."""
    field, coefficients = narrowed(field.exact, monic(p).coeffs())
    zeros = next(i for i, c in enumerate(coefficients) if c)
    found = [(acb(0), zeros)] if zeros else []
    for factor, multiplicity in _squarefree(field.polynomial(coefficients[zeros:])):
        exact = [field.to_sympy(c) for c in factor.coeffs()]
        found += [(z, multiplicity) for z in _simple_roots(exact, bits + 8)]
    return sorted((centre(z), multiplicity) for z, multiplicity in found)


def _squarefree(p: Any) -> Iterator[tuple[Any, int]]:
    """The factors whose roots are those of multiplicity 1, 2, … in `p`."""
    if isinstance(p, fmpq_poly):
        yield from p.factor_squarefree()[1]
        return
    repeated = gcd(p, p.derivative())
    distinct, multiplicity = monic(divmod(p, repeated)[0]), 1
    while distinct.degree() > 0:
        again = gcd(distinct, repeated)
        if again.degree() < distinct.degree():
            yield divmod(distinct, again)[0], multiplicity
        distinct, repeated, multiplicity = again, divmod(repeated, again)[0], multiplicity + 1


def _simple_roots(coefficients: list[sympy.Expr], bits: int) -> list[acb]:
    """One ball for each root, which meets the real axis only if the root is real."""
    real_count = None
    precision = bits + 64 + BITS_PER_DEGREE * len(coefficients)
    while True:
        with flint.ctx.workprec(precision):
            balls = [ball(c) for c in coefficients]
            found = _isolated(balls, bits)
            near = [z for z in found if z.imag.contains(0)]
            if found and all(c.imag.is_zero() for c in balls):
                # Conjugates come in pairs, so a root whose mirror image meets no other is real.
                if all(sum(map(z.conjugate().overlaps, found)) == 1 for z in near):
                    upper = [z for z in found if z.imag > 0]
                    if len(near) + 2 * len(upper) == len(found):
                        return [*near, *upper, *(z.conjugate() for z in upper)]
            elif found:
                if near and real_count is None:
                    real_count = _count_real_roots(coefficients, bits)
                if len(near) == (real_count or 0):
                    return found
        precision *= 2


def _isolated(coefficients: list[acb], bits: int) -> list[acb]:
    """Disjoint balls with one root in each; none if the working precision is too low.

    Within n |p(z) / p′(z)| of any z there is a root, so n such balls hold all n roots.
    """
    p = acb_poly(coefficients)
    derivative, found = p.derivative(), []
    for z in approximate_roots(coefficients):
        error = arb(0, (p.degree() * abs(p(z) / derivative(z))).abs_upper())
        found.append(z + acb(error, error))
        if not found[-1].is_finite() or found[-1].rel_accuracy_bits() < bits:
            return []
        pulse()
    return [] if any(a.overlaps(b) for a, b in itertools.combinations(found, 2)) else found


def _count_real_roots(coefficients: list[sympy.Expr], bits: int) -> int:
    """Real roots are common roots of the real part and the imaginary part."""
    field, parts = read(named((x for c in coefficients for x in c.as_real_imag()), "charpoly"))
    common = gcd(field.polynomial(parts[0::2]), field.polynomial(parts[1::2]))
    return sum(not imaginary for (_, imaginary), _ in roots(field, common, bits))
