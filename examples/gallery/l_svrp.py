"""L-SVRP and Theorem 3 of Sadiev, Condat and Richtárik, arXiv 2405.14255."""
import proxcheck as pc


@pc.method(vectors=["w"])
def l_svrp(s, A, draw, gamma, p):
    i = draw.index()
    s.x = A[i].resolvent(gamma, s.x + gamma * (A[i](s.w) - A.mean(s.w)))
    if draw.coin(p):
        s.w = s.x


def bound(s, c, weight):
    near = 1 / (1 + c.gamma * c.mu)
    return pc.Bound(s.x.distance2() + weight * s.w.distance2(),
                    pc.max(near, 1 - c.p + c.gamma * c.delta2 * c.p * near / c.mu))


theorem = pc.theorem(l_svrp)(lambda s, c: bound(s, c, c.gamma * c.mu / c.p))
slip = pc.theorem(l_svrp)(lambda s, c: bound(s, c, c.gamma * c.mu))  # the weight has lost its 1/p
