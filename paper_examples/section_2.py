"""§2.3: Algorithm 1 takes a bidiagonal pencil (R, L) to a tridiagonal matrix."""

import sympy

import symiso as si

o = si.relativistic_toda(q=[1, 2, 3, 4, 5], e=[6, 7, 8, 9])

# §2 writes q̂^(1) and ê^(1) for what §3, §4 and symiso call q̂^(0) and ê^(0).
for n in range(o.N):
    print(f"q_hat_{n}^(1) = f_{n}^({n}) =", o.f(n, n))
for n in range(o.N - 1):
    print(f"e_hat_{n}^(1) = e_{n}^({n + 1}) =", o.e(n, n + 1))

T = o.pencil.transform()
print("\nT_hat^(1) = L_hat^(1) R_hat^(1) =")
print(T.A.table(sympy.StrPrinter()))
print("\neigenvalues:", *T.eigenvalues())
