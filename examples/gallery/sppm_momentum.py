"""Stochastic proximal point with momentum. Kim, Toulis and Kyrillidis, arXiv 2111.06171."""

import proxcheck as pc


@pc.method(vectors=["before"])
def sppm_momentum(s, A, draw, gamma, beta):
    i = draw.index()
    s.before, s.x = s.x, A[i].resolvent(gamma, s.x + beta * (s.x - s.before))
