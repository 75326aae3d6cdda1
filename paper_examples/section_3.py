"""§3.3: Algorithm 2 takes a tridiagonal–bidiagonal pencil to a tridiagonal matrix."""

import sympy

import symiso as si

o = si.elementary_toda(q=[1, 2, 3, 4, 5, 6], e=[7, 8, 9, 10, 11], eps=[1, 1, 1, 0, 0])
eta = o.eta

for n in range(o.N):
    print(f"q_hat_{n}^(0) = f_{n}^({eta[n]}) =", o.f(n, eta[n]))
for n in range(o.N - 1):
    print(f"e_hat_{n}^(0) = e_{n}^({eta[n + 1]}) =", o.e(n, eta[n + 1]))

T = o.pencil.transform()
print("\nT_hat^(0) = L_hat^(0) R_hat^(0) =")
print(T.A.table(sympy.StrPrinter()))
print("\neigenvalues:", *T.eigenvalues())
