"""Checking claims: on random numbers first, so that false ones fail at once, then on symbols."""

from __future__ import annotations

import dataclasses
import itertools
import math
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from symiso._errors import InputError, LimitError
from symiso._factors import eps_text, factors_of
from symiso._identities.catalogue import CATALOGUE
from symiso._identities.claims import Claim, Unusable, Witnesses, users_claim
from symiso._identities.verdicts import Counterexample, Report, Status, Verdict
from symiso._objects.pencil import Pencil
from symiso._progress import pulse, task, tracked
from symiso._scalars.functions import FunctionField
from symiso._scalars.values import as_list, is_sequence
from symiso._settings import check_limit, configure, settings, whole_number
from symiso._toda.plans import check_growth, reshaping

TIMES = (0, 1)
SMALL, LARGE = 9, 10_000  # random entries are integers up to these sizes
SAMPLES = 3  # large random pencils for one shape; shapes that are many get one each
SMALL_PENCIL_SHARE, LARGE_PENCIL_SHARE = 50_000, 100  # small is up to N = 5, by default
SEARCH = 60  # random pencils tried in looking for a small counterexample


@dataclasses.dataclass
class _Count:
    checked: int = 0
    out_of_range: int = 0
    undefined: int = 0


@dataclasses.dataclass
class _Trial:
    """One claim, and what has been found out about it so far."""

    claim: Claim
    times: Sequence[int]
    exact: _Count = dataclasses.field(default_factory=_Count)
    sampled: _Count = dataclasses.field(default_factory=_Count)
    samples: int = 0
    counterexample: Counterexample | None = None
    last_skip: str = "it has no sites at this size"
    only_sampled: str = ""  # why symbols were given up
    unusable: str = ""

    def is_open(self, pencil: Pencil) -> bool:
        settled = self.counterexample or self.unusable
        return not settled and self.claim.applies(factors_of(pencil))

    def check(self, witnesses: Witnesses, count: _Count) -> Counterexample | None:
        """The first place where the claim fails on this pencil."""
        pencil = witnesses.pencil
        for k in (0,) if self.claim.timeless else self.times:
            for n in self.claim.sites(pencil.N):
                pulse()
                try:
                    sides = self.claim.difference(witnesses, n, k)
                except IndexError as error:
                    count.out_of_range, self.last_skip = count.out_of_range + 1, str(error)
                except ZeroDivisionError as error:
                    count.undefined += 1
                    self.last_skip = str(error).partition(". ")[0] or "it divides by zero"
                except Unusable as reason:
                    self.unusable = str(reason)
                    return None
                else:
                    count.checked += 1
                    if sides is not None:
                        return Counterexample(pencil, n, k, *sides)
        return None

    def sample(self, witnesses: Witnesses) -> None:
        before = self.sampled.checked
        self.counterexample = self.check(witnesses, self.sampled)
        self.samples += self.sampled.checked > before

    def search(self, pencil: Pencil, rng: random.Random) -> Counterexample | None:
        """A counterexample among small values for the symbols, or else larger ones."""
        sizes = [SMALL] * (SEARCH * 2 // 3) + [LARGE] * (SEARCH // 3) * (not self.counterexample)
        for size in sizes:
            for witnesses in _random_pencils(pencil, rng, [(-size, size)]):
                if found := self.check(witnesses, _Count()):
                    return found
        return None

    def verdict(self, scope: str) -> Verdict:
        count = self.sampled if self.only_sampled else self.exact
        skipped = count.out_of_range + count.undefined
        places = f"{count.checked} places checked"
        for number, why in ((count.out_of_range, "out of range"), (count.undefined, "undefined")):
            places += f", {number} skipped as {why}" * bool(number)
        status: Status
        if example := self.counterexample:
            status, detail = "refuted", f"at eps = {eps_text(example.eps) or '()'}"
            detail += f", n = {example.n}, k = {example.k}"
        elif self.unusable:
            status, detail = "undecided", f"because {self.unusable}"
        elif not count.checked:
            status, detail = "undecided", f"because no place could be checked: {self.last_skip}"
        elif self.only_sampled:
            status = "sampled"
            detail = f"on {self.samples} seeded random pencils, for {scope} ({places}); "
            detail += self.only_sampled
        else:
            status, detail = "proved", f"for {scope} ({places})"
        claim, samples = self.claim, self.samples * (status == "sampled")
        facts = (count.checked, skipped, samples, claim.section, claim.statement)
        return Verdict(claim.name, status, detail, example, *facts)


def _random_pencils(
    pencil: Pencil, rng: random.Random, ranges: Iterable[tuple[int, int]]
) -> Iterator[Witnesses]:
    """`pencil` with a non-zero integer for each symbol, once for each of `ranges`."""
    field = factors_of(pencil).field
    symbols = sorted(field.symbols, key=str)
    for low, high in ranges if symbols else ():
        if isinstance(field, FunctionField) and not field.independent:  # exp(9999) is too long
            low, high = max(low, -SMALL), min(high, SMALL)
        values = {s: rng.randint(low, high) or 1 for s in symbols}
        for s, value in values.items():  # within the symbol's assumptions
            if s.is_nonnegative or s.is_nonpositive:
                values[s] = abs(value) * (1 if s.is_nonnegative else -1)
        try:
            yield Witnesses(pencil.subs(values))
        except (ZeroDivisionError, InputError):  # an entry has a pole there, or is too large
            continue


def _term_limit(pencil: Pencil) -> int:
    """The whole of `max_terms` for a pencil whose transform is small. On a larger one, most
    claims would take minutes to reach that limit, so they get a share and give up early."""
    factors, reduced = factors_of(pencil), max(settings.max_terms // LARGE_PENCIL_SHARE, 1)
    try:
        with configure(max_terms=max(settings.max_terms // SMALL_PENCIL_SHARE, 1)):
            check_growth(reshaping(factors.eps, (0,) * len(factors.eps), factors.M), factors)
    except LimitError:
        return reduced
    return settings.max_terms


def _check_exactly(trial: _Trial, witnesses: Witnesses, max_terms: int, rng: random.Random) -> None:
    symbolic = bool(factors_of(witnesses.pencil).field.symbols)
    try:
        with configure(max_terms=max_terms):
            failure = trial.check(witnesses, trial.exact)
    except LimitError:
        if not symbolic:
            raise
        trial.only_sampled = "it is too large for symbols within the limit max_terms"
    except TypeError as error:
        if not trial.sampled.checked:
            raise
        trial.only_sampled = f"it does not run on symbols ({str(error).partition(':')[0]})"
    else:
        if failure and symbolic:
            trial.counterexample = trial.search(witnesses.pencil, rng)
            trial.unusable = "its sides differ on symbols, yet on none of the numbers tried"
        elif failure:
            trial.counterexample = failure


def _sampled_round(
    trials: list[_Trial], pencil: Pencil, ranges: list[tuple[int, int]], rng: random.Random
) -> None:
    for witnesses in _random_pencils(pencil, rng, ranges):
        for trial in (trial for trial in trials if trial.is_open(pencil)):
            trial.sample(witnesses)
            if trial.counterexample and _is_large(witnesses.pencil):
                trial.counterexample = trial.search(pencil, rng) or trial.counterexample


def _exact_round(trials: list[_Trial], pencil: Pencil, rng: random.Random) -> None:
    if pending := [trial for trial in trials if trial.is_open(pencil) and not trial.only_sampled]:
        witnesses, max_terms = Witnesses(pencil), _term_limit(pencil)
        for trial in pending:
            _check_exactly(trial, witnesses, max_terms, rng)


def _run(
    claims: Sequence[Claim], pencils: Sequence[Pencil], times: Sequence[int], scope: str
) -> list[Verdict]:
    rng = random.Random(0)
    trials = [_Trial(claim, times) for claim in claims]
    ranges = [(1, SMALL)] + [(-LARGE, LARGE)] * math.ceil(SAMPLES / len(pencils))
    rounds = [(exactly, pencil) for exactly in (False, True) for pencil in pencils]
    with tracked(rounds, "checking") as remaining:
        for exactly, pencil in remaining:
            if not any(trial.is_open(pencil) for trial in trials):
                continue
            if exactly:
                _exact_round(trials, pencil, rng)
            else:
                _sampled_round(trials, pencil, ranges, rng)
    return [trial.verdict(scope) for trial in trials]


def _is_large(pencil: Pencil) -> bool:
    return any(abs(x) > SMALL for row in (*pencil.q, pencil.e) for x in row if x.is_Integer)


def _read_times(k: Any) -> tuple[list[int], str]:
    given = as_list(k, "k") if is_sequence(k) else [k]
    times = sorted({whole_number(time, "k", limit="max_time") for time in given})
    if not times:
        raise InputError("k is empty; give one time or several, such as range(3)")
    if len(times) > 3 and times[-1] - times[0] == len(times) - 1:
        return times, f"k = {times[0]}, ..., {times[-1]}"
    return times, "k = " + ", ".join(map(str, times))


def _generic(N: int, M: int, eps: Any) -> tuple[list[Pencil], str]:
    """The symbolic pencils of every shape, or of one, and those words."""
    first = Pencil.symbolic(N, M, eps)
    scope = f"N = {first.N}, M = {first.M}, "
    if eps is not None:
        return [first], scope + f"eps = {eps_text(first.eps) or '()'}"
    check_limit("max_size", 2 ** (first.N - 1), f"eps is not given, and has 2^{first.N - 1} values")
    shapes = itertools.product((1, 0), repeat=first.N - 1)
    factors = factors_of(first)
    pencils = [Pencil._of(dataclasses.replace(factors, eps=s)) for s in shapes]
    return pencils, scope + "every eps"


def _applicable(pencils: Sequence[Pencil]) -> list[Claim]:
    return [
        claim
        for claim in CATALOGUE
        if claim.sites(pencils[0].N) and any(claim.applies(factors_of(P)) for P in pencils)
    ]


def prove(
    claim: Callable[..., Any],
    N: int = 4,
    M: int = 1,
    eps: Any = None,
    *,
    k: Any = TIMES,
    name: str | None = None,
) -> Verdict:
    """Test `claim(o, t, n, k) -> (lhs, rhs)` on the Orbit and the Tau of generic pencils.

    >>> prove(lambda o, t, n, k: (o.q_hat(n, k), t.q_hat(n, k)), N=3)
    claim: proved for N = 3, M = 1, every eps, k = 0, 1 (24 places checked)
    >>> prove(lambda o, t, n, k: (o.f(n, k), o.q(n, k)), N=3).status
    'refuted'

    It covers every ε unless one is given, the sites 0 ≤ n < N, and the times in `k`. Places
    where the claim indexes out of range are skipped, and counted. The sides are exact values
    or sympy expressions, or lists or matrices of them.
    """
    checked = users_claim(claim, name)
    (pencils, shapes), (times, when) = _generic(N, M, eps), _read_times(k)
    return _run([checked], pencils, times, f"{shapes}, {when}")[0]


def prove_catalogue(N: int = 4, M: int = 1, eps: Any = None, *, k: Any = 0) -> Report:
    """Every identity of the paper, as `prove` would test it.

    >>> {verdict.status for verdict in prove_catalogue(N=2, M=2)}
    {'proved'}

    One time is enough, since the pencil at any other time is a special case of the generic one.
    """
    (pencils, shapes), (times, when) = _generic(N, M, eps), _read_times(k)
    scope = f"{shapes}, {when}"
    return Report(f"Identities for {scope}", _run(_applicable(pencils), pencils, times, scope))


def verify(pencil: Pencil, *, k: Any = TIMES) -> Report:
    """Check, exactly, each identity of the paper that applies to this pencil.

    >>> report = verify(Pencil(q=[1, 2, 3], e=[4, 5]))
    >>> report.ok, report["isospectrality"].status
    (True, 'proved')

    Here "proved" means for this pencil, at the times in `k`. Floats are taken at their exact
    binary values. An identity that divides by zero at every place is "undecided".
    """
    exact = factors_of(pencil).exact()
    pencils, (times, when) = [Pencil._of(exact)], _read_times(k)
    with task("checking"):
        verdicts = _run(_applicable(pencils), pencils, times, f"this pencil, {when}")
    return Report(f"Identities for this pencil (N = {exact.N}, M = {exact.M}), {when}", verdicts)
