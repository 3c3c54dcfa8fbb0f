"""`check` on right and wrong traces that other programs wrote."""
import copy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from solver import any_draws, any_problem, path, write

METHODS = ["sppm", "sppm-oc", "l-svrp", "point-saga"]


def named(result):
    return [entry["id"] for entry in result["diagnosis"]]


def assert_named_and_then_accepted(proxcheck, command, *ids):
    result = proxcheck.json(*command, code=1)
    assert sorted(named(result)) == sorted(ids)
    proxcheck(*command, *result["diagnosis"][0]["accept_with"])


@pytest.mark.parametrize("fault,step", [
    ("step-dropped", 1), ("step-misscaled", 1), ("correction-unscaled", 1),
    ("mismatched-sample", 1), ("stale-mean", 2), ("one-branch", 2), ("stuck-index", None),
    ("index-never-drawn", None), ("without-replacement", None)])
def test_the_reference_faults(proxcheck, cases, fault, step):
    trace = cases / f"faults/{fault}.csv"
    result = proxcheck.json("check", trace.with_suffix(".json"), trace, code=1)
    assert result["steps"]["first_bad_step"] == step
    assert result["steps" if step else "sampling"]["verdict"] == "violated"
    assert named(result) == [fault]


@pytest.mark.parametrize("seed,digits", [(1, 17), (2, 17), (3, 6)])
@pytest.mark.parametrize("fault,methods,kinds", [
    ("step-dropped", METHODS, ["affine", "abs", "logistic"]),
    ("step-misscaled", METHODS, ["affine", "abs", "hinge"]),
    ("correction-unscaled", METHODS[1:], ["affine", "abs", "squared"]),
    ("mismatched-sample", METHODS[1:], ["affine", "abs", "logistic"]),
    ("stale-mean", METHODS[2:], ["affine", "abs", "squared"]),
    ("one-branch", METHODS, ["abs"])])
def test_fresh_faults_are_named(proxcheck, fault, methods, kinds, seed, digits):
    for method in methods:
        for kind in kinds:
            file, draws = any_problem(seed, method, kind), any_draws(seed, 60)
            wrong = path(file, draws, fault)
            result = proxcheck.json(*write(file, draws, wrong, digits), code=1)
            assert fault in named(result), (method, kind)
            departs = np.abs(wrong - path(file, draws)).max(axis=1) > 1e-12
            assert digits == 6 or result["steps"]["first_bad_step"] == np.argmax(departs)


@pytest.mark.parametrize("fault,indices", [
    ("stuck-index", [3] * 300),
    ("index-never-drawn", np.random.default_rng(1).integers(4, size=300)),
    ("without-replacement", np.random.default_rng(1).random((60, 5)).argsort().ravel())])
@pytest.mark.parametrize("columns", [["index"], []])
def test_fresh_sampling_faults_are_named(proxcheck, fault, indices, columns):
    file, draws = any_problem(4, "sppm"), [{"index": i, "coin": 0} for i in indices]
    result = proxcheck.json(*write(file, draws, path(file, draws), columns=columns), code=1)
    assert (result["steps"]["verdict"], named(result)) == ("holds", [fault])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", ["affine", "abs", "squared", "logistic", "hinge"])
def test_right_runs_pass_however_they_are_logged(proxcheck, method, kind):
    file, draws = any_problem(5, method, kind), any_draws(5, 400)
    right = path(file, draws)
    for digits in (6, 17):
        for columns in (["index", "coin"], []):
            assert named(proxcheck.json(*write(file, draws, right, digits, columns))) == []
    table = [[k, *draw.values(), *x] for k, (draw, x) in enumerate(zip(draws, right[1:]), 1)]
    np.save("trace.npy", np.array(table))
    assert proxcheck.json("check", "problem.json", "trace.npy")["steps"]["checked"] == 400


@pytest.mark.parametrize("method", METHODS)
def test_a_step_size_for_each_row(proxcheck, method):
    file = any_problem(6, method)
    draws = [{**draw, "gamma": 1 / (k + 9)} for k, draw in enumerate(any_draws(6, 50))]
    iterates = path(file, draws)
    del file["run"]["gamma"]
    proxcheck(*write(file, draws, iterates, columns=["index", "coin", "gamma"]))
    assert "--gamma" in proxcheck(*write(file, draws, iterates), code=2).stderr


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("fault,code", [(None, 0), ("step-misscaled", 1)])
def test_every_tenth_iterate(proxcheck, method, fault, code):
    file, draws = any_problem(7, method), any_draws(7, 100)
    command = write(file, draws, path(file, draws, fault))
    header, *rows = Path("trace.csv").read_text().splitlines()
    rows = [row if k % 10 == 0 else row.rsplit(",", 3)[0] + ",,," for k, row in enumerate(rows)]
    Path("trace.csv").write_text("\n".join([header, *rows]))
    result = proxcheck.json(*command, code=code)
    assert named(result) == ([fault] if fault else [])


@pytest.mark.parametrize("quirk", ["zero-table", "loss-only-table", "inexact-resolvent"])
def test_conventions_of_the_solver(proxcheck, quirk):
    file, draws = any_problem(8, "point-saga", "logistic"), any_draws(8, 80)
    assert_named_and_then_accepted(proxcheck, write(file, draws, path(file, draws, quirk)), quirk)


def test_conventions_of_the_problem_alone_and_in_pairs(proxcheck):
    file, draws = any_problem(9, "point-saga", "squared"), any_draws(9, 80)
    doubled, biased = copy.deepcopy(file), copy.deepcopy(file)
    for terms in doubled["operators"]:
        terms["matrix"] = 2 * np.array(terms["matrix"])
    for terms in biased["operators"]:
        terms["matrix"] = np.eye(4) / 4
        terms["loss"]["features"].append(1)
    biased["run"]["x0"].append(0)
    from_one = [{**draw, "index": draw["index"] + 1} for draw in draws]
    for logged, iterates, *ids in [
            (draws, path(doubled, draws), "unhalved-l2"),
            (draws, path(biased, draws), "bias-column"),
            (from_one, path(file, draws), "one-based-index"),
            (from_one, path(doubled, draws, "zero-table"),
             "one-based-index", "unhalved-l2", "zero-table")]:
        assert_named_and_then_accepted(proxcheck, write(file, logged, iterates), *ids)


def test_conventions_of_the_sampling(proxcheck):
    file = any_problem(10, "l-svrp", n=40)
    draws = [{**draw, "coin": int(k % 4 == 3)} for k, draw in enumerate(any_draws(10, 400, 40))]
    assert_named_and_then_accepted(proxcheck, write(file, draws, path(file, draws)),
                                   "periodic-snapshot")
    draws = [{**draw, "index": k if k < 40 else draw["index"]}
             for k, draw in enumerate(any_draws(10, 400, 40))]
    assert_named_and_then_accepted(proxcheck, write(file, draws, path(file, draws)),
                                   "cyclic-first-pass")


@pytest.mark.parametrize("value", [np.nan, np.inf, 0.123456789])
def test_one_wrong_value_fails_at_its_step_and_gets_no_name(proxcheck, value):
    file, draws = any_problem(11, "l-svrp"), any_draws(11, 40)
    iterates = path(file, draws)
    iterates[17, 1] = value
    result = proxcheck.json(*write(file, draws, iterates), code=1)
    assert (result["steps"]["first_bad_step"], named(result)) == (17, [])
    assert result["steps"]["first_bad"]["place"] == "trace.csv:19"


def test_what_shows_too_little_is_no_pass(proxcheck):
    file, draws = any_problem(12, "sppm"), any_draws(12, 5)
    iterates = path(file, draws)
    assert proxcheck.json(*write(file, draws, iterates))["sampling"]["verdict"] == "undecided"
    assert "digits" in proxcheck.json(*write(file, draws, iterates, 4), code=3)["reason"]
    proxcheck(*write(file, [], iterates), code=3)


def test_the_running_mean_keeps_its_early_rounding(proxcheck, problem):
    file = problem(*({"matrix": [[b]], "offset": [b - 1.3]} for b in (1, 2, 3)),
                   run={"method": "point-saga", "gamma": 0.1, "x0": [1e6]})
    proxcheck("check", file, "-", input=proxcheck("run", file, "--steps", 5000).stdout)


@pytest.mark.parametrize("loss", ["squared", "logistic", "hinge"])
@pytest.mark.parametrize("method", METHODS)
def test_the_numpy_example_on_real_data(proxcheck, heart_scale, loss, method):
    flags = ["--loss", loss, "--l2", "0.1", "--method", method, "--gamma", "0.05"]
    script = proxcheck.root / "examples/numpy/write_trace.py"
    trace = subprocess.check_output([sys.executable, "-B", script, heart_scale, *flags], text=True)
    assert proxcheck.json("check", heart_scale, "-", *flags, input=trace)["steps"]["checked"] == 500


@pytest.mark.parametrize("method", METHODS)
def test_a_bare_log_may_begin_after_the_first_step(proxcheck, method):
    file, draws = any_problem(13, method), any_draws(13, 40)
    write(file, [], np.zeros((1, 3)))
    np.savetxt("bare.txt", path(file, draws)[1:])
    proxcheck("check", "problem.json", "bare.txt")
    np.savetxt("bare.txt", path(file, draws, "step-dropped")[1:])
    assert named(proxcheck.json("check", "problem.json", "bare.txt", code=1)) == ["step-dropped"]


@pytest.mark.parametrize("ids,first_k,skipped,ahead", [
    (["first-row-is-step"], 0, 1, False), (["first-row-is-start"], 1, 0, False),
    (["draws-ahead"], 0, 0, True), (["first-row-is-start", "draws-ahead"], 1, 0, True)])
def test_other_layouts_of_the_rows(proxcheck, ids, first_k, skipped, ahead):
    file, draws = any_problem(14, "point-saga"), any_draws(14, 40)
    iterates = path(file, draws)
    indices = [0] * (not ahead) + [draw["index"] for draw in draws]
    command = write(file, draws, iterates)
    rows = [[k, i, *x] for k, (i, x) in enumerate(list(zip(indices, iterates))[skipped:], first_k)]
    np.savetxt("trace.csv", rows, header="k index x1 x2 x3")
    assert_named_and_then_accepted(proxcheck, command, *ids)


def test_step_sizes_printed_shorter_than_the_iterates(proxcheck):
    file = any_problem(15, "sppm")
    draws = [{**draw, "gamma": 0.5 / k**0.5} for k, draw in enumerate(any_draws(15, 50), 1)]
    iterates = path(file, draws)
    for form, scale, code in [("g", 1, 0), (".8f", 1, 0), ("g", 1.001, 1)]:
        logged = [{**draw, "gamma": format(draw["gamma"] * scale, form)} for draw in draws]
        proxcheck(*write(file, logged, iterates, columns=["gamma"]), code=code)


def test_a_column_that_overrules_the_stated_step_is_pointed_out(proxcheck):
    file = any_problem(15, "sppm")
    draws = [{**draw, "gamma": 0.2} for draw in any_draws(15, 9)]
    done = proxcheck(*write(file, draws, path(file, draws), columns=["gamma"]))
    assert "not the stated gamma" in done.stdout


@pytest.mark.parametrize("factor", [1.01, 0.3, 7])
@pytest.mark.parametrize("method", METHODS)
def test_any_constant_factor_on_the_step_is_found(proxcheck, method, factor):
    file, draws = any_problem(16, method, "abs"), any_draws(16, 40)
    iterates = path(file, [{**draw, "gamma": 0.07 * factor} for draw in draws])
    result = proxcheck.json(*write(file, draws, iterates), code=1)
    assert named(result) == ["step-misscaled"]
    assert f" {factor}*gamma" in result["diagnosis"][0]["message"]


@pytest.mark.parametrize("method", METHODS)
def test_the_tolerance_of_an_inner_solver_is_tight_without_draws(proxcheck, method):
    file, draws = any_problem(17, method, "logistic"), any_draws(17, 300)
    command = write(file, draws, path(file, draws, "inexact-resolvent"), columns=[])
    flags = proxcheck.json(*command, code=1)["diagnosis"][0]["accept_with"]
    assert flags[0] == "--tolerance" and float(flags[1]) <= 1e-5


@pytest.mark.parametrize("method", ["sppm-oc", "l-svrp"])
def test_choices_at_kinks_across_gaps_do_not_let_a_wrong_step_pass(proxcheck, method):
    file, draws = any_problem(18, method, "hinge", n=20, gamma=0.5), any_draws(18, 400, 20)
    file["run"]["x0"] = [30, 30, 30]
    command = write(file, draws, path(file, draws, "step-misscaled"))
    header, *rows = Path("trace.csv").read_text().splitlines()
    rows = [row if k % 40 == 0 else row.rsplit(",", 3)[0] + ",,," for k, row in enumerate(rows)]
    Path("trace.csv").write_text("\n".join([header, *rows]))
    assert subprocess.run([proxcheck.path, *command], capture_output=True).returncode in (1, 3)


def test_an_error_is_found_where_every_index_fits(proxcheck):
    file = {"operators": [{"matrix": [[1]], "offset": [r]} for r in (3, 2, 2)],
            "run": {"method": "point-saga", "gamma": 0.02, "x0": [1.125]}}
    draws = any_draws(19, 30, n=3)
    iterates = path(file, draws)
    iterates[30] += 1e-9
    result = proxcheck.json(*write(file, draws, iterates, columns=[]), code=1)
    assert result["steps"]["first_bad_step"] == 30


def test_the_solver_in_double_is_stable_at_a_condition_number_of_1e8(proxcheck, problem):
    file = problem({"matrix": [["1/2", "3/2", "5/2"], ["-3/2", "2500001/2", "-15000001/3"],
                               ["-5/2", "-14999999/3", "40000001/2"]],
                    "offset": ["-815749/125500", "25727509538033/1506000",
                               "-617459940763883/9036000"]}, run={"method": "sppm", "gamma": 2})
    proxcheck("check", file, "-", input=proxcheck("run", file, "--steps", 10).stdout)
