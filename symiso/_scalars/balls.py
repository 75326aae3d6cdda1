"""Exact values as intervals (FLINT's balls), at the working precision of FLINT."""

from __future__ import annotations

import flint
import sympy
from flint import acb, arb, arf, fmpq


def binary_fraction(mantissa: int, exponent: int) -> fmpq:
    return fmpq(mantissa) * fmpq(2) ** exponent


def raw_value(raw: tuple[int, int, int, int]) -> fmpq:
    """The exact value of an mpmath number's `_mpf_`."""
    sign, mantissa, exponent, _ = raw
    return binary_fraction(-int(mantissa) if sign else int(mantissa), int(exponent))


def arf_value(x: arf | arb) -> fmpq:
    mantissa, exponent = x.man_exp()
    return binary_fraction(int(mantissa), int(exponent))


def centre(z: arb | acb) -> tuple[fmpq, fmpq]:
    """The real and imaginary parts at the centre of a ball; 0 for a part that may be 0."""
    real, imaginary = (fmpq(0) if x.contains(0) else arf_value(x.mid()) for x in (z.real, z.imag))
    return real, imaginary


def ball(number: sympy.Expr) -> acb:
    """A ball around a sympy number. Raises TypeError if sympy cannot evaluate it."""
    if number.free_symbols:
        raise TypeError("not a number")
    digits = flint.ctx.prec // 3 + 5
    parts = number.evalf(digits, maxn=10 * digits).as_real_imag()
    return acb(*map(_real_ball, parts))


def _real_ball(part: sympy.Expr) -> arb:
    if part.is_Rational:
        return arb(fmpq(int(part.p), int(part.q)))
    if not part.is_Float:
        raise TypeError("not a finite number")
    sign, mantissa, exponent, _ = part._mpf_
    middle = arb((-int(mantissa) if sign else int(mantissa), int(exponent)))
    # evalf records in `_prec` how many of the bits it vouches for.
    return middle * arb(1, (1, 4 - part._prec))
