"""Minibatch Point-SAGA, which is only a scheme and a bound, in every command."""
import itertools
import json
import sys
from fractions import Fraction as F
from pathlib import Path

import pytest

METHOD = ["--method", "minibatch-point-saga"]
LINES = [(1, 2), (2, -3), (5, 1), (3, 4)]  # slope·x + offset, so x* = −4/11, μ = 1 and L = 5
GAMMA = F(1, 3)


@pytest.fixture
def lines(problem):
    operators = [{"matrix": [[slope]], "offset": [offset]} for slope, offset in LINES]
    return [problem(*operators), *METHOD, "--gamma", GAMMA, "--x0", 2]


def step(state, batch):
    x, table = state
    mean, table, points = sum(table) / len(table), list(table), []
    for i in batch:
        slope, offset = LINES[i]
        points.append((x + GAMMA * (table[i] - mean - offset)) / (1 + GAMMA * slope))
        table[i] = slope * points[-1] + offset
    return sum(points) / len(points), table


START = F(2), [F(2 * slope + offset) for slope, offset in LINES]


def test_run_follows_the_definition_and_replays_its_trace(proxcheck, lines):
    command = ["run", *lines, "--batch", 3, "--steps", 6, "--scalar", "rational"]
    state = START
    for row in proxcheck.json(*command)["steps"][1:]:
        assert len(set(row["batch"])) == 3
        state = step(state, row["batch"])
        assert F(row["x"][0]) == state[0]
    Path("trace.csv").write_text(trace := proxcheck(*command).stdout)
    assert trace.startswith("k,batch1,batch2,batch3,x1\n0,,,,2\n")
    assert proxcheck("run", *lines, "--draws", "trace.csv", "--scalar", "rational").stdout == trace
    proven = proxcheck.json("run", *lines, "--draws", "trace.csv", "--digits", 30)
    assert abs(F(proven["steps"][-1]["x"][0]) - state[0]) <= F(1, 10**30)


@pytest.mark.parametrize("rows, cause", [
    ("k,batch1,batch2\n1,0,0\n", "draws.csv:2: index 0 is in the batch twice"),
    ("k,batch1,batch2\n1,0,4\n", "index 4 is not below n = 4"),
    ("k,batch1,batch2\n1,0,1\n2,3,\n", "draws.csv:3: the batch has size 1, and not 2"),
    ("k,index\n1,0\n", "its columns are batch1")])
def test_a_bad_batch_is_named(proxcheck, lines, rows, cause):
    Path("draws.csv").write_text(rows)
    assert cause in proxcheck("run", *lines, "--draws", "draws.csv", code=2).stderr


@pytest.mark.parametrize("b", [1, 2, 4])
def test_expect_agrees_with_a_sum_over_all_batches(proxcheck, lines, b):
    m, t, solution = 2 * GAMMA * 5 / 6, 2 / (GAMMA * 6), F(-4, 11)
    result = proxcheck.json("expect", *lines, "--batch", b, "--steps", 3)
    assert F(result["factor"]["exact"]) == max(1 / (1 + m), 1 - F(b, 4) * t / (1 + t))
    states = [START]
    for row in result["steps"]:
        values = [(1 + m) * b * (x - solution)**2 + (1 + t) * GAMMA**2 * sum(
            (a - slope * solution - offset)**2 for a, (slope, offset) in zip(table, LINES))
            for x, table in states]
        assert F(row["lyapunov"]["exact"]) == sum(values) / len(values)
        states = [step(s, batch) for s in states for batch in itertools.combinations(range(4), b)]


def test_a_refuted_factor_replays_with_its_batch(proxcheck, lines):
    sharp = F(proxcheck.json("certify", *lines, "--batch", 3)["sharp_factor"]["lower"])
    factor = sharp - F(1, 10**9)
    refuted = proxcheck.json("certify", *lines, "--batch", 3, "--factor", factor, code=1)
    file = refuted["witness_file"]
    assert proxcheck.json("expect", file, "--steps", 1, "--factor", factor, code=1)["batch"] == 3


def test_the_bound_needs_gradients_and_a_batch_that_exists(proxcheck, lines):
    assert "not symmetric" in proxcheck("certify", "builtin:rotations", *METHOD, code=3).stdout
    assert "--batch" in proxcheck("certify", *lines, "--batch", 5, code=2).stderr


def test_analyze_advises_the_step_with_the_least_factor(proxcheck, lines):
    advice = proxcheck.json("analyze", lines[0])["advice"][-1]
    assert advice["method"] == METHOD[1]
    for scale in F(99, 100), F(101, 100):
        gamma = F(advice["best_step"]["exact"]) * scale
        factor = proxcheck.json("certify", lines[0], *METHOD, "--gamma", gamma)["factor"]
        assert F(factor["exact"]) > F(advice["rate"]["exact"])


def test_verify_checks_it_on_a_problem_when_asked(proxcheck, lines):
    def checked(*flags):
        claims = proxcheck.json("verify", lines[0], "--cases", 3, *flags)["claims"]
        return {c["id"] for c in claims if c["cases"] > 0 and c["id"].startswith("minibatch")}
    assert checked() == set()
    assert len(checked(*METHOD)) == len(checked("--claim", "minibatch")) == 4


ADAPTER = """
import json, sys
import numpy as np
sys.path.insert(0, sys.argv[1])
from methods import Problem
for line in sys.stdin:
    case = json.loads(line)
    p = Problem(case["problem"])
    xs, table = [p.x0], np.array([a.element(w) for a, w in zip(p.operators, p.w0)])
    for draw in case["draws"]:
        z = {i: xs[-1] + p.gamma * (table[i] - table.mean(axis=0)) for i in draw["batch"]}
        y = {i: p.operators[i].resolvent(p.gamma, z[i]) for i in z}
        for i in z:
            table[i] = (z[i] - y[i]) / p.gamma
        xs.append(eval(sys.argv[2]))
    print(json.dumps({"id": case["id"], "iterates": [x.tolist() for x in xs]}), flush=True)
"""


@pytest.mark.parametrize("iterate, code", [("sum(y.values()) / len(y)", 0), ("y[max(y)]", 1)])
def test_conform_tells_the_average_from_the_last_resolvent(proxcheck, iterate, code):
    proxcheck("conform", "--case", METHOD[1], "--", sys.executable, "-B", "-c", ADAPTER,
              proxcheck.root / "examples/numpy", iterate, code=code)


def test_vectors_are_written_on_request(proxcheck):
    proxcheck("vectors", "--out", "made", "--case", METHOD[1] + "/affine")
    for case in json.loads(Path("made", METHOD[1] + ".json").read_text())["cases"]:
        assert {len(draw["batch"]) for draw in case["draws"]} == {case["problem"]["run"]["batch"]}
