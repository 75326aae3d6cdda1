"""What users would write without symiso: the paper's algorithms, line by line, on any type."""


def same(x):
    return x


def algorithm_1(q, e, tidy=same):
    """Returns q-hat (as one row) and e-hat. `tidy` is applied to each new value."""
    N, q_hat, e_hat = len(q), [], []
    for k in range(N):
        f = [tidy(q[n] + e[n]) for n in range(N - 1)] + [q[-1]]
        q = [f[0]] + [tidy(q[n - 1] * f[n] / f[n - 1]) for n in range(1, N)]
        e = [tidy(e[n] * f[n + 1] / f[n]) for n in range(N - 1)]
        q_hat.append(f[k])
        e_hat += e[k : k + 1]
    return [q_hat], e_hat


def algorithm_3(rows, e, eps):
    """Returns the rows of q-hat, and e-hat. Algorithm 2 is the case of one row."""
    rows, N, M = list(rows), len(e) + 1, len(rows)
    eps, eta = [*eps, 0], [sum(eps[:n]) for n in range(N)]
    q_hat, e_hat = [[None] * N for _ in rows], list(e)
    for k in range((eta[-1] + 1) * M):
        q, new_q, new_e = rows[k % M], [], []
        f = [q[n] + e[n] if eps[n] else q[n] for n in range(N)]
        for n in range(N):
            if n == 0:
                d = f[0]
            elif eps[n - 1]:
                d = q[n - 1] * f[n] / f[n - 1]
            else:
                d = d * f[n] / new_q[n - 1]
            new_q.append(d if eps[n] or n == N - 1 else d + e[n])
            if n < N - 1:
                below = new_q[n] + new_e[n - 1] if eps[n] and n else new_q[n]
                new_e.append(e[n] * f[n + 1] / below)
                if eta[n + 1] * M == k + 1:
                    e_hat[n] = new_e[n]
            if eta[n] == k // M:
                q_hat[k % M][n] = f[n]
        rows[k % M], e = new_q, new_e
    return q_hat, e_hat
