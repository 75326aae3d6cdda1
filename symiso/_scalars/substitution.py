"""Putting values in: for the symbols of elements, and for the variable of a polynomial."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from symiso._errors import BreakdownError, InputError, brief
from symiso._scalars.field import Element, Field, Value
from symiso._scalars.functions import FunctionField
from symiso._scalars.rounded import Rounded, number, sympy_view
from symiso._scalars.values import Inexact, Named, exact_expr, joined, read, scalar


def substituted(
    field: Field, entries: Sequence[Named], changes: Mapping[Any, Value]
) -> tuple[Field, list[Element]]:
    """The elements in `entries`, with all the `changes` made at once."""
    pairs = {_key(old, field): scalar(new, f"the value of {old}") for old, new in changes.items()}
    if not isinstance(field, FunctionField):
        return field, [x for _, x in entries]
    used = set().union(*(field.variables(x) for _, x in entries))
    images = [_image(g, pairs) if i in used else 0 for i, g in enumerate(field.generators)]
    target, elements = read(
        [
            (f"the value of {g}" if g in pairs else f"after substitution, {g}", image)
            for g, image in zip(field.generators, images)
        ]
    )
    image = field.substitution(target, elements)
    results = []
    for name, x in entries:
        try:
            results.append(image(x))
        except ZeroDivisionError:
            raise BreakdownError(
                f"the denominator of {name} vanishes at these values; choose others, or "
                "substitute into the original pencil and transform that"
            ) from None
    return target, results


def _key(old: Any, field: Field) -> sympy.Expr:
    if isinstance(old, str):
        matches = [symbol for symbol in field.symbols if symbol.name == old.strip()]
        return matches[0] if len(matches) == 1 else exact_expr(scalar(old, "the name to replace"))
    if not isinstance(old, sympy.Expr):
        raise InputError(f"subs replaces symbols or their names, got {brief(old)}")
    return old


def _image(generator: sympy.Expr, pairs: Mapping[sympy.Expr, Any]) -> Any:
    if generator in pairs:
        return pairs[generator]
    if generator.is_Symbol:
        return generator
    exact = {
        old: number(new.parts, "sympy", new.precision)
        if isinstance(new, Inexact)
        else exact_expr(new)
        for old, new in pairs.items()
    }
    image = scalar(generator.subs(exact, simultaneous=True), f"after substitution, {generator}")
    if isinstance(image, Inexact):  # sympy's Floats were only the vehicle
        kinds = [new.kind for new in pairs.values() if isinstance(new, Inexact)]
        return image._replace(kind=kinds[0])
    return image


def polynomial_at(field: Field, poly: Any, x: Value) -> Value:
    """The value of `poly` at `x`: a sympy expression in a new symbol, else in lowest terms."""
    x = scalar(sympy.Symbol("x") if x is None else x, "x")
    symbols = x.free_symbols if isinstance(x, sympy.Expr) else set()
    if symbols and (isinstance(field, Rounded) or symbols.isdisjoint(field.symbols)):
        return sympy.Add(*(sympy_view(field, c) * x**i for i, c in enumerate(poly.coeffs())))
    field, coefficients, (point,) = joined(field, poly.coeffs(), [("x", x)])
    value = field.zero
    for c in reversed(coefficients):
        value = value * point + c
    return field.export(value)


def as_symbol(x: Any, name: str) -> sympy.Symbol:
    """The argument called `name` as a symbol: given as one, by its name, or None for x."""
    symbol = scalar("x" if x is None else x, name)
    if not isinstance(symbol, sympy.Symbol):
        raise InputError(f"{name} must be a sympy Symbol or a name, got {brief(x)}")
    return symbol
