"""`compare`, the columns of `run` that follow the error, and the line that shows progress."""
import os
import pty
import subprocess
from fractions import Fraction

import pytest

LINE = [{"matrix": [[1]]}, {"matrix": [[3]]}]  # x* = 0, mu = 1 and delta = 1


def curves(result):
    return {(curve["method"], curve["step"]): curve for curve in result["curves"]}


def test_an_exact_curve_is_the_expectation(proxcheck, problem):
    found = curves(proxcheck.json("compare", problem(*LINE), "--method", "sppm", "--method",
                                  "sppm-oc", "--gamma", "1/2", "--x0", 2, "--steps", 12))
    sppm, corrected = found["sppm", "stated"], found["sppm-oc", "paper"]
    assert (sppm["evidence"], corrected["gamma"]) == ("exact", "1")
    for point in sppm["points"]:
        assert point["expected"] == pytest.approx(4 * ((1.5**-2 + 2.5**-2) / 2) ** point["k"])
        assert point["bound"] == pytest.approx(4 * 1.5 ** (-2 * point["k"]))
        assert point["calls"] == point["k"]
    # A step multiplies x by 0 or by 1/2, and calls an element, the mean and a resolvent.
    for point in corrected["points"]:
        assert point["expected"] == pytest.approx(4 * 8.0 ** -point["k"], abs=1e-25)
        assert point["bound"] == pytest.approx(4 * 2.0 ** -point["k"])
        assert point["calls"] == 4 * point["k"]
    assert found["sppm", "paper"]["points"] == []


def test_the_best_proven_bound_is_the_one_that_expect_computes(proxcheck, problem):
    found = curves(proxcheck.json("compare", problem(*LINE), "--method", "point-saga", "--x0", 2,
                                  "--steps", 12))["point-saga", "proven"]
    assert found["bound"]["source"] != "Theorem 4"
    bound = "better-point-saga" if "better" in found["bound"]["source"] else "convex-point-saga"
    exact = proxcheck.json("expect", problem(*LINE), "--theorem", bound, "--gamma", found["gamma"],
                           "--x0", 2, "--steps", 12)["steps"]
    for point in found["points"]:
        assert point["bound"] == pytest.approx(float(exact[point["k"]]["bound"]["upper"]))
        assert point["expected"] <= point["bound"]


def test_a_sampled_curve_says_so_and_tuning_helps(proxcheck):
    data = proxcheck.root / "examples/data.libsvm"
    result = proxcheck.json("compare", data, "--loss", "logistic", "--l2", "0.01", "--method",
                            "point-saga", "--paths", 5)
    paper, tuned = curves(result)["point-saga", "paper"], curves(result)["point-saga", "tuned"]
    assert {paper["evidence"], tuned["evidence"]} == {"sampled"}
    assert all(p["expected"] is None and p["median"] <= p["bound"] for p in paper["points"])
    reached = [p["k"] for p in tuned["points"] if p["median"] <= 1e-10 * result["start_error"]]
    assert tuned["to_accuracy"]["iterations"] <= reached[0] < paper["points"][-1]["k"]


@pytest.mark.parametrize("flags,word", [(["--x0", 0], "--x0"), (["--accuracy", 1], "--accuracy"),
                                        (["--method", "sgd", "--method", "sppm"], "sgd")])
def test_bad_input_is_named(proxcheck, problem, flags, word):
    assert word in proxcheck("compare", problem(*LINE), *flags, code=2).stderr


def test_run_prints_some_rows_with_their_errors(proxcheck, problem):
    command = ["run", problem({"matrix": [[1]], "offset": [-3]}), "--method", "sppm", "--gamma", 1,
               "--steps", 7, "--scalar", "rational"]
    whole = proxcheck(*command).stdout.splitlines()
    assert proxcheck(*command, "--every", 3).stdout.splitlines() == [
        whole[row] for row in (0, 1, 4, 7, 8)]
    assert proxcheck(*command, "--error").stdout.startswith("k,index,x1,error\n0,,0,9\n")
    steps = proxcheck.json(*command, "--every", 3, "--error")["steps"]
    assert len(steps) == 4
    assert all(1 <= Fraction(step["error"]) * 4 ** step["k"] / 9 < 1 + 1e-8 for step in steps)


def test_a_terminal_shows_the_stage_and_its_share(proxcheck):
    screen, terminal = pty.openpty()
    command = f"run builtin:diagonal --method sppm --gamma 1 --steps {10**14} --every {10**14}"
    with subprocess.Popen([proxcheck.path, *command.split()], stdout=subprocess.DEVNULL,
                          stderr=terminal) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"%" not in shown and len(shown) < 5000:
                shown += os.read(screen, 100)
        finally:
            process.kill()
            os.close(screen)
    assert b"running [" in shown
