"""SPPM-OC and Theorem 2 of Sadiev, Condat and Richtárik, arXiv 2405.14255."""
import proxcheck as pc


@pc.method
def sppm_oc(s, A, draw, gamma):
    i = draw.index()
    s.x = A[i].resolvent(gamma, s.x + gamma * (A[i](s.x) - A.mean(s.x)))


@pc.theorem(sppm_oc)
def theorem(s, c):
    return pc.Bound(s.x.distance2(), (1 + c.gamma**2 * c.delta2) / (1 + c.gamma * c.mu)**2)


@pc.theorem(sppm_oc)
def slip(s, c):  # δ where δ² is due
    spread = c.gamma**2 * pc.sqrt(c.delta2)
    return pc.Bound(s.x.distance2(), (1 + spread) / (1 + c.gamma * c.mu)**2)
