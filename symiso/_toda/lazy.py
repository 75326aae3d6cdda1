"""Numbers that are computed when read, so that a sweep costs only what is asked of it."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from symiso._progress import pulse


class ZeroDivisor(ZeroDivisionError):
    def __init__(self, divisor: Lazy) -> None:
        self.divisor = divisor


class Lazy:
    __slots__ = ("_pending", "_value")

    def __init__(
        self, value: Any, pending: tuple[Callable[[Any, Any], Any], Lazy, Lazy] | None = None
    ) -> None:
        self._value, self._pending = value, pending

    def __add__(self, other: Lazy) -> Lazy:
        return Lazy(None, (operator.add, self, other))

    def __mul__(self, other: Lazy) -> Lazy:
        return Lazy(None, (operator.mul, self, other))

    def __truediv__(self, other: Lazy) -> Lazy:
        return Lazy(None, (operator.truediv, self, other))

    def force(self) -> Any:
        """The value. An interruption loses nothing that was already computed."""
        stack = [self]
        while stack:
            top = stack[-1]
            if top._pending is None:
                stack.pop()
                continue
            operation, left, right = top._pending
            if left._pending or right._pending:
                stack.append(left if left._pending else right)
                continue
            try:
                top._value = operation(left._value, right._value)
            except ZeroDivisionError:
                raise ZeroDivisor(right) from None
            top._pending = None
            pulse()
        return self._value
