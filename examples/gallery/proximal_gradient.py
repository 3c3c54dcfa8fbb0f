"""Proximal gradient, or ISTA. Beck and Teboulle, SIAM J. Imaging Sciences 2(1), 2009."""

import proxcheck as pc


@pc.method
def proximal_gradient(s, A, draw, gamma):
    F, R = A.split()
    s.x = R.resolvent(gamma, s.x - gamma * F.mean(s.x))
