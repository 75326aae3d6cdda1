"""Rationals as products of long integers: no gcd until a value is read."""

from __future__ import annotations

from flint import fmpq, fmpz

from symiso._scalars.product import Atom, Powers, Product, Ring, raise_by

# A gcd costs about a dozen multiplications, so plain fractions win only once they are
# several times shorter than the products. The slack, in bits, spares the first short sums.
WASTE_FACTOR = 5
WASTE_SLACK = 40


class Wasteful(Exception):
    """These values cancel so much that fractions in lowest terms are cheaper."""


class Integers(Ring):
    """The ring of one computation. It raises Wasteful when the products stop paying."""

    def __init__(self) -> None:
        self._next_audit = 0

    def lift(self, x: fmpq) -> Product:
        return Product(self, x, {})

    def absorb(self, unit: fmpq, powers: Powers, total: fmpz, shared: list[Atom]) -> Product:
        if not total:
            return self.lift(fmpq(0))
        for atom in shared:
            quotient, remainder = divmod(total, atom.value)
            if not remainder:
                total = quotient
                raise_by(powers, atom, 1)
        powers[Atom(total)] = 1
        result = Product(self, unit, powers)
        if total.bit_length() > self._next_audit:
            self._next_audit = total.bit_length() * 3 // 2
            self._audit(result)
        return result

    def _audit(self, x: Product) -> None:
        stored = bits(x.unit) + sum(a.value.bit_length() * abs(k) for a, k in x.powers.items())
        if stored > WASTE_FACTOR * bits(lowest_terms(x)) + WASTE_SLACK:
            raise Wasteful


def bits(x: fmpq) -> int:
    return x.p.bit_length() + x.q.bit_length()


def lowest_terms(x: Product) -> fmpq:
    numerator, denominator = x.unit.p, x.unit.q
    for atom, k in x.powers.items():
        if k > 0:
            numerator *= atom.value**k
        else:
            denominator *= atom.value**-k
    return fmpq(numerator, denominator)
