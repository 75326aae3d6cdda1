"""Eigenvectors of a banded pencil by inverse iteration, each checked by its residual."""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import Any

import mpmath

from symiso._factors import Matrix, add_to
from symiso._scalars.balls import raw_value
from symiso._scalars.field import Element, Field
from symiso._scalars.rounded import Parts
from symiso._scalars.values import element_parts

Vector = list[Any]


class InverseIteration:
    """Works with `precision` bits, in an mpmath context of its own."""

    def __init__(self, field: Field, A: Matrix, B: Matrix, precision: int) -> None:
        self._field, self._mp = field, mpmath.mp.clone()
        self._mp.prec = precision
        self._A, self._B = (
            [{j: self._entry(x) for j, x in row.items()} for row in rows] for rows in (A, B)
        )
        self._below = max(i - min([i, *a, *b]) for i, (a, b) in enumerate(zip(A, B)))
        self._random = random.Random(0)

    def _entry(self, x: Element) -> Any:
        return self._number(element_parts(self._field, x, self._mp.prec))

    def _number(self, parts: Parts) -> Any:
        real, imaginary = (self._mp.mpf(int(x.p)) / int(x.q) for x in parts)
        return self._mp.mpc(real, imaginary) if imaginary else real

    def vectors(self, value: Parts, multiplicity: int, bits: int) -> list[list[Parts]]:
        """Up to `multiplicity` independent vectors whose residuals are under 2^−bits."""
        mp, shift = self._mp, self._number(value)
        rows = [dict(row) for row in self._A]
        for row, b in zip(rows, self._B):
            for j, x in b.items():
                add_to(row, j, -shift * x)
        scale = self._norm(self._A) + abs(shift) * self._norm(self._B) or mp.one
        solve = _solver(rows, self._below, scale * mp.eps)
        found: list[Vector] = []
        for _ in range(multiplicity):
            v = solve([mp.mpf(self._random.uniform(1, 2)) for _ in rows])
            if multiplicity == 1:
                v = solve(self._times(self._B, v))
            for u in found:
                weight = mp.fdot(v, u, conjugate=True) / mp.fdot(u, u, conjugate=True)
                v = [x - weight * y for x, y in zip(v, u)]
            largest = max(v, key=abs)
            if largest:
                v = [x / largest for x in v]
                if max(map(abs, self._times(rows, v))) <= mp.ldexp(scale, -bits):
                    found.append(v)
        return [[(raw_value(x.real._mpf_), raw_value(x.imag._mpf_)) for x in v] for v in found]

    def _times(self, rows: Matrix, v: Vector) -> Vector:
        return [self._mp.fdot((x, v[j]) for j, x in row.items()) for row in rows]

    def _norm(self, rows: Matrix) -> Any:
        return max(self._mp.fsum(row.values(), absolute=True) for row in rows)


def _solver(matrix: Matrix, below: int, tiny: Any) -> Callable[[Vector], Vector]:
    """Banded LU with row swaps. A zero pivot, which an exact eigenvalue gives, becomes `tiny`."""
    rows = [dict(row) for row in matrix]
    N, steps, pivots = len(rows), [], []
    for n in range(N):
        within = range(n, min(n + below + 1, N))
        swap = max(within, key=lambda i: abs(rows[i].get(n, 0)))
        rows[n], rows[swap] = rows[swap], rows[n]
        pivots.append(rows[n].pop(n, 0) or tiny)
        weights = [(i, -rows[i].pop(n) / pivots[n]) for i in within[1:] if n in rows[i]]
        for i, weight in weights:
            for j, x in rows[n].items():
                add_to(rows[i], j, weight * x)
        steps.append((swap, weights))

    def solve(right: Vector) -> Vector:
        v = list(right)
        for n, (swap, weights) in enumerate(steps):
            v[n], v[swap] = v[swap], v[n]
            for i, weight in weights:
                v[i] += weight * v[n]
        for n in reversed(range(N)):
            v[n] = (v[n] - sum(x * v[j] for j, x in rows[n].items())) / pivots[n]
        return v

    return solve
