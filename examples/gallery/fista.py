"""FISTA. Beck and Teboulle, SIAM J. Imaging Sciences 2(1), 2009."""

import proxcheck as pc


@pc.method(vectors=["y"], numbers={"t": 1})
def fista(s, A, draw, gamma):
    F, R = A.split()
    x = R.resolvent(gamma, s.y - gamma * F.mean(s.y))
    t = (1 + pc.sqrt(1 + 4 * s.t**2)) / 2
    s.x, s.y, s.t = x, x + (s.t - 1) / t * (x - s.x), t
