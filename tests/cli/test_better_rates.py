"""The bounds on L-SVRP and Point-SAGA that improve on the paper's, as `analyze` offers them."""
import math
from fractions import Fraction as F

import pytest


def advice(proxcheck, *arguments):
    rows = proxcheck.json("analyze", *arguments)["advice"]
    return {row["theorem_id"]: row for row in reversed(rows)}


def number(quantity):
    return F(quantity["exact"])


def test_l_svrp_keeps_its_best_step_and_doubles_its_range(proxcheck):
    rows = advice(proxcheck, "builtin:rotations")  # mu = 1, delta^2 = 100
    paper, better = rows["thm3"], rows["better-l-svrp"]
    assert (better["best_step"], better["rate"]) == (paper["best_step"], paper["rate"])
    assert (number(paper["step_limit"]), number(better["step_limit"])) == (F(1, 99), F(2, 99))


def test_point_saga_gets_a_longer_step_and_best_stays_the_papers(proxcheck):
    rows = advice(proxcheck, "builtin:rotations")  # n = 2, delta-tilde^2 = 101
    gamma = (math.sqrt(809) - 1) / 404  # solves 202 gamma^2 + gamma = 1
    assert number(rows["better-point-saga"]["best_step"]) == pytest.approx(gamma, rel=1e-6)
    assert number(rows["better-point-saga"]["rate"]) == pytest.approx(1 / (1 + gamma), rel=1e-11)
    used = proxcheck.json("certify", "builtin:rotations", "--method", "point-saga")
    assert F(used["gamma"]) == number(rows["thm4"]["best_step"]) == F(1, 102)


def test_gradients_get_the_step_of_the_smooth_convex_bound(proxcheck):
    row = advice(proxcheck, "builtin:diagonal")["convex-point-saga"]  # n = 2, mu = 1, L = 3
    gamma = (math.sqrt(105) - 3) / 24  # solves gamma^2 + gamma/4 = 1/6
    assert number(row["best_step"]) == pytest.approx(gamma, rel=1e-5)
    assert number(row["rate"]) == pytest.approx(1 / (1 + 1.5 * gamma), rel=1e-5)


@pytest.mark.parametrize("stated", [[], ["--delta-tilde2", 20]])
def test_point_sagas_bound_is_not_offered_where_the_elements_are_not_unique(proxcheck, stated):
    rows = advice(proxcheck, "builtin:paper-example-strong", *stated)
    assert rows["thm4"]["rate"] and rows["better-point-saga"]["rate"] is None
    assert "kink" in rows["better-point-saga"]["note"]


def test_verify_leaves_them_out_on_a_problem_unless_asked(proxcheck):
    def checked(*flags):
        result = proxcheck.json("verify", "builtin:diagonal", "--cases", 1, *flags)
        return {claim["id"] for claim in result["claims"] if claim["id"].startswith("better")}
    assert checked("--method", "point-saga") == set()
    assert "better-point-saga.certificate" in checked("--claim", "better")
