"""A solver that can be told to go wrong. It shares no code with the judge's own faults."""
import json
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "examples/numpy"))
from methods import Problem  # noqa: E402


def any_problem(seed, method, kind="affine", n=5, d=3, gamma=0.07):
    random = np.random.default_rng(seed)

    def numbers(*shape):
        return random.integers(-32, 33, shape) / 16

    operators = []
    for _ in range(n):
        root, skew = numbers(d, d), numbers(d, d)
        terms = {"matrix": (root @ root.T / 4 + skew - skew.T + np.eye(d)).tolist(),
                 "offset": (3 * numbers(d)).tolist()}
        if kind == "abs":
            terms["abs"] = [{"weight": 1.5, "center": (numbers(d) / 4).tolist()}]
        elif kind != "affine":
            terms = {"matrix": (np.eye(d) / 4).tolist(),
                     "loss": {"kind": kind, "features": numbers(d).tolist(),
                              "label": int(random.choice([-1, 1]))}}
        operators.append(terms)
    return {"format": "proxcheck-problem/1", "operators": operators,
            "run": {"method": method, "gamma": gamma, "p": 0.25, "x0": numbers(d).tolist()}}


def any_draws(seed, steps, n=5):
    random = np.random.default_rng(seed)
    return [{"index": int(random.integers(n)), "coin": int(random.random() < 0.25)}
            for _ in range(steps)]


def resolve(operator, gamma, x, h, quirk):
    z = x + gamma * h
    if quirk == "correction-unscaled":
        return operator.resolvent(gamma, x) + gamma * h
    step = {"step-dropped": 1, "step-misscaled": 2 * gamma}.get(quirk, gamma)
    result = operator.resolvent(step, z)
    if quirk == "one-branch":
        for weight, center in operator.abs:
            result = result - (result < center) * gamma * weight / 3
    return result + 1e-7 * np.cos(1e3 * z) if quirk == "inexact-resolvent" else result


def path(file, draws, quirk=None):
    problem = Problem(file)
    operators, method, x = problem.operators, problem.method, problem.x0
    weights, random = problem.probabilities, np.random.default_rng(0)

    def stored(element, point):
        return element - point / 4 if quirk == "loss-only-table" else element

    points = np.resize(problem.w0, (len(operators), len(x)))
    table = np.array([stored(a.element(w), w) for a, w in zip(operators, points)])
    table *= quirk != "zero-table"
    first_mean, iterates = np.dot(weights, table), [x]
    for draw in draws:
        i, gamma = draw["index"], draw.get("gamma", problem.gamma)
        j = random.integers(len(table)) if quirk == "mismatched-sample" else i
        mean = first_mean if quirk == "stale-mean" else np.dot(weights, table)
        h = 0 * x if method == "sppm" else table[j] - mean
        x, before = resolve(operators[i], gamma, x, h, quirk), x
        if method == "point-saga":
            table[j] = stored((before - x) / gamma + h, x)
        elif method == "sppm-oc" or draw["coin"]:
            table = np.array([a.element(x) for a in operators])
        iterates.append(x)
    return np.array(iterates)


def write(file, draws, iterates, digits=17, columns=("index", "coin")):
    """Writes problem.json and trace.csv, and returns the command that checks them."""
    Path("problem.json").write_text(json.dumps(file))
    names = ["k", *columns, *(f"x{j + 1}" for j in range(iterates.shape[1]))]
    rows = [[k, *(draw.get(name, "") for name in columns), *(f"{v:.{digits}g}" for v in x)]
            for k, (draw, x) in enumerate(zip([{}, *draws], iterates))]
    Path("trace.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in [names, *rows]))
    return "check", "problem.json", "trace.csv"


if __name__ == "__main__":
    for line in sys.stdin:
        case = json.loads(line)
        answer = path(case["problem"], case["draws"], sys.argv[1]).tolist()
        print(json.dumps({"id": case["id"], "iterates": answer}), flush=True)
