"""Users' theorems: the gallery, and what `verify`, `certify` and `expect` make of them."""
import json
import re
import runpy
import shlex
import subprocess
import sys
from fractions import Fraction as F
from functools import cache
from pathlib import Path

import jsonschema
import proxcheck as pc
import pytest

ROOT = Path(__file__).resolve().parents[2]
PAPER = {"sppm": "sppm", "sppm_oc": "sppm-oc", "l_svrp": "l-svrp", "point_saga": "point-saga"}
GALLERY = [*PAPER, "importance_sampling", "minibatch_point_saga", "decreasing_step", "inexact_sppm",
           "forward_step"]


@cache
def gallery(name):
    return runpy.run_path(str(ROOT / f"examples/gallery/{name}.py"))


def exact(quantity):
    return F(quantity["exact"])


def replayed(line):
    words = [sys.executable, "-m", *shlex.split(line)]
    return subprocess.run(words, capture_output=True, text=True)


def lines(*slopes, offsets=None):
    offsets = offsets or [0] * len(slopes)
    return {"operators": [{"matrix": [[a]], "offset": [b]} for a, b in zip(slopes, offsets)]}


@pytest.mark.parametrize("name", GALLERY)
def test_each_theorem_holds_and_its_slip_is_refuted_by_a_witness_that_replays(name):
    assert len((ROOT / f"examples/gallery/{name}.py").read_text().splitlines()) <= 25
    pc.verify(theorem=gallery(name)["theorem"], cases=90).require()
    refuted = pc.verify(theorem=gallery(name)["slip"], cases=150)
    assert refuted.verdict == "violated"
    claim = next(claim for claim in refuted.json["claims"] if claim["verdict"] == "violated")
    again = replayed(claim["replay"])
    assert again.returncode == 1 and "above the bound" in again.stdout, again


@pytest.mark.parametrize("name", GALLERY)
def test_a_saved_theorem_fits_its_schemas(name):
    saved = gallery(name)["theorem"].json
    for kind, document in (("theorem", saved), ("method", saved["method"])):
        schema = json.loads((ROOT / f"schemas/{kind}.schema.json").read_text())
        jsonschema.validate(document, schema)


@pytest.mark.parametrize("name", PAPER)
def test_the_papers_theorems_give_what_the_built_in_ones_do(name):
    own, settings = gallery(name)["theorem"], {"gamma": "1/3", "p": "1/4", "x0": [3, 1]}
    for command, more, fields in (
            (pc.certify, {}, ["verdict", "factor", "sharp_factor", "mean_square_rate"]),
            (pc.certify, {"factor": "1/5"}, ["verdict"]),
            (pc.expect, {"steps": 5}, ["verdict", "factor", "steps"])):
        mine = command("builtin:diagonal", theorem=own, **settings, **more).json
        theirs = command("builtin:diagonal", method=PAPER[name], **settings, **more).json
        assert [mine[field] for field in fields] == [theirs[field] for field in fields]


def test_a_decreasing_step_has_the_expectations_that_were_derived_by_hand():
    claim = gallery("decreasing_step")["theorem"]
    found = pc.expect("builtin:tight", theorem=claim, x0=[1], steps=3)
    assert [exact(step["distance2"]) for step in found.require().json["steps"]] == [
        1, F(1, 2), F(17, 50), F(59, 225)]


def test_a_false_constant_is_refuted_at_the_step_where_it_first_fails():
    slip = gallery("decreasing_step")["slip"]
    assert "at k = 19 " in pc.verify("builtin:tight", theorem=slip, x0=[0]).text
    pc.verify("builtin:tight", theorem=gallery("decreasing_step")["theorem"], x0=[0]).require()
    assert pc.verify("builtin:tight", theorem=slip, x0=[0], steps=18).verdict == "holds"
    assert pc.expect("builtin:tight", theorem=slip, x0=[0], steps=30).json["reason"].endswith(" 19")


def test_certify_judges_the_noise_term_too():
    found = pc.certify("builtin:tight", theorem=gallery("sppm")["slip"], gamma=1)
    assert found.verdict == "violated" and replayed(found.json["replay"]).returncode == 1


@pc.method(vectors=["z"])
def douglas_rachford(s, A, draw, gamma):
    s.x = A[0].resolvent(gamma, s.z)
    s.z = s.z + A[1].resolvent(gamma, 2 * s.x - s.z) - s.x


def test_a_register_is_measured_from_its_own_fixed_point():
    # x* = 0 and a*₀ = 3, so z* = 3γ = 6. Each reflection is −1/3, so z − z* shrinks by (1 + 1/9)/2.
    claim = pc.theorem(douglas_rachford)(lambda s, c: pc.Bound(s.z.distance2(), F(25, 81)))
    problem = lines(1, 1, offsets=[3, -3])
    steps = pc.expect(problem, theorem=claim, gamma=2, x0=[15], steps=2).require().json["steps"]
    assert [exact(step["lyapunov"]) for step in steps] == [81, 25, F(625, 81)]
    pc.certify(problem, theorem=claim, gamma=2).require()
    assert pc.certify(problem, theorem=claim, gamma=2, factor="0.308").verdict == "violated"
    nonexpansive = pc.theorem(douglas_rachford)(lambda s, c: pc.Bound(s.z.distance2(), 1))
    pc.verify(theorem=nonexpansive, cases=60).require()


@pc.method(tables=["g"])
def saga(s, A, draw, gamma):
    i = draw.index()
    gradient = A[i](s.x)
    s.x, s.g[i] = s.x - gamma * (gradient - s.g[i] + s.g.mean()), gradient


def test_a_table_of_gradients_rests_at_the_elements_and_conditions_reach_their_edge():
    @pc.theorem(saga)
    def contraction(s, c):  # Gorbunov, Hanzely and Richtárik, arXiv 1905.11261
        V = s.x.distance2() + 4 * c.gamma**2 * s.g.distance2()
        return pc.Bound(V, pc.max(1 - c.gamma * c.mu, 1 - 1 / (2 * c.n)), convex=True,
                        given=c.gamma <= 1 / (6 * c.lipschitz))

    regimes = pc.verify(theorem=contraction, cases=60).require().json["claims"][0]["regimes"]
    assert regimes["edge of gamma <= 1/(6*lipschitz)"] >= 5
    outside = pc.certify(lines(1, 2), theorem=contraction, gamma="1/11")
    assert outside.verdict == "not-applicable" and "gamma <= 1/(6*lipschitz)" in outside.text


@pc.method
def proximal_gradient(s, A, draw, gamma):
    F, R = A.split()
    s.x = R.resolvent(gamma, s.x - gamma * F.mean(s.x))


@pytest.mark.parametrize("reach, verdict", [(2, "holds"), (F(201, 100), "violated")])
def test_a_condition_that_is_slightly_too_wide_is_found(reach, verdict):
    claim = pc.theorem(proximal_gradient)(lambda s, c: pc.Bound(
        s.x.distance2(), (1 - c.gamma * c.mu)**2, convex=True,
        given=c.gamma <= reach / (c.lipschitz + c.mu)))
    assert pc.verify(theorem=claim, cases=120).verdict == verdict


@pytest.mark.parametrize("keyword, factor", [("error", F(9, 16)), ("relative_error", F(25, 64))])
def test_a_claim_must_hold_for_the_worst_error(keyword, factor):
    # From 1 the resolvent is 1/2, and may be off by 1/4, or by a quarter of the 1/2 that it moved.
    inexact = pc.method(lambda s, A, draw, gamma: setattr(
        s, "x", A[0].resolvent(gamma, s.x, **{keyword: F(1, 4)})))
    for plus, verdict in ((factor, "holds"), (factor - F(1, 10**30), "violated")):
        claim = pc.theorem(inexact)(lambda s, c: pc.Bound(s.x.distance2(), 0, plus))
        found = pc.verify(lines(1), theorem=claim, gamma=1, x0=[1], claim=f"{claim.name}.step")
        assert found.verdict == verdict
    assert pc.expect(lines(1), theorem=claim, gamma=1, x0=[1], steps=1).verdict == "undecided"


def test_assumptions_that_nothing_meets_are_too_little_evidence():
    claim = pc.theorem(gallery("sppm")["sppm"])(
        lambda s, c: pc.Bound(s.x.distance2(), 0, given=c.mu < 0))
    assert pc.verify(theorem=claim, cases=3).verdict == "undecided"


def test_an_inner_product_may_be_part_of_v_unless_v_can_be_negative():
    def claim(weight):
        return pc.theorem(gallery("l_svrp")["l_svrp"])(lambda s, c: pc.Bound(
            s.x.distance2() + weight * s.x.dot(s.w) + s.w.distance2(), 10))

    first = pc.expect(lines(1, 3), theorem=claim(-1), gamma=1, x0=[2], steps=1).json["steps"][0]
    assert exact(first["lyapunov"]) == 4
    for command in (pc.verify, pc.certify):
        with pytest.raises(pc.InputError, match=r"test_own_theorems.py:\d+: .* can be negative"):
            command(lines(1, 3), theorem=claim(-3), gamma=1)


@pytest.mark.parametrize("factor, cause", [
    (lambda c: c.gama, "unknown parameter 'gama'"),
    (lambda c: 1 / (c.mu - c.mu), "divides by zero"),
    (lambda c: 1 / (c.gamma - 1), "division by zero: gamma - 1 is 0"),
    (lambda c: max(c.mu, 1), "use pc.max"),
    (lambda c: c.mu[c.i], "has a value for each operator")])
def test_a_fault_in_a_formula_names_the_line(factor, cause):
    with pytest.raises(pc.InputError, match=rf"(?s)test_own_theorems.py:\d+.*{cause}"):
        claim = pc.theorem(saga)(lambda s, c: pc.Bound(s.x.distance2(), factor(c)))
        pc.certify(lines(1), theorem=claim, gamma=1)


@pytest.mark.parametrize("page", ["README.md", "docs/check-your-theorem.md", "docs/methods.md"])
def test_the_python_of_a_page_runs(page):
    Path("examples").symlink_to(ROOT / "examples")
    exec("".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)), {})
