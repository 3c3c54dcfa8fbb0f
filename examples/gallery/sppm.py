"""SPPM and Theorem 1 of Sadiev, Condat and Richtárik, arXiv 2405.14255."""
import proxcheck as pc


@pc.method
def sppm(s, A, draw, gamma):
    s.x = A[draw.index()].resolvent(gamma, s.x)


@pc.theorem(sppm)
def theorem(s, c):
    factor = 1 / (1 + c.gamma * c.mu)**2
    return pc.Bound(s.x.distance2(), factor, plus=factor * c.gamma**2 * c.sigma2)


@pc.theorem(sppm)
def slip(s, c):  # the noise shrinks once too often
    near = 1 / (1 + c.gamma * c.mu)
    return pc.Bound(s.x.distance2(), near**2, plus=near**3 * c.gamma**2 * c.sigma2)
