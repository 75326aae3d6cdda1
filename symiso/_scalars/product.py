"""Fractions kept as products, the arithmetic of the fraction-free route.

A value is a rational unit times integer powers of atoms. Multiplying and dividing only add
exponents. A sum pulls out the smaller exponent of each atom and adds what remains in the
ring, where no gcd is needed. The only thing that can then cancel is an atom in *both*
denominators, and one exact division removes it.

On the Toda recurrences the atoms are the τ-functions, and that division is the one in the
bilinear identity. Nothing here relies on it, so the arithmetic is right on any input.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

from flint import fmpq


class Atom:
    """A ring element that is never multiplied out. Atoms are compared by identity."""

    __slots__ = ("__weakref__", "expr", "value")

    def __init__(self, value: Any) -> None:
        self.value = value
        self.expr: Any = None  # the value as a sympy expression, once somebody has read it


Powers = dict[Atom, int]


class Ring(ABC):
    """Where the atoms' values live: it decides what becomes of a sum."""

    @abstractmethod
    def absorb(self, unit: fmpq, powers: Powers, total: Any, shared: list[Atom]) -> Product:
        """unit × powers × total, after cancelling the denominators `shared` from total."""

    def times(self, x: Any, atom: Atom, exponent: int) -> Any:
        return x * (atom.value if exponent == 1 else atom.value**exponent)


def raise_by(powers: Powers, atom: Atom, exponent: int) -> None:
    exponent += powers.pop(atom, 0)
    if exponent:
        powers[atom] = exponent


class Product:
    """unit × ∏ atom^exponent. Zero has a zero unit and no atoms."""

    __slots__ = ("powers", "ring", "unit")

    def __init__(self, ring: Ring, unit: fmpq, powers: Powers) -> None:
        self.ring, self.unit, self.powers = ring, unit, powers

    def __bool__(self) -> bool:
        return bool(self.unit)

    def __neg__(self) -> Product:
        return Product(self.ring, -self.unit, self.powers)

    def __pow__(self, n: int) -> Product:
        if n < 0 and not self:
            raise ZeroDivisionError
        powers = {atom: k * n for atom, k in self.powers.items() if n}
        return Product(self.ring, self.unit**n, powers)

    def __mul__(self, other: Product | int) -> Product:
        if isinstance(other, int):
            other = Product(self.ring, fmpq(other), {})
        return self._merge(self.unit * other.unit, other, 1)

    def __truediv__(self, other: Product) -> Product:
        return self._merge(self.unit / other.unit, other, -1)

    def _merge(self, unit: fmpq, other: Product, sign: int) -> Product:
        if not unit:
            return Product(self.ring, unit, {})
        powers = self.powers.copy()
        for atom, k in other.powers.items():  # raise_by, written out: this is the hot loop
            k = powers.pop(atom, 0) + sign * k
            if k:
                powers[atom] = k
        return Product(self.ring, unit, powers)

    def __sub__(self, other: Product) -> Product:
        return self + -other

    def __add__(self, other: Product) -> Product:
        if not self.unit:
            return other
        if not other.unit:
            return self
        times = self.ring.times
        ratio = self.unit / other.unit
        left, right = ratio.p, ratio.q
        unit = other.unit / right
        common: Powers = {}
        shared = []
        theirs = other.powers.copy()
        for atom, k in self.powers.items():
            j = theirs.pop(atom, 0)
            if k > j:
                left, k = times(left, atom, k - j), j
            elif j > k:
                right = times(right, atom, j - k)
            elif k < 0:
                shared.append(atom)
            if k:
                common[atom] = k
        for atom, j in theirs.items():
            if j > 0:
                right = times(right, atom, j)
            else:
                left, common[atom] = times(left, atom, -j), j
        return self.ring.absorb(unit, common, left + right, shared)
