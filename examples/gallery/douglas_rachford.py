"""Douglas-Rachford splitting for two operators. Lions and Mercier, SIAM J. Numer. Anal. 16, 1979.

The log shows x. The judge follows y, which starts at x0.
"""

import proxcheck as pc


@pc.method(vectors=["y"])
def douglas_rachford(s, A, draw, gamma, eta=1):
    s.x = A[1].resolvent(gamma, s.y)
    s.y = s.y + eta * (A[0].resolvent(gamma, 2 * s.x - s.y) - s.x)
