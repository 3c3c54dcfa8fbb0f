"""Users' methods: what is recorded, against plain loops in fractions."""
import json
import math
import runpy
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import proxcheck as pc
import pytest

ROOT = Path(__file__).resolve().parents[2]
SLOPES, OFFSETS = [1, 2, 5], [1, -3, 2]
LINES = {"operators": [{"matrix": [[a]], "offset": [b]} for a, b in zip(SLOPES, OFFSETS)]}
INDICES = [0, 2, 2, 1, 0, 1]


def element(i, x):
    return SLOPES[i] * x + OFFSETS[i]


def resolvent(i, step, z):
    return (z - step * OFFSETS[i]) / (1 + step * SLOPES[i])


def path_of(method, problem=LINES, **settings):
    run = pc.run(problem, method=method, x0=[7], scalar="rational", **settings)
    return list(run.iterates[1:, 0])


def from_gallery(file, name):
    return runpy.run_path(str(ROOT / f"examples/gallery/{file}.py"))[name]


@pytest.mark.parametrize("name", ["sppm", "sppm_oc", "l_svrp", "point_saga"])
def test_the_papers_methods_give_the_built_in_iterates(name):
    settings = {"gamma": 0.3, "seed": 4, "steps": 30, "x0": [2, -1]}
    mine = pc.run("builtin:rotations", method=from_gallery(name, name), **settings)
    theirs = pc.run("builtin:rotations", method=name.replace("_", "-"), **settings)
    assert np.array_equal(mine.iterates, theirs.iterates)


def test_a_shipped_name_does_not_make_a_step_the_shipped_one():
    @pc.method
    def sppm(s, A, draw, gamma):
        s.x = A[draw.index()].resolvent(2 * gamma, s.x)

    assert path_of(sppm, gamma=1, indices=[1]) == [resolvent(1, 2, F(7))]
    assert pc.certify(LINES, method=sppm, gamma=1).verdict == "not-applicable"


def test_an_index_is_drawn_by_its_weights_which_the_step_may_read():
    method = from_gallery("importance_sampling", "importance_sppm")
    q = [F(1, 10), F(3, 10), F(3, 5)]
    x, wanted = F(7), []
    for i in INDICES:
        wanted.append(x := resolvent(i, 1 / (3 * q[i]), x))
    assert path_of(method, gamma=1, q=q, indices=INDICES) == wanted
    drawn = pc.run(LINES, method=method, gamma=1, set={"q": q}, steps=4000).indices
    assert np.allclose(np.bincount(drawn) / 4000, [0.1, 0.3, 0.6], atol=0.03)
    after = pc.expect(LINES, method=method, gamma=1, q=q, x0=[7], steps=1).json["steps"][1]
    assert F(after["distance2"]["exact"]) == sum(
        q[i] * resolvent(i, 1 / (3 * q[i]), F(7))**2 for i in range(3))
    with pytest.raises(pc.InputError, match=r"importance_sampling.py:7: .* sum to 0.9, not to 1"):
        pc.run(LINES, method=method, gamma=1, q=["0.1", "0.3", "0.5"], steps=1)


def test_a_sum_over_a_batch_counts_shared_terms_once_for_each_member():
    @pc.method
    def batch_sgd(s, A, draw, gamma, size):
        batch = draw.batch(size)
        s.x = sum(s.x - gamma * A[i](s.x) for i in batch) / len(batch)

    x, wanted, batches = F(7), [], [[0, 2], [1, 2]]
    for batch in batches:
        wanted.append(x := x - F(1, 8) * sum(element(i, x) for i in batch) / 2)
    assert path_of(batch_sgd, gamma="1/8", size=2, indices=batches) == wanted


def test_two_tables_and_a_mean_that_is_taken_after_a_row_has_changed():
    @pc.method(tables=["g", "w"])
    def mixed(s, A, draw, gamma):
        i = draw.index()
        s.g[i] = A[i](s.x)
        s.w[i] = s.x / 2
        s.x = s.x - gamma * (s.g.mean() + A.mean(s.w))

    x, g, w, wanted = F(7), [F(7)] * 3, [F(7)] * 3, []
    for i in INDICES:
        g[i], w[i] = element(i, x), x / 2
        wanted.append(x := x - F(1, 9) * (sum(g) + sum(map(element, range(3), w))) / 3)
    assert path_of(mixed, gamma="1/9", indices=INDICES) == wanted


def test_coins_are_independent_and_may_depend_on_k():
    @pc.method
    def restless(s, A, draw, p):
        if draw.coin(p):
            s.x = s.x / 2
        if draw.coin(1 / (s.k + 2)):
            s.x = 3 * s.x

    steps = pc.expect(LINES, method=restless, p="1/3", x0=[1], steps=2).json["steps"]
    assert [F(step["distance2"]["exact"]) for step in steps] == [1, F(15, 4), F(15, 4) * F(11, 4)]


def test_the_shared_terms_have_their_own_resolvent_and_a_number_may_be_a_register():
    @pc.method(vectors=["y"], numbers={"t": 1})
    def fista(s, A, draw, gamma):
        F, R = A.split()
        x, t = R.resolvent(gamma, s.y - gamma * F.mean(s.y)), (1 + pc.sqrt(1 + 4 * s.t**2)) / 2
        s.x, s.y, s.t = x, x + (s.t - 1) / t * (x - s.x), t

    lasso = {"operators": [op | {"abs": [{"weight": 1}]} for op in LINES["operators"]]}
    x, y, t, wanted = 7, 7, 1, []
    for _ in range(5):
        z = y - 8 / 3 * y / 10
        new, later = math.copysign(max(abs(z) - 0.1, 0), z), (1 + math.sqrt(1 + 4 * t * t)) / 2
        x, y, t = new, new + (t - 1) / later * (new - x), later
        wanted.append(x)
    for numbers in ({"scalar": "double"}, {"scalar": "mp50"}, {"digits": 30}):
        found = pc.run(lasso, method=fista, gamma="0.1", x0=[7], steps=5, **numbers).iterates
        assert np.allclose(found[1:, 0].astype(float), wanted, rtol=1e-13)
    with pytest.raises(pc.InputError, match="not a fraction"):
        path_of(fista, lasso, gamma="0.1", steps=2)


def test_a_saved_method_runs_from_the_command_line(command):
    method = from_gallery("importance_sampling", "importance_sppm")
    method.save("mine.json")
    line = "run builtin:tight --method mine.json --gamma 1 --steps 3 --set q=1/4,3/4"
    assert command(line) == pc.run("builtin:tight", method=method, gamma=1, steps=3,
                                   q=[0.25, 0.75]).json
    with pytest.raises(pc.InputError, match="unknown parameter 'r'; importance_sppm has gamma, q"):
        pc.run("builtin:tight", method="mine.json", gamma=1, steps=3, r=1)
    with pytest.raises(pc.InputError, match="the parameter q has no value"):
        pc.run("builtin:tight", method="mine.json", gamma=1, steps=3)


@pytest.mark.parametrize("damage, cause", [
    (lambda saved: saved["calls"][0].update(at={"#1": 1}), "neither a register nor an earlier"),
    (lambda saved: saved["calls"][0].update(step="__import__('os')"), "in the formula"),
    (lambda saved: saved["calls"][0].update(step="beta"), "unknown parameter 'beta'"),
    (lambda saved: saved["calls"][0].update(step="((gamma^99)^99)^99"), "longer than the limit"),
    (lambda saved: saved.update(coins=["1/2"]), "needs 2, one for each way"),
    (lambda saved: saved.update(name="../up"), "cannot be a name"),
    (lambda saved: saved.update(comment=" " * 300_000), "larger than the limit")])
def test_a_damaged_file_is_refused(damage, cause):
    saved = from_gallery("sppm", "sppm").json
    damage(saved)
    Path("bad.json").write_text(json.dumps(saved, indent=1))
    with pytest.raises(pc.InputError, match=f"bad.json.*{cause}"):
        pc.run(LINES, method="bad.json", gamma=1, steps=1)


def compares(s, A, draw, gamma):
    if s.x > s.w[draw.index()]:
        s.x = -s.x


def squares(s, A, draw, gamma):
    s.x = s.x * s.x


def looks_at_a_parameter(s, A, draw, gamma):
    s.x = s.x * math.sqrt(gamma)


def has_no_such_register(s, A, draw, gamma):
    s.z = s.x


def adds_a_number(s, A, draw, gamma):
    s.x = s.x + 1


def draws_twice(s, A, draw, gamma):
    s.x = A[draw.index()](A[draw.index()](s.x))


def picks_from_a_batch(s, A, draw, gamma):
    s.x = A[draw.batch(2)[0]](s.x)


def clips(s, A, draw, gamma):
    s.x = np.clip(s.x, 0, 1)


@pytest.mark.parametrize("step", [compares, squares, looks_at_a_parameter, has_no_such_register,
                                  adds_a_number, draws_twice, picks_from_a_batch, clips])
def test_a_step_that_is_not_expressible_names_its_line(step):
    with pytest.raises(pc.InputError, match=f"methods.py:{step.__code__.co_firstlineno + 1}:"):
        pc.method(tables=["w"])(step)


def test_a_division_by_zero_at_some_step_names_its_line():
    def by_k(s, A, draw, gamma):
        s.x = A[draw.index()].resolvent(gamma / s.k, s.x)

    with pytest.raises(pc.InputError, match=f"py:{by_k.__code__.co_firstlineno + 1}: division by"):
        pc.run(LINES, method=pc.method(by_k), gamma=1, steps=2)
