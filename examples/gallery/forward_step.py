"""The stochastic forward step with no noise at x*. Classical: expand the square."""
import proxcheck as pc


@pc.method
def forward(s, A, draw, gamma):
    s.x = s.x - gamma * A[draw.index()](s.x)


@pc.theorem(forward)
def theorem(s, c):
    factor = 1 - 2 * c.gamma * c.mu + c.gamma**2 * c.lipschitz**2
    return pc.Bound(s.x.distance2(), factor, given=c.sigma2 == 0)


@pc.theorem(forward)
def slip(s, c):  # true of gradients, and not of rotations
    given = [c.sigma2 == 0, c.gamma <= 1 / c.lipschitz]
    return pc.Bound(s.x.distance2(), (1 - c.gamma * c.mu)**2, given=given)
