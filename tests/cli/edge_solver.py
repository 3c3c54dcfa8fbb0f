"""The NumPy example with one fault, which only an unusual input shows."""
import json
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "examples/numpy"))
from methods import iterates  # noqa: E402


class Broken(Exception):
    """The solver divided by 0."""


def labels_by_sign(terms, run):
    if terms.get("loss", {}).get("kind") in ("hinge", "logistic"):
        terms["loss"]["label"] = 1 if terms["loss"]["label"] > 0 else -1


def divides_by_the_row(terms, run):
    if "loss" in terms and not any(terms["loss"]["features"]):
        raise Broken


def divides_by_the_weight(terms, run):
    if any(term["weight"] == 0 for term in terms.get("abs", [])):
        raise Broken


def divides_by_l2(terms, run):
    if "loss" in terms and not np.any(terms["matrix"]):
        raise Broken


def divides_by_the_start(terms, run):
    if not any(run["x0"]):
        raise Broken


def bare_threshold_without_gamma(terms, run):
    if set(terms) == {"matrix", "abs"} and not np.any(terms["matrix"]):
        terms["abs"][0]["weight"] /= run["gamma"]


def bare_clip_skipped(terms, run):
    if set(terms) == {"matrix", "box"} and not np.any(terms["matrix"]):
        del terms["box"]


def zero_is_no_bound(terms, run):
    if "box" in terms:
        terms["box"]["lower"] = [end or None for end in terms["box"]["lower"]]


def equal_bounds_ignored(terms, run):
    box = terms.get("box", {"lower": [], "upper": []})
    for j, (lower, upper) in enumerate(zip(box["lower"], box["upper"])):
        if lower == upper:
            box["lower"][j] = box["upper"][j] = None


def a0_ignored(terms, run):
    run.pop("a0", None)


def answer(case, fault):
    problem = json.loads(json.dumps(case["problem"]))
    try:
        for terms in problem["operators"]:
            fault(terms, problem["run"])
    except Broken:
        return [problem["run"]["x0"]] + [[np.nan] * len(terms["matrix"])] * len(case["draws"])
    return iterates(problem, case["draws"])


if __name__ == "__main__":
    for line in sys.stdin:
        case = json.loads(line)
        print(json.dumps({"id": case["id"], "iterates": answer(case, globals()[sys.argv[1]])}))
