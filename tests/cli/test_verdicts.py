"""What the commands say when an assumption fails, the input is bad, or the work is too much."""
import signal
import subprocess
import time
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

ONE = {"matrix": [[1]]}
THREE = {"matrix": [[3]]}
KINKED = {"matrix": [[1]], "abs": [{"weight": 1}]}
BOXED = {"matrix": [[1]], "box": {"lower": [-1], "upper": [1]}}


def test_a_weak_operator_is_named(proxcheck, problem):
    path = problem(ONE, {"matrix": [[0]]})
    result = proxcheck.json("verify", path, "--junit", "out.xml", code=3)
    assert result["verdict"] == "not-applicable"
    assert all("operator 1" in claim["reason"] for claim in result["claims"])
    assert ElementTree.parse("out.xml").find(".//error") is not None
    assert "operator 1" in proxcheck("certify", path, "--method", "sppm-oc", code=3).stdout
    proxcheck("run", path, "--method", "sppm", "--gamma", 1, "--steps", 2)


@pytest.mark.parametrize("method,flag,least,assumption", [
    ("sppm-oc", "--delta2", 1, "Assumption 2"),
    ("point-saga", "--delta-tilde2", 5, "Assumption 3")])
def test_stated_similarity_is_checked(proxcheck, problem, method, flag, least, assumption):
    command = ["certify", problem(ONE, THREE), "--method", method, flag]
    proxcheck(*command, least)
    assert assumption in proxcheck(*command, least - Fraction(1, 10**50), code=3).stdout


def test_stated_mu_is_checked(proxcheck, problem):
    command = ["expect", problem(ONE, THREE), "--method", "l-svrp", "--steps", 1, "--mu"]
    proxcheck(*command, 1)
    assert "Assumption 1" in proxcheck(*command, 1 + Fraction(1, 10**50), code=3).stdout


@pytest.mark.parametrize("operators,run", [
    ([KINKED] * 3, {"method": "point-saga", "w0": [["0.01"], ["-0.01"], ["-0.01"]]}),
    ([BOXED] * 2, {"method": "point-saga", "x0": [10], "w0": [[0], [0]]}),
    ([ONE, {"matrix": [[1]], "abs": [{"weight": 2}]}], {"method": "sppm-oc", "x0": ["1/1000"]})])
def test_no_finite_similarity_is_never_a_violation(proxcheck, problem, operators, run):
    file = problem(*operators, run={"gamma": 1, **run})
    result = proxcheck.json("expect", file, "--steps", 3, code=3)
    assert result["verdict"] == "not-applicable"
    assert result["steps"][1]["bound"] is None


def test_expectations_are_given_even_without_a_theorem(proxcheck, problem):
    path = problem(ONE, {"matrix": [[1]], "abs": [{"weight": 2}]})
    result = proxcheck.json("expect", path, "--method", "sppm-oc", "--gamma", 1, "--x0", "1/1000",
                            "--steps", 1, code=3)
    assert result["steps"][1]["distance2"]["exact"] == "998001/8000000"


def test_equality_holds_over_many_steps(proxcheck):
    result = proxcheck.json("expect", "builtin:tight", "--method", "sppm", "--gamma", "1/3",
                            "--x0", 2, "--steps", 300)
    assert result["steps"][300]["lyapunov"]["exact"] == result["steps"][300]["bound"]["exact"]


def test_a_tree_too_large_is_undecided(proxcheck, problem):
    path = problem(*[{**KINKED, "offset": [i]} for i in range(3000)])
    result = proxcheck.json("expect", path, "--method", "sppm", "--gamma", 1, "--steps", 9, code=3)
    assert result["verdict"] == "undecided"
    assert result["steps"][1]["distance2"] and result["steps"][9]["distance2"] is None


def test_advice(proxcheck):
    advice = proxcheck.json("analyze", "builtin:rotations", "--accuracy", "1/2")["advice"]
    # delta^2 = 100, so the rate is 100/101, and (100/101)^69 > 1/2 > (100/101)^70.
    assert [advice[1][key] for key in ("iterations", "operator_calls")] == [70, 280]
    assert advice[1]["best_step"]["exact"] == "1/100"
    assert Fraction(advice[3]["p"]) == Fraction(1, 10)


@pytest.mark.parametrize("command,message", [
    ("certify builtin:tight", "--method"),
    ("certify builtin:tight --method sppm", "no finite step is best"),
    ("certify builtin:tight --method sppm-oc", "no finite step is best"),
    ("certify builtin:tight --method sppm --gamma 0", "--gamma"),
    ("certify builtin:tight --method l-svrp --p 3/2", "--p"),
    ("certify builtin:tight --method l-svrp --x0 1,2", "--x0"),
    ("analyze builtin:nothing", "paper-example"),
    ("analyze missing.json", "missing.json"),
    ("verify --cases -1", "--cases"),
    ("verify --claim thm9", "thm9"),
    ("verify --shard 3/2", "--shard"),
    ("verify --gamma 1", "PROBLEM"),
    ("run builtin:tight --method sppm --gamma 1", "--steps"),
    ("run builtin:tight --method sppm --gamma 1 --steps 1 --scalar half", "half"),
    ("frobnicate", "frobnicate")])
def test_bad_usage(proxcheck, command, message):
    done = proxcheck(*command.split(), code=2)
    assert message in done.stderr and done.stdout == ""


def test_a_bad_draw_prints_no_row(proxcheck):
    Path("draws.csv").write_text("k,index\n1,0\n2,2\n")
    done = proxcheck("run", "builtin:tight", "--method", "sppm", "--gamma", 1,
                     "--draws", "draws.csv", code=2)
    assert "draws.csv:3" in done.stderr and done.stdout == ""


def test_a_start_outside_the_domain_is_an_error(proxcheck, problem):
    done = proxcheck("run", problem(BOXED, BOXED), "--method", "l-svrp", "--gamma", 1, "--x0", 2,
                     "--steps", 1, code=2)
    assert "operator 0" in done.stderr and "box" in done.stderr


def test_a_full_disk_is_no_pass(proxcheck):
    with open("/dev/full", "w") as full:
        done = subprocess.run([proxcheck.path, "analyze", "builtin:tight"], stdout=full)
    assert done.returncode == 2
    proxcheck("verify", "--claim", "erratum", "--junit", "/dev/full", code=2)


def catches_interrupts(pid):
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    status = dict(line.split(":", 1) for line in lines)
    return int(status["SigCgt"], 16) >> (signal.SIGINT - 1) & 1


def test_an_interrupted_run_is_no_pass(proxcheck):
    child = subprocess.Popen([proxcheck.path, "verify", "--cases", "1e8", "--json"],
                             stdout=subprocess.PIPE, text=True)
    while child.poll() is None and not catches_interrupts(child.pid):
        time.sleep(0.05)
    child.send_signal(signal.SIGINT)
    assert '"complete": false' in child.communicate()[0]
    assert child.returncode == 3


@pytest.mark.parametrize("command", ["verify --cases 2", "analyze", "certify", "expect --steps 1"])
@pytest.mark.parametrize("flag,value", [("--delta2", "0.1"), ("--delta-tilde2", 1)])
def test_no_command_passes_with_an_invalid_constant(proxcheck, command, flag, value):
    name, *rest = command.split()
    method = [] if name == "analyze" else ["--method", "l-svrp"]
    done = proxcheck(name, "builtin:diagonal", *method, *rest, flag, value, code=3)
    assert "not-applicable: Assumption" in done.stdout


@pytest.mark.parametrize("command", ["run --steps 1", "check trace.csv --gamma best"])
@pytest.mark.parametrize("flag,value", [("--mu", 5), ("--delta2", "0.1")])
def test_no_best_step_is_taken_from_an_invalid_constant(proxcheck, tmp_path, command, flag, value):
    (tmp_path / "trace.csv").write_text("k,index,x1,x2\n0,,0,0\n1,0,0,0\n")
    name, *rest = command.split()
    done = proxcheck(name, "builtin:diagonal", *rest, "--method", "sppm-oc", flag, value, code=3)
    assert "not-applicable: Assumption" in done.stderr
    assert done.stdout == ""


def test_verify_reports_the_constants_that_it_used(proxcheck):
    result = proxcheck.json("verify", "builtin:diagonal", "--cases", 2, "--gamma", "1/2")
    assert result["settings"] == {"gamma": "1/2", "mu": "1", "delta2": "1", "delta_tilde2": "5",
                                  "sigma2": "2"}


@pytest.mark.parametrize("operator,true_mu", [
    ({"matrix": [[1, 0], [0, 5]], "box": {"lower": [0, None], "upper": [0, None]}}, 5),
    ({"matrix": [[0]], "box": {"lower": [-1], "upper": [1]},
      "loss": {"kind": "logistic", "features": [1], "label": 1}}, 0.1966)])
def test_a_box_can_make_an_operator_more_monotone(proxcheck, problem, operator, true_mu):
    mu = proxcheck.json("analyze", problem(operator))["mu"]
    assert float(mu["lower"]) <= true_mu <= float(mu["upper"])
    assert "not known" in proxcheck("analyze", problem(operator), "--mu", true_mu, code=3).stdout


LOGISTIC = {"matrix": [[1]], "loss": {"kind": "logistic", "features": [1], "label": 1}}


@pytest.mark.parametrize("copies", [1, 2])
def test_equal_logistic_operators_are_decided(proxcheck, problem, copies):
    proxcheck("verify", problem(*[LOGISTIC] * copies), "--cases", 6)


def test_the_theorems_are_decided_with_a_logistic_loss_and_a_kink(proxcheck, problem):
    kinked = {**LOGISTIC, "abs": [{"weight": "1/2"}]}
    file = problem(kinked, {**kinked, "matrix": [[2]]})
    proxcheck("verify", file, "--cases", 6, "--claim", "thm")


def test_equality_is_decided_at_every_step(proxcheck):
    command = "expect builtin:tight --method sppm --gamma 0.123456789 --steps 1200 --x0 1".split()
    proxcheck(*command)
    proxcheck(*command, "--factor", "0.79", code=1)


def test_equal_operators_may_be_written_differently(proxcheck, problem):
    file = problem({"matrix": [[1]], "abs": [{"weight": 1}, {"weight": 1}, {"weight": 0}]},
                   {"matrix": [[2]], "abs": [{"weight": 2}], "box": {"lower": [None]}})
    assert proxcheck.json("analyze", file)["delta2"]["exact"] == "1/4"


def test_an_overflow_is_pointed_out(proxcheck):
    done = proxcheck("run", "builtin:diagonal", "--method", "sppm-oc", "--gamma", "1e38",
                     "--x0", "10,10", "--steps", 2, "--scalar", "float")
    assert "step 1 overflows float" in done.stderr
