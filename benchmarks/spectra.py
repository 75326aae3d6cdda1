"""Eigenvalues: speed and accuracy."""

import random

import mpmath
import numpy
import scipy.linalg
from harness import agree, faster, timed

import symiso as si


def dense(q, e):
    return numpy.diag(q) + numpy.eye(len(q), k=1), numpy.eye(len(q)) - numpy.diag(e, -1)


def _mpmath_eigenvalues(P):
    with mpmath.workdps(50):
        X = mpmath.matrix(P.B.tolist()) ** -1 * mpmath.matrix(P.A.tolist())
        return sorted(mpmath.eig(X, right=False), key=mpmath.re)


def _floats(q, e):
    return si.Pencil(q, e).eigenvalues()


def speed():
    # With e = 41…79 the peer has no correct digit at this precision, so e is kept small.
    work, args = "eigenvalues, N = 40, 50 digits, q = 1…40, e = 1", (range(1, 41), [1] * 39)
    mine, a = timed(lambda: si.Pencil(*args).eigenvalues(50))
    theirs, b = timed(_mpmath_eigenvalues, si.Pencil(*args))
    with mpmath.workdps(50):
        agree(all(abs(x / y - 1) < 1e-30 for x, y in zip(a, b)), work)
    yield faster(work, mine, "`mpmath.eig`", theirs, 50)
    rng = random.Random(4)
    cases = {
        "q = 1…1000": (numpy.arange(1.0, 1001), numpy.arange(1001.0, 2000)),
        "random": [[rng.uniform(1, 2) for _ in range(count)] for count in (1000, 999)],
    }
    for name, (q, e) in cases.items():
        work = f"float64 eigenvalues, N = 1000, {name}"
        A, B = dense(q, e)
        mine, a = timed(_floats, q, e)
        theirs, _ = timed(lambda A=A, B=B: scipy.linalg.eig(A, B, right=False))
        # The peer is too far out to compare with, so use the trace and the determinant.
        trace = abs(sum(a) / (sum(q) + sum(e)) - 1) < 1e-13
        agree(trace and abs(numpy.log(q).sum() - sum(float(mpmath.log(x)) for x in a)) < 1e-9, work)
        yield faster(work, mine, "`scipy.linalg.eig`, values only", theirs, 4)


def accuracy():
    rng, N = random.Random(5), 100
    cases = {
        "uniform: q = e = 1": ([1.0] * N, [1.0] * (N - 1)),
        "q = 1…100, e = 101…199": [
            list(map(float, row)) for row in (range(1, 101), range(101, 200))
        ],
        "graded: q_n = e_n = 0.7ⁿ": [[0.7**n for n in range(count)] for count in (N, N - 1)],
        "random, over four decades": [
            [10 ** rng.uniform(-2, 2) for _ in range(n)] for n in (N, N - 1)
        ],
    }
    for name, (q, e) in cases.items():
        truth = si.Pencil(q, e).eigenvalues(40)
        theirs = numpy.sort_complex(scipy.linalg.eig(*dense(q, e), right=False))
        with mpmath.workdps(40):
            errors = [
                max(abs(x / y - 1) for x, y in zip(found, truth))
                for found in (_floats(q, e), theirs.tolist())
            ]
        yield name, *(f"{float(x):.0e}" for x in errors), str(numpy.count_nonzero(theirs.imag))
