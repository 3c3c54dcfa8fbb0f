"""SPPM whose resolvent errs by at most ε, by Young's inequality. arXiv 2209.02257 has more."""
import proxcheck as pc


@pc.method
def inexact_sppm(s, A, draw, gamma, epsilon):
    s.x = A[draw.index()].resolvent(gamma, s.x, error=epsilon)


def bound(s, c, t, cost):
    factor = (1 + t) / (1 + c.gamma * c.mu)**2
    return pc.Bound(s.x.distance2(), factor, factor * c.gamma**2 * c.sigma2 + cost * c.epsilon**2)


theorem = pc.theorem(inexact_sppm)(lambda s, c, t: bound(s, c, t, 1 + 1 / t))
slip = pc.theorem(inexact_sppm)(lambda s, c, t: bound(s, c, t, 1 + 1 / (1 + t)))  # too cheap
