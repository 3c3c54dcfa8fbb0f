"""SAGA with a regulariser. Defazio, Bach and Lacoste-Julien, arXiv 1407.0202."""

import proxcheck as pc


@pc.method(tables=["w"])
def prox_saga(s, A, draw, gamma):
    F, R = A.split()
    i = draw.index()
    estimate = F[i](s.x) - F[i](s.w[i]) + F.mean(s.w)
    s.w[i] = s.x
    s.x = R.resolvent(gamma, s.x - gamma * estimate)
