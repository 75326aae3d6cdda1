"""Every variable of an orbit at every site and time, computed on demand and kept."""

from __future__ import annotations

from typing import Any

from symiso._errors import BreakdownError
from symiso._factors import Factors, eta_of
from symiso._progress import pulse, task
from symiso._scalars.field import Element
from symiso._toda.lazy import Lazy, ZeroDivisor
from symiso._toda.routes import UNSUITABLE, Route, dry_run, routes
from symiso._toda.sweep import breakdown, sweep, sweep_back

DEPTH = 40  # how many sweeps an orbit is taken to be read for, at least, when choosing a route


class _Tables:
    """The sweeps on one route, as lazy numbers: `rows[variable][k][n]`."""

    def __init__(self, pencil: Factors, route: Route) -> None:
        self.route, self.eps, self.M = route, pencil.eps, pencil.M
        with route.active():
            *q, e = ([Lazy(route.lift(x)) for x in row] for row in (*pencil.q, pencil.e))
        self.rows: dict[str, dict[int, list[Lazy]]]
        self.rows = {"q": dict(enumerate(q)), "e": {0: e}, "f": {}, "d": {}}
        self.earliest = self.latest = 0

    def _extend(self, forward: bool) -> None:
        q, e, f, d = self.rows.values()
        M = self.M
        if forward:
            k = self.latest
            q[k + M], e[k + 1], f[k], d[k + M] = sweep(q[k], e[k], self.eps)
            self.latest += 1
        else:
            k = self.earliest - 1
            q[k], e[k], f[k], d[k + M] = sweep_back(q[k + M], e[k + 1], self.eps)
            self.earliest -= 1
        pulse()

    def value(self, variable: str, n: int, k: int) -> Element:
        while k not in self.rows[variable]:
            self._extend(forward=k >= (self.M if variable == "d" else 0))
        try:
            with self.route.active():
                return self.route.lower(self.rows[variable][k][n].force())
        except ZeroDivisor as zero:
            raise BreakdownError(
                f"{variable}_{n}^({k}) is out of reach: {self._name(zero.divisor)}. The closed "
                "forms of Tau may still give it; otherwise change an entry, or make it a symbol"
            ) from None

    def _name(self, divisor: Lazy) -> BreakdownError:
        return next(
            breakdown(variable, n, k)
            for n, variable in enumerate("f" if bit else "q" for bit in (*self.eps, 0))
            for k, row in self.rows[variable].items()
            if row[n] is divisor
        )


class History:
    """The orbit of a pencil, in the elements of its field. Indices are not checked."""

    def __init__(self, pencil: Factors) -> None:
        self.pencil, self.field = pencil, pencil.field
        self.N, self.M, self.eps, self.eta = pencil.N, pencil.M, pencil.eps, eta_of(pencil.eps)
        self._routes = routes(pencil.field, pencil.entries, max(DEPTH, self.eta[-1] * self.M))
        self._tables = _Tables(pencil, next(self._routes))
        sizes = dry_run(pencil.field)
        self._sizes = _Tables(pencil, sizes) if sizes else None
        self._values: dict[tuple[str, int, int], Element] = {}
        self._polynomials: dict[int, list[list[Any]]] = {}

    def _value(self, *place: Any) -> Element:
        while place not in self._values:
            try:
                with task("orbit"):
                    if self._sizes:
                        self._sizes.value(*place)
                    self._values[place] = self._tables.value(*place)
            except UNSUITABLE:
                self._tables = _Tables(self.pencil, next(self._routes))
        return self._values[place]

    def q(self, n: int, k: int) -> Element:
        return self._value("q", n, k)

    def e(self, n: int, k: int) -> Element:
        return self._value("e", n, k) if 0 <= n < self.N - 1 else self.field.zero

    def f(self, n: int, k: int) -> Element:
        return self._value("f", n, k)

    def d(self, n: int, k: int) -> Element:
        return self._value("d", n, k)

    def q_hat(self, n: int, k: int) -> Element:
        return self.f(n, k + self.eta[n] * self.M)

    def e_hat(self, n: int, k: int) -> Element:
        return self.e(n, k + self.eta[min(n + 1, self.N - 1)] * self.M)

    def p(self, n: int, k: int) -> Any:
        """p_n^(k), from the pencil at time k alone. With p^(j) for p^(k+j), 0 ≤ j < M:

        p_{n+1}^(j) = x p_n^(j+1) − q_n^(k+j) p_n^(j)
        p_{n+1}^(M) = p_{n+1}^(0) − e_n^(k) p_n^((1−ε_n)M)
        """
        M, one = self.M, self.field.polynomial([self.field.one])
        known = self._polynomials.setdefault(k, [[one] * (M + 1)])
        for m in range(len(known) - 1, n):
            old = known[m]
            new = [old[j + 1].left_shift(1) - old[j] * self.q(m, k + j) for j in range(M)]
            lower = old[0] if m < self.N - 1 and self.eps[m] else old[M]
            known.append([*new, new[0] - lower * self.e(m, k)])
        return known[n][0]

    def p_hat(self, n: int, k: int) -> Any:
        """p̂_n^(k) = p_n^(k+η_n M). As p_N has period M in k, it needs no shift."""
        return self.p(n, k + self.eta[n] * self.M if n < self.N else k)

    def at(self, k: int) -> Factors:
        """The pencil at time k."""
        q = [[self.q(n, k + j) for n in range(self.N)] for j in range(self.M)]
        return Factors(self.field, q, [self.e(n, k) for n in range(self.N - 1)], self.eps)
