"""Rational functions as products of irreducible FLINT polynomials, always in lowest terms."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any
from weakref import WeakValueDictionary

from flint import fmpq, fmpz_mpoly, fmpz_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from symiso._progress import pulse
from symiso._scalars.product import Atom, Powers, Product, Ring, raise_by
from symiso._settings import check_limit, settings

# A multiplication may cost this many pairs of terms for each term that `max_terms` allows.
PAIRS_PER_TERM = 1_000


class _Key:
    """Makes a polynomial hashable, from a few of its terms."""

    __slots__ = ("_hash", "poly")

    def __init__(self, poly: fmpz_mpoly) -> None:
        self.poly, size = poly, len(poly)
        ends = (*poly.monomial(0), *poly.monomial(size - 1), poly.coefficient(size // 2))
        self._hash = hash((size, *map(int, ends)))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Key) and self.poly == other.poly


class Polynomials(Ring):
    """ℤ[x_0, …]. Each irreducible polynomial has one atom, so equal values look the same.

    `vanishes` says whether an irreducible polynomial is zero all the same, because the
    variables stand for things that are related, such as sin t and cos t.
    """

    def __init__(self, variables: int, vanishes: Callable[[fmpz_mpoly], bool] | None) -> None:
        self.context = fmpz_mpoly_ctx.get(("x", variables), "lex")
        self._atoms: WeakValueDictionary[_Key, Atom] = WeakValueDictionary()
        self._vanishes = vanishes
        self.variables = [self._intern(x) for x in self.context.gens()]

    def _intern(self, irreducible: fmpz_mpoly) -> Atom:
        return self._atoms.setdefault(_Key(irreducible), Atom(irreducible))

    def times(self, x: Any, atom: Atom, exponent: int) -> Any:
        size = len(atom.value)
        if size == 1:
            return x * atom.value**exponent
        for _ in range(exponent):
            pairs = size * (len(x) if isinstance(x, fmpz_mpoly) else 1)
            if pairs > settings.max_terms * PAIRS_PER_TERM:
                _refuse(math.ceil(pairs / PAIRS_PER_TERM))
            x = x * atom.value
            if exponent > 1 and len(x) > settings.max_terms:
                _refuse(len(x))
        return x

    def absorb(self, unit: fmpq, powers: Powers, total: Any, shared: list[Atom]) -> Product:
        if not total:
            return Product(self, fmpq(0), {})
        if not isinstance(total, fmpz_mpoly):
            return Product(self, unit * total, powers)
        pulse()
        for atom in shared:
            if len(atom.value) > 1:
                try:
                    total = total / atom.value
                except DomainError:
                    continue
                raise_by(powers, atom, 1)
        if len(total) > settings.max_terms:
            _refuse(len(total))
        known = self._atoms.get(_Key(total))
        if known is not None:
            raise_by(powers, known, 1)
            return Product(self, unit, powers)
        content, factors = total.factor()
        for factor, k in factors:
            if self._vanishes and _Key(factor) not in self._atoms and self._vanishes(factor):
                return Product(self, fmpq(0), {})
            raise_by(powers, self._intern(factor), int(k))
        return Product(self, unit * content, powers)


def _refuse(terms: int) -> None:
    check_limit("max_terms", terms, f"the work needs polynomials of {terms:,} terms or more")
