"""Listed terms through every command, against a solver that shares no formula with proxcheck."""
import itertools
import json
from pathlib import Path

import numpy as np
import pytest

from conftest import ROOT

METHODS = ["sppm", "sppm-oc", "l-svrp", "point-saga"]
HUBER = {"kind": "huber", "delta": 0.5, "weight": [2, 1, 3]}
BALL = {"kind": "l2-ball", "radius": 0.75}
CASES = [case for file in sorted(ROOT.glob("vectors/terms/*.json"))
         for case in json.loads(file.read_text())["cases"]]


def element(op, x):
    term = op["terms"][0]
    delta = term.get("delta", 0)
    slope = np.multiply(term.get("weight", 1), np.clip(x, -delta, delta))
    return np.dot(op["matrix"], x) + op["offset"] + slope


def resolvent(op, gamma, z):
    """Bisects for the ball's multiplier, or tries every choice of Huber's pieces."""
    term, eye = op["terms"][0], np.eye(len(z))
    system, target = eye + gamma * np.array(op["matrix"]), z - gamma * np.array(op["offset"])
    if term["kind"] == "l2-ball":
        low, high = 0, np.linalg.norm(target) / term["radius"]
        for _ in range(100):
            middle = (low + high) / 2
            x = np.linalg.solve(system + middle * eye, target)
            low, high = (middle, high) if np.linalg.norm(x) > term["radius"] else (low, middle)
        return x
    weight = gamma * np.array(term.get("weight", 1))
    points = (np.linalg.solve(system + eye * weight * (sides == 0),
                              target - weight * sides * term["delta"])
              for sides in map(np.array, itertools.product((-1, 0, 1), repeat=len(z))))
    return min(points, key=lambda x: np.linalg.norm(x + gamma * element(op, x) - z))


def path(operators, run, draws, solve=resolvent):
    method, gamma, x = run["method"], run["gamma"], np.array(run["x0"], dtype=float)
    q = [op.get("probability", 1 / len(operators)) for op in operators]
    w = np.array(run.get("w0", [x]), dtype=float)
    table = [element(op, w[i % len(w)]) for i, op in enumerate(operators)]
    iterates = [x]
    for draw in draws:
        i = draw["index"]
        z = x + (method != "sppm") * gamma * (table[i] - np.dot(q, table))
        x = solve(operators[i], gamma, z)
        if method == "point-saga":
            table[i] = (z - x) / gamma
        elif method == "sppm-oc" or draw.get("coin"):
            table = [element(op, x) for op in operators]
        iterates.append(x)
    return np.array(iterates)


def operators_with(term, seed=0):
    random = np.random.default_rng(seed)
    twists = random.integers(-2, 3, (3, 3, 3))
    return [{"matrix": (np.eye(3) * (1 + i) + twist - twist.T).tolist(),
             "offset": (random.integers(-3, 4, 3) + 2).tolist(), "terms": [term]}
            for i, twist in enumerate(twists)]


def logged(problem, operators, method, gamma, solve=resolvent, every=1, with_draws=True):
    random = np.random.default_rng(1)
    draws = [{"index": int(random.integers(3)), "coin": int(random.random() < 0.5)}
             for _ in range(30)]
    run = {"method": method, "gamma": gamma, "p": 0.5, "x0": [0.5, -0.25, 0.25]}
    columns = ["index", "coin"][:with_draws * (2 if method == "l-svrp" else 1)]
    lines = [",".join(["k", *columns, "x1", "x2", "x3"])]
    for k, x in enumerate(path(operators, run, draws, solve)):
        drawn = [str(draws[k - 1][name]) if k else "" for name in columns]
        cells = ["" if k % every else repr(float(value)) for value in x]
        lines.append(",".join([str(k), *drawn, *cells]))
    Path("trace.csv").write_text("\n".join(lines) + "\n")
    return problem(*operators, run=run), "trace.csv"


@pytest.mark.parametrize("term", [HUBER, BALL], ids=lambda term: term["kind"])
@pytest.mark.parametrize("method", METHODS)
class TestCheck:
    @pytest.mark.parametrize("log", [{}, {"with_draws": False}, {"every": 5}], ids=str)
    def test_a_right_run_passes(self, proxcheck, problem, term, method, log):
        for seed, gamma in enumerate([0.01, 0.25, 2]):
            files = logged(problem, operators_with(term, seed), method, gamma, **log)
            assert proxcheck.json("check", *files)["steps"]["verdict"] == "holds"

    def test_the_prox_after_the_matrix_is_not_the_resolvent(self, proxcheck, problem, term, method):
        def one_after_the_other(op, gamma, z):
            between = np.linalg.solve(np.eye(3) + gamma * np.array(op["matrix"]),
                                      z - gamma * np.array(op["offset"]))
            return resolvent({**op, "matrix": np.zeros((3, 3)), "offset": [0] * 3}, gamma, between)
        files = logged(problem, operators_with(term), method, 0.25, one_after_the_other)
        assert proxcheck.json("check", *files, code=1)["steps"]["verdict"] == "violated"

    def test_its_own_runs_pass(self, proxcheck, problem, term, method):
        file = problem(*operators_with(term), run={"method": method, "gamma": 0.5, "seed": 1})
        for numbers in (["--scalar", "float"], ["--scalar", "double"], ["--digits", "20"]):
            Path("own.csv").write_text(proxcheck("run", file, "--steps", 30, *numbers).stdout)
            assert proxcheck.json("check", file, "own.csv")["steps"]["verdict"] == "holds"


def test_the_vectors_agree_with_the_plain_solver():
    assert {case["kind"] for case in CASES} >= {"huber", "l2-ball"}
    for case in (case for case in CASES if case["kind"] in ("huber", "l2-ball")):
        found = path(case["problem"]["operators"], case["problem"]["run"], case["draws"])
        np.testing.assert_allclose(found, np.float64(case["iterates"]), rtol=0,
                                   atol=case["tolerance"]["double"], err_msg=case["id"])


@pytest.mark.parametrize("term", [HUBER, BALL], ids=lambda term: term["kind"])
def test_the_theorems_hold_on_a_given_problem(proxcheck, problem, term):
    result = proxcheck.json("verify", problem(*operators_with(term)), "--cases", 4)
    verdicts = {claim["id"]: claim["verdict"] for claim in result["claims"]}
    assert verdicts["thm1.step"] == verdicts["thm3.step"] == verdicts["saga.energy"] == "holds"
    assert verdicts["thm4.step"] == ("holds" if term is HUBER else "not-applicable")
    assert verdicts["thm2.certificate"] == "not-applicable"


def test_a_sum_without_a_resolvent_is_not_applicable(proxcheck, problem):
    operators = operators_with(BALL)
    _, trace = logged(problem, operators, "sppm", 1)
    file = problem(*({**op, "abs": [{"weight": 1}]} for op in operators))
    result = proxcheck.json("check", file, trace, "--method", "sppm", "--gamma", 1, code=3)
    assert result["steps"]["verdict"] == "not-applicable"
    assert "an abs term together with the term l2-ball" in result["steps"]["reason"]


def test_the_start_can_give_the_dimension(proxcheck, problem):
    file = problem({"terms": [{"kind": "huber", "delta": 1}]},
                   run={"method": "sppm", "gamma": 1, "x0": [1, -5]})
    printed = proxcheck("run", file, "--steps", 1, "--scalar", "rational").stdout
    assert printed.splitlines()[-1].endswith("1/2,-4")


@pytest.mark.parametrize("operator, words", [
    ({"terms": [BALL]}, "gives the dimension"),
    ({"offset": [0], "terms": BALL}, "terms: expected a list"),
    *(({"offset": [0, 0], "terms": [term]}, words) for term, words in [
        ({"kind": "hubber"}, "the kinds are l1, squared-l2"),
        ({"delta": 1}, "'kind' is missing"),
        ({"kind": "huber"}, "'delta' is missing"),
        ({"kind": "huber", "delta": 0}, "terms[0].delta: must be positive"),
        ({"kind": "huber", "delta": 1, "weight": [1, -1]}, "weight[1]: must not be negative"),
        (HUBER, "'weight' is for 3 coordinates, but there are 2"),
        ({**BALL, "radius": -1}, "radius: must be positive"),
        ({**BALL, "weight": 0}, "weight: must be positive"),
        ({**BALL, "delta": 1}, "the keys here are kind, radius, weight")])])
def test_bad_keys_are_named(proxcheck, problem, operator, words):
    assert words in proxcheck("analyze", problem(operator), code=2).stderr
