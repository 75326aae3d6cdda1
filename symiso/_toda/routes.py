"""The choice of arithmetic. Every route computes the same values; they differ in cost."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import flint
from flint import acb, arb, arf

from symiso._scalars.balls import arf_value, centre
from symiso._scalars.field import RATIONALS, Element, Field
from symiso._scalars.functions import FunctionField
from symiso._scalars.growth import Growth
from symiso._scalars.integers import Integers, Wasteful, bits, lowest_terms
from symiso._scalars.rounded import Rounded

GUARD_BITS = 40
# Entries grow to about (bits of an input) × depth² bits. Under this, gcds cost next to nothing.
SHORT_RESULT = 1_200


class Imprecise(Exception):
    """A ball is too wide to round."""


UNSUITABLE = (Wasteful, Imprecise)
"""What a route raises to hand the work to the next one."""


class Route(NamedTuple):
    """How elements enter and leave an arithmetic, and the precision that it runs at, if any."""

    lift: Callable[[Element], Any]
    lower: Callable[[Any], Element]
    precision: int | None = None

    def active(self) -> contextlib.AbstractContextManager[Any]:
        return flint.ctx.workprec(self.precision) if self.precision else contextlib.nullcontext()


PLAIN = Route(lambda x: x, lambda x: x)


def fraction_free() -> Route:
    return Route(Integers().lift, lowest_terms)


def wide_floats(precision: int) -> Route:
    """Floats with guard bits and no limit on the exponent. Safe where nothing is subtracted."""
    return Route(arf, arf_value, precision + GUARD_BITS)


def balls(field: Rounded, depth: int) -> Iterator[Route]:
    """Intervals at rising precision, for as long as they are cheaper than exact numbers."""

    def lift(x: Element) -> arb | acb:
        return acb(*field.parts(x)) if field.is_complex else arb(x)

    def lower(x: arb | acb) -> Element:
        if not x.is_finite() or x.rel_accuracy_bits() < field.precision + GUARD_BITS // 2:
            raise Imprecise
        return field.from_parts(*centre(x))

    precision = 2 * (field.precision + GUARD_BITS)
    while 32 * precision < field.precision * depth**2:
        yield Route(lift, lower, precision)
        precision *= 3


def is_positive(field: Field, entries: Sequence[Element]) -> bool:
    exact = field.exact if isinstance(field, Rounded) else field
    return exact is RATIONALS and all(x > 0 for x in entries)


def routes(field: Field, entries: Sequence[Element], depth: int) -> Iterator[Route]:
    """The routes for about `depth` sweeps, best first. The last one always suits.

    Rational functions need no route of their own: they are always kept as products.
    """
    if isinstance(field, Rounded):
        if is_positive(field, entries):
            yield wide_floats(field.precision)
        yield from balls(field, depth)
        field = field.exact
    if field is RATIONALS and sum(map(bits, entries)) * depth**2 > SHORT_RESULT * len(entries):
        yield fraction_free()
    yield PLAIN


def dry_run(field: Field) -> Route | None:
    """A route on sizes alone, which raises LimitError where symbols would grow too large."""
    if not isinstance(field, FunctionField):
        return None
    return Route(functools.partial(_stand_in, Growth(), field), PLAIN.lower)


def _stand_in(growth: Growth, field: FunctionField, x: Element) -> Any:
    return growth.lift(field.variables(x))


def first_suitable(
    candidates: Iterator[Route],
    compute: Callable[[list[Any]], Sequence[Any]],
    entries: Sequence[Element],
) -> list[Element]:
    """`compute(entries)`, along the first route that does not give up; empty if they all do."""
    for route in candidates:
        with contextlib.suppress(*UNSUITABLE), route.active():
            return [route.lower(x) for x in compute([route.lift(x) for x in entries])]
    return []


def on_balls(
    field: Field, depth: int, compute: Callable[[list[Any]], Sequence[Any]], entries: list[Element]
) -> list[Element] | None:
    """`compute(entries)` well enough to round, or None if it has to be done exactly."""
    if not isinstance(field, Rounded):
        return None
    return first_suitable(balls(field, depth), compute, entries) or None
