"""The commands against values from a separate reference."""
import json
import shlex
from fractions import Fraction

import pytest

every_method = pytest.mark.parametrize("method", ["sppm", "sppm-oc", "l-svrp", "point-saga"])


def assert_agrees(quantity, printed):
    lower, upper = Fraction(quantity["lower"]), Fraction(quantity["upper"])
    assert 0 <= upper - lower < upper / 10**30
    assert abs(lower - Fraction(printed)) < upper / 10**19


@every_method
@pytest.mark.parametrize("kind", ["affine", "kinks"])
def test_iterates_are_exact(proxcheck, cases, method, kind):
    trace = cases / f"{method}-{kind}.csv"
    printed = proxcheck("run", trace.with_suffix(".json"), "--draws", trace, "--scalar", "rational")
    assert printed.stdout == trace.read_text()


@every_method
@pytest.mark.parametrize("scalar,digits", [("float", 5), ("double", 13), ("float128", 31),
                                           ("mp50", 48), ("mp100", 98)])
def test_every_scalar_has_its_digits(proxcheck, cases, method, scalar, digits):
    trace = cases / f"{method}-kinks.csv"
    printed = proxcheck("run", trace.with_suffix(".json"), "--draws", trace, "--scalar", scalar)
    found, exact = (text.split()[-1].split(",")[-2:]
                    for text in (printed.stdout, trace.read_text()))
    error = max(abs(Fraction(a) - Fraction(b)) for a, b in zip(found, exact))
    assert error < Fraction(1, 10**digits)


@every_method
def test_constants_and_expectations(proxcheck, cases, method):
    problem = cases / f"{method}-affine.json"
    values = json.loads((cases / f"{method}-affine.values.json").read_text())
    analysis = proxcheck.json("analyze", problem)
    for name in ("mu", "delta2", "delta_tilde2"):
        if name in values:
            assert_agrees(analysis[name], values[name])
        else:
            assert analysis[name] is None
    assert [x["exact"] for x in analysis["solution"]] == values["solution"]
    assert analysis["sigma2"]["exact"] == values["sigma2"]
    steps = proxcheck.json("expect", problem, "--steps", 2, "--mu", 1)["steps"]
    for name in ("distance2", "lyapunov"):
        assert [step[name]["exact"] for step in steps] == values[name]
    certificate = proxcheck.json("certify", problem, "--mu", 1)
    for name in ("sharp_factor", "mean_square_rate"):
        assert_agrees(certificate[name], values[name])


@every_method
def test_certify_splits_at_the_sharp_factor(proxcheck, cases, method):
    command = ["certify", cases / f"{method}-affine.json"]
    sharp = Fraction(proxcheck.json(*command)["sharp_factor"]["lower"])
    proxcheck(*command, "--factor", sharp + Fraction(1, 10**30))
    refuted = proxcheck.json(*command, "--factor", sharp - Fraction(1, 10**30), code=1)
    assert refuted["witness"]["run"]["method"] == method
    proxcheck(*shlex.split(refuted["replay"])[1:], code=1)


@pytest.mark.parametrize("flags,applies", [
    (["--loss", "squared"], "1234"), (["--loss", "logistic"], "1234"), (["--loss", "hinge"], "1"),
    (["--loss", "logistic", "--l1", "0.05"], "123")])
def test_real_data(proxcheck, heart_scale, flags, applies):
    steps = [word for theorem in "1234" for word in ("--claim", f"thm{theorem}.step")]
    claims = proxcheck.json("verify", heart_scale, "--l2", "0.1", "--cases", 2, *flags,
                            *steps)["claims"]
    assert [claim["id"][3] for claim in claims if claim["verdict"] == "holds"] == list(applies)
    assert all("Assumption" in claim["reason"] for claim in claims if claim["verdict"] != "holds")


def test_a_start_on_a_kink_of_real_data_is_decided(proxcheck, heart_scale):
    result = proxcheck.json("verify", heart_scale, "--loss", "hinge", "--l2", "0.1",
                            "--claim", "saga.energy", "--cases", 12)
    assert result["claims"][0]["verdict"] == "holds"
    assert result["claims"][0]["regimes"]["start on kinks"] > 0
