"""Proven digits, and the answers where exact work would explode."""
import decimal
import resource
from fractions import Fraction

import pytest

TURNING = [{"matrix": [["0.1", 1], [-1, "0.1"]], "offset": [1, "1/3"]},
           {"matrix": [["1/7", "1.5"], ["-1.5", "1/7"]], "offset": [-2, 1]}]


@pytest.mark.parametrize("method", ["sppm", "sppm-oc", "l-svrp", "point-saga"])
def test_proven_digits_match_the_fractions_of_a_replay(proxcheck, problem, tmp_path, method):
    rows = [f"{k},{k * k % 3 % 2},{int(k % 4 == 0)},{2 + k % 3}/3" for k in range(1, 201)]
    (tmp_path / "draws.csv").write_text("\n".join(["k,index,coin,gamma", *rows]) + "\n")
    command = ["run", problem(*TURNING), "--method", method, "--draws", "draws.csv"]
    exact = proxcheck.json(*command, "--scalar", "rational")
    proven = proxcheck.json(*command, "--digits", 30)
    assert (proven["digits"], proven["operator_calls"]) == (30, exact["operator_calls"])
    assert len(proven["steps"]) == 201
    for true, printed in zip(exact["steps"], proven["steps"]):
        for a, b in zip(true["x"], printed["x"], strict=True):
            assert abs(Fraction(a) - Fraction(b)) <= Fraction(1, 10**30)


def test_digits_that_cannot_be_proven_are_undecided_and_no_document_is_begun(proxcheck, problem):
    row = {"matrix": [[1, 0], [0, 1]], "abs": [{"weight": 2}],
           "loss": {"kind": "logistic", "features": [9, 0], "label": 1}}
    command = ["run", problem(row, row), "--method", "sppm-oc", "--gamma", 1, "--steps", 5]
    done = proxcheck(*command, "--digits", 10, code=3)
    assert "undecided: step 2" in done.stderr
    assert len(done.stdout.splitlines()) == 3
    assert proxcheck(*command, "--digits", 10, "--json", code=3).stdout == ""


@pytest.mark.parametrize("flags", [["--digits", 0], ["--digits", 9, "--scalar", "mp50"]])
def test_digits_are_checked(proxcheck, flags):
    done = proxcheck("run", "builtin:diagonal", "--method", "sppm-oc", "--steps", 1, *flags, code=2)
    assert "--digits" in done.stderr


def test_fractions_for_a_billion_steps_are_refused_early(proxcheck):
    done = proxcheck("run", "builtin:paper-saddle", "--method", "sppm", "--gamma", "1e-3",
                     "--scalar", "rational", "--steps", 10**9, code=3)
    assert "use --digits" in done.stderr
    assert len(done.stdout.splitlines()) < 100


@pytest.mark.parametrize("command, code", [
    ("analyze", 3),
    ("certify --method l-svrp", 3),
    ("certify --method point-saga --gamma 1 --factor 0.9", 3),
    ("expect --method sppm --gamma 1 --steps 5", 3),
    ("verify --cases 2", 3),
    ("run --method sppm-oc --gamma best --steps 1", 2)])
def test_wide_data_gets_an_answer_that_names_its_size(proxcheck, tmp_path, command, code):
    (tmp_path / "wide").write_text("".join(f"1 {10 + 10 * (i % 1000)}:0.5\n" for i in range(2000)))
    name, *flags = command.split()
    done = proxcheck(name, "wide", "--loss", "squared", "--l2", 1, *flags, code=code)
    assert "too large" in done.stdout + done.stderr


def test_a_long_expectation_fits_in_little_memory_and_keeps_its_digits(proxcheck, problem):
    def limit_memory():
        resource.setrlimit(resource.RLIMIT_DATA, (2**29, 2**29))
    # E x² = 9⁻ᵏ, and the bound is 4⁻ᵏ. As fractions these would take 1.6 GiB.
    result = proxcheck.json("expect", problem({"matrix": [[1]]}), "--method", "sppm", "--gamma", 2,
                            "--mu", "1/2", "--x0", 1, "--steps", 40_000, preexec_fn=limit_memory)
    with decimal.localcontext(prec=60):
        for k in 3_000, 9_999, 40_000:
            for column, base in ("distance2", 9), ("lyapunov", 9), ("bound", 4):
                value = result["steps"][k][column]
                lower, upper = decimal.Decimal(value["lower"]), decimal.Decimal(value["upper"])
                assert lower <= decimal.Decimal(base) ** -k <= upper
                assert upper < lower * (1 + decimal.Decimal("1e-38"))
