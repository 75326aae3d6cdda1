"""The catalogue: it holds, it notices breakage, and it tells the paper's slips from their fixes."""

import inspect
import textwrap

import pytest
import sympy

import symiso as si
from symiso._toda import sweep
from symiso.tau._closed_forms import ClosedForms

x = sympy.Symbol("x")


@pytest.mark.parametrize("N, M", [(1, 1), (1, 2), (2, 3), (3, 1), (3, 2), (3, 3), (4, 1)])
def test_the_catalogue_is_proved_for_every_shape(N, M):
    report = si.prove_catalogue(N, M, k=(-1, 0, 1) if N < 3 else 0)
    assert {(verdict.status, verdict.skipped) for verdict in report} == {("proved", 0)}
    assert report["isospectrality"].checked >= 2 ** (N - 1)


def test_a_large_catalogue_is_sampled_and_says_so():
    report = si.prove_catalogue(9, 2, "10110111")
    assert report.ok
    assert report["closed form of q_hat"].status == "sampled"
    assert report["closed form of q_hat"].samples == 4


@pytest.mark.parametrize(
    "P",
    [
        si.Pencil([[1, 2, 3, 4], [2, -3, 5, "1/2"]], [7, 8, 9], "101"),
        si.Pencil([0.1, 0.2, 0.3], [0.7, 1.5]),
        si.Pencil(["a", "a + 1", "sqrt(2)"], ["exp(a)", 1], "01"),
    ],
)
def test_verify_one_pencil(P):
    assert {verdict.status for verdict in si.verify(P, k=range(-1, 3))} == {"proved"}


@pytest.mark.parametrize("q, e", [([1, 0, 3], [4, 5]), ([1, 2, 3], [0, 5]), ([1, 2, 3], [-1, 5])])
def test_degenerate_pencils_refute_nothing(q, e):
    report = si.verify(si.Pencil(q, e))
    assert report.ok
    assert any(verdict.skipped for verdict in report)


def mutate(monkeypatch, owner, name, old, new):
    function = getattr(owner, name)
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(old) == 1
    scope = {}
    exec(
        "from __future__ import annotations\n" + source.replace(old, new),
        function.__globals__,
        scope,
    )
    monkeypatch.setattr(function, "__code__", scope[name].__code__)


def refuted(report):
    return {verdict.name for verdict in report if verdict.status == "refuted"}


@pytest.mark.parametrize(
    "name, old, new",
    [
        ("f_value", "q + e if eps", "q + e + e if eps"),
        ("f_value", "else q", "else q + e"),
        ("site_update", "ratio = f_next / f\n", "ratio = f_next / q\n"),
        ("site_update", "return d, e", "return f, e"),
        ("site_update", "e * ratio, q * ratio", "e / ratio, q * ratio"),
        ("site_update", "e * ratio, q * ratio", "e * ratio, d * ratio"),
        ("site_update", "q_new = d + e", "q_new = q + e"),
        ("site_update", "ratio = f_next / q_new", "ratio = f_next / f"),
        ("site_update", "return q_new,", "return d,"),
        ("site_update", "e * ratio, d * ratio", "e, d * ratio"),
        ("site_update", "e * ratio, d * ratio", "e * ratio, q * ratio"),
        ("sweep", "[f[0]]", "[q[0]]"),
        ("sweep", "[*q_new, d[-1]]", "[*q_new, f[-1]]"),
    ],
)
def test_a_broken_site_update_is_refuted(name, old, new, monkeypatch):
    mutate(monkeypatch, sweep, name, old, new)
    assert refuted(si.prove_lax_equations())
    assert refuted(si.verify(si.Pencil([2, 3, 5, 7, 11], [13, 17, 19, 23], "1101")))


@pytest.mark.parametrize(
    "name, old, new, verdict",
    [
        ("q", "self.lag(n + 1)", "self.lag(n)", "closed form of q"),
        ("e", "self.lag(n + 1)", "self.lag(n)", "closed form of e"),
        ("f", "self.lag(n)", "self.lag(n + 1)", "closed form of f"),
        ("d", " - self.M", " - 1", "closed form of d"),
        ("q_hat", "n, k)", "n, k + 1)", "closed form of q_hat"),
        ("e_hat", "n, k)", "n, k + 1)", "closed form of e_hat"),
        ("_f", "(n + 1, k + 1)", "(n + 1, k + 2)", "closed form of q_hat"),
        ("_e", "(n, k + self.M)", "(n, k + 1)", "closed form of e_hat"),
        ("p", "self.lag(n)", "0", "determinant for p"),
        ("p_hat", "n, k)", "n, k + 1)", "determinant for p_hat"),
    ],
)
def test_a_broken_closed_form_is_refuted(name, old, new, verdict, monkeypatch):
    mutate(monkeypatch, ClosedForms, name, old, new)
    assert verdict in refuted(si.verify(si.Pencil([[2, 3, 5], [7, 11, 13]], [17, 19], "10")))


def test_a_refutation_fails_the_command(run, monkeypatch):
    assert run("verify", "--size", 2, "--factors", 2)[0] == 0
    mutate(monkeypatch, ClosedForms, "d", " - self.M", " - 1")
    code, out, _ = run("verify", "--size", 2, "--factors", 2)
    assert code == 1
    assert "closed form of d: refuted" in out


def test_the_induction_covers_every_neighbourhood():
    report = si.prove_lax_equations()
    assert len({verdict.name for verdict in report if verdict.status == "proved"}) == 3 * 2 * 3 + 3


def section_2_superscripts(shift):
    # q̂_n^(k) = f_n^(k+n−1) is §2's definition; §4's closed form has superscripts one lower.
    return lambda o, t, n, k: (o.f(n, k + n - 1), t.q_hat(n, k - shift))


def functional_as_matrix_entry(factor):
    def claim(o, t, n, k):
        T = o.pencil.evolve(k).transform().A
        return t.functional(x**n, k), factor(t, k) * (T**n)[0, 0]

    return claim


def determinant_entry(sign):
    def claim(o, t, n, k):
        s = k - o.eta[n] * o.M
        rows = sympy.Matrix(n + 1, n + 1, lambda i, j: t.moment(s + i * o.M + j) if i < n else x**j)
        if n > 1:
            rows[1, 1] = t.moment(k + sign * (1 - o.eta[n]) * o.M + 1)
        return o.p(n, k, x), rows.det("laplace") / t(n, s)

    return claim


def sum_over_roots_of_unity(last):
    def claim(o, t, n, k):  # M = 2, so the roots of unity are ±1
        P, w = o.pencil.evolve(k), sympy.symbols("w:3")
        L, R1, _ = P.factors

        def combined(top):
            return sympy.Matrix(
                [sum(w[v] * t.p(m, k, (-1) ** v * x) for v in range(top + 1)) for m in range(o.N)]
            )

        def end(j):
            return x**j * sum(
                w[v] * (-1) ** (v * j) * t.p(o.N, k + j, (-1) ** v * x) for v in (0, 1)
            )

        lhs = P.A * combined(1) + (L * R1)[:, -1] * end(0) + L[:, -1] * end(1)
        return lhs[n], (x**2 * P.B * combined(last))[n]

    return claim


def value_at(point):
    def claim(o, t, n, k):
        s = k - o.eta[n] * o.M
        return o.p(n + 1, k + o.eps[n] * o.M, point), (-1) ** (n + 1) * t(n + 1, s + 1) / t(
            n + 1, s
        )

    return claim


@pytest.mark.parametrize(
    "claim, printed, corrected, size",
    [
        (section_2_superscripts, 0, 1, (3, 1, "11")),
        (functional_as_matrix_entry, lambda t, k: 1, lambda t, k: t.moment(k), (3, 1)),
        (determinant_entry, -1, 1, (3, 2)),
        (sum_over_roots_of_unity, 2, 1, (2, 2)),
        (value_at, x, 0, (3, 2)),
    ],
)
def test_the_papers_slips(claim, printed, corrected, size):
    assert si.prove(claim(printed), *size).status == "refuted"
    assert si.prove(claim(corrected), *size).status == "proved"
