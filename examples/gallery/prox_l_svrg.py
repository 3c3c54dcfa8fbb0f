"""Loopless SVRG, with a regulariser added. Kovalev, Horváth and Richtárik, arXiv 1901.08689."""

import proxcheck as pc


@pc.method(vectors=["w"])
def prox_l_svrg(s, A, draw, gamma, p):
    F, R = A.split()
    i = draw.index()
    estimate = F[i](s.x) - F[i](s.w) + F.mean(s.w)
    if draw.coin(p):
        s.w = s.x
    s.x = R.resolvent(gamma, s.x - gamma * estimate)
