"""Approximate roots, one after another, by Laguerre's method and deflation.

FLINT's own root finder starts far from the roots: it takes minutes on the characteristic
polynomial of a Toeplitz matrix at N = 150, and Ctrl-C cannot stop it. Nothing here needs to be
trusted, since `roots` certifies every answer.
"""

from __future__ import annotations

import cmath
import itertools
import random

import flint
from flint import acb, acb_poly

from symiso._progress import tracked

FREE_STEPS = 25  # steps taken on trust; later ones must make |p| smaller
HALVINGS = 12  # of one such step, before starting afresh


def approximate_roots(coefficients: list[acb]) -> list[acb]:
    """At FLINT's working precision. The coefficients come constant term first."""
    p, z, found, rng = acb_poly([c.mid() for c in coefficients]), acb(0), [], random.Random(0)
    with tracked(range(p.degree()), "eigenvalues") as remaining:
        for _ in remaining:
            z = _root(p, z, rng)
            found.append(z)
            p = acb_poly([c.mid() for c in _deflated(p.coeffs(), z)])
    return found


def _deflated(coefficients: list[acb], z: acb) -> list[acb]:
    """The quotient by x − z."""
    return list(itertools.accumulate(coefficients[:0:-1], lambda total, c: total * z + c))[::-1]


def _root(p: acb_poly, z: acb, rng: random.Random) -> acb:
    """A root, from the start `z`. If all the roots are real, it is one of the two beside `z`."""
    n, first = p.degree(), p.derivative()
    second, tiny = first.derivative(), flint.arb((1, 8 - flint.ctx.prec))
    value, count = p(z), 0
    while not value.contains(0):
        value, count = value.mid(), count + 1
        reach = abs(value / p[n]).root(n).mid()  # the mean distance to the roots
        g = first(z).mid() / value
        spread = ((n - 1) * ((n - 1) * g * g - n * second(z).mid() / value)).mid().sqrt()
        divisor = max((g + spread).mid(), (g - spread).mid(), key=lambda w: abs(w).mid())
        anywhere = reach * acb(cmath.exp(7j * rng.random()))
        step = n / divisor if abs(divisor) * reach * 2 > 1 else anywhere
        if abs(step) < tiny * abs(z):
            break
        if count > FREE_STEPS:
            shorter = (step / 2**i for i in range(HALVINGS))
            step = next((s for s in shorter if abs(p((z - s).mid())).mid() < abs(value)), anywhere)
        z = (z - step).mid()
        value = p(z)
    return z
