"""Point-SAGA and Theorem 4 of Sadiev, Condat and Richtárik, arXiv 2405.14255."""
import proxcheck as pc


@pc.method(tables=["w"])
def point_saga(s, A, draw, gamma):
    i = draw.index()
    s.x = s.w[i] = A[i].resolvent(gamma, s.x + gamma * (A[i](s.w[i]) - A.mean(s.w)))


def bound(s, c, similarity):
    near = 1 / (1 + c.gamma * c.mu)
    return pc.Bound(s.x.distance2() + c.gamma * c.mu * s.w.distance2(),
                    pc.max(near, 1 - 1 / c.n + c.gamma * similarity * near / (c.n * c.mu)))


theorem = pc.theorem(point_saga)(lambda s, c: bound(s, c, c.delta_tilde2))
slip = pc.theorem(point_saga)(lambda s, c: bound(s, c, c.delta2))  # Assumption 2 is too weak
