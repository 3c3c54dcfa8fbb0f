"""SPPM with importance sampling: Richtárik, Sadiev and Demidovich, arXiv 2405.15941."""
import proxcheck as pc


@pc.method
def importance_sppm(s, A, draw, gamma, q):
    i = draw.index(q)
    s.x = A[i].resolvent(gamma / (A.n * q[i]), s.x)


def bound(s, c, mu):
    factor = 1 / (1 + c.gamma * mu)**2
    noise = pc.mean(c.sigma2[c.i] / (c.n * c.q[c.i]))
    return pc.Bound(s.x.distance2(), factor, plus=factor * c.gamma**2 * noise)


@pc.theorem(importance_sppm)
def theorem(s, c):
    return bound(s, c, pc.min(c.mu[c.i] / (c.n * c.q[c.i])))


@pc.theorem(importance_sppm)
def slip(s, c):  # the mean, where the least is due
    return bound(s, c, pc.mean(c.mu[c.i] / (c.n * c.q[c.i])))
