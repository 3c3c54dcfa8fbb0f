"""SPPM with the step 2/(μ(k+2)), by Theorem 1 of arXiv 2405.14255 at each step."""
from fractions import Fraction

import proxcheck as pc


@pc.method
def decreasing_sppm(s, A, draw, mu):
    s.x = A[draw.index()].resolvent(2 / (mu * (s.k + 2)), s.x)


def bound(s, c, constant):
    start = c.V0 * (6 / ((c.k + 2) * (c.k + 3)))**2
    return pc.AtStep(s.x.distance2(), start + constant * c.sigma2 / (c.mu**2 * (c.k + 2)))


theorem = pc.theorem(decreasing_sppm)(lambda s, c: bound(s, c, Fraction(4, 3)))
slip = pc.theorem(decreasing_sppm)(lambda s, c: bound(s, c, Fraction("1.3")))  # fails from k = 19
