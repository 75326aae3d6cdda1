"""§4.3: Algorithm 3 takes a Hessenberg–bidiagonal pencil to a Hessenberg matrix."""

import sympy

import symiso as si

q = [[1, 2, 3, 4, 5, 6], [2, 3, 4, 5, 6, 7], [3, 4, 5, 6, 7, 8]]  # q^(0), q^(1), q^(2)
o = si.hungry_toda(q, e=[7, 8, 9, 10, 11], eps=[1, 1, 1, 0, 0])
eta, M = o.eta, o.M

for k in range(M):
    for n in range(o.N):
        print(f"q_hat_{n}^({k}) = f_{n}^({k + eta[n] * M}) =", o.f(n, k + eta[n] * M))
for n in range(o.N - 1):
    print(f"e_hat_{n}^(0) = e_{n}^({eta[n + 1] * M}) =", o.e(n, eta[n + 1] * M))

H = o.pencil.transform()
print("\nH_hat^(0) = L_hat^(0) R_hat^(2) R_hat^(1) R_hat^(0) =")
print(H.A.table(sympy.StrPrinter()))
print("\neigenvalues:", *H.eigenvalues())
