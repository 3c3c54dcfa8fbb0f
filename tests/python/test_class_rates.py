"""Published tight rates, for methods that are written here."""
import subprocess
import sys
from fractions import Fraction as F

import proxcheck as pc
import pytest

TINY = F(1, 10**30)


@pc.method(vectors=["z"])
def douglas_rachford(s, A, draw, gamma):
    s.x = A[0].resolvent(gamma, s.z)
    s.z = s.z + A[1].resolvent(gamma, 2 * s.x - s.z) - s.x


@pc.method()
def forward(s, A, draw, gamma):
    s.x = s.x - gamma * A[draw.index()](s.x)


@pc.method(tables=["w"])
def proximal_saga(s, A, draw, gamma):
    smooth, R = A.split()
    i = draw.index()
    move = smooth[i](s.x) - smooth[i](s.w[i]) + smooth.mean(s.w)
    s.w[i] = s.x
    s.x = R.resolvent(gamma, s.x - gamma * move)


def stands_alone(**question):
    result = pc.worst_case(**question, certificate="proof.json")
    result.require()
    pc.recheck("proof.json").require()
    pc.worst_case(**question, certificate="proof.py")
    subprocess.run([sys.executable, "proof.py"], check=True)
    return result.json


@pytest.mark.parametrize("gamma, classes, factor", [
    # Giselsson and Boyd, arXiv 1410.8479: max(1/(1 + γμ), γL/(1 + γL))².
    ("3", ["0:mu=0.1,lipschitz=1,convex", "1:convex"], F(100, 169)),
    ("2", ["0:mu=1,lipschitz=4,convex", "1:convex"], F(64, 81)),
    # Ryu, Taylor, Bergeling and Giselsson, arXiv 1812.00146, Theorem 4.1: two of its cases.
    ("1", ["0:cocoercive=1", "1:mu=1"], F(1, 3)),
    ("1", ["0:cocoercive=3", "1:mu=3"], F(9, 64))])
def test_douglas_rachford_has_its_published_rates(gamma, classes, factor):
    @pc.theorem(douglas_rachford)
    def contraction(s, c):
        return pc.Bound(s.z.distance2(), factor=factor)

    result = stands_alone(theorem=contraction, gamma=gamma, operator=classes)
    assert F(result["proven_factor"]) == factor
    searched = pc.worst_case(method=douglas_rachford, gamma=gamma, operator=classes).json["rate"]
    assert F(searched["lower"]) <= factor and F(searched["upper"]) <= factor + F(1, 10**5)


def test_the_proximal_point_method_has_its_published_rate():
    result = pc.worst_case(method="sppm", n=1, mu=2, gamma="3/7")
    assert result.json["rate"]["exact"] == "49/169"


def test_a_rotation_with_an_irrational_angle_attains_the_forward_steps_factor():
    factor = 1 - 2 * F(1, 5) + F(4, 25)
    asked = dict(method=forward, mu=1, lipschitz=2, gamma="1/5")
    assert stands_alone(**asked, factor=factor)["noise_left_out"]
    assert pc.worst_case(**asked, factor=factor - TINY).verdict == "violated"


def test_a_noise_term_that_is_too_small_is_refuted():
    @pc.method()
    def sppm(s, A, draw, gamma):
        s.x = A[draw.index()].resolvent(gamma, s.x)

    for share, verdict in ((1, "holds"), (F(99, 100), "violated"), (0, "violated")):
        @pc.theorem(sppm)
        def theorem1(s, c):
            near = 1 / (1 + c.gamma * c.mu)**2
            return pc.Bound(s.x.distance2(), factor=near, plus=share * near * c.gamma**2 * c.sigma2)

        assert pc.worst_case(theorem=theorem1, mu=1, gamma=1).verdict == verdict


def test_an_inexact_resolvent_costs_what_youngs_inequality_says():
    @pc.method()
    def inexact(s, A, draw, gamma):
        s.x = A[draw.index()].resolvent(gamma, s.x, error="1/10")

    # With t = 1/2 the factor is (1 + t)/4, and the term is (1 + 1/t)/100.
    for plus, is_true in ((F(3, 100), True), (F(3, 100) - TINY, False)):
        theorem = pc.theorem(inexact)(lambda s, c: pc.Bound(s.x.distance2(), F(3, 8), plus))
        result = pc.worst_case(theorem=theorem, mu=1, sigma2=0, gamma=1)
        assert (result.verdict == "holds") == is_true


def test_a_regulariser_and_a_table():
    result = stands_alone(method=proximal_saga, mu=1, lipschitz=10, convex=True, n=5, gamma="1/40")
    # Defazio, Bach and Lacoste-Julien prove 1 − γμ for γ ≤ 1/(2(μn + L)).
    assert F(result["rate"]["lower"]) <= F(result["rate"]["upper"]) <= 1 - F(1, 40)


def test_a_method_that_leaves_the_solution_gets_no_rate():
    @pc.method()
    def decaying(s, A, draw, gamma):
        s.x = A[draw.index()].resolvent(gamma, s.x / 2)

    result = pc.worst_case(method=decaying, mu=1, gamma=1)
    assert result.verdict == "not-applicable" and "does not rest" in result.json["reason"]
