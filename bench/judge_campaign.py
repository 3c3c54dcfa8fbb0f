"""Counts the verdicts of `check` on right and on faulty runs of the gallery's methods.

Usage: scripts/python bench/judge_campaign.py [RUNS]
"""

import runpy
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

import proxcheck as pc

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
sys.path.insert(0, str(EXAMPLES / "numpy"))
SOLVERS = runpy.run_path(str(EXAMPLES / "numpy/splitting.py"))
NAMES = ["proximal_gradient", "fista", "douglas_rachford", "prox_saga", "prox_l_svrg",
         "sppm_momentum"]
METHODS = {name: runpy.run_path(str(EXAMPLES / f"gallery/{name}.py"))[name] for name in NAMES}
STEPS = 60


def any_problem(name: str, random: np.random.Generator) -> dict[str, Any]:
    n = 2 if name == "douglas_rachford" else int(random.integers(2, 8))
    d, scale = int(random.integers(1, 6)), 10 ** random.uniform(-1, 1)
    regularisers: list[dict[str, Any]] = [
        {}, {"abs": [{"weight": 0.05 * scale}]}, {"box": {"lower": [-1] * d, "upper": [2] * d}}]
    shared = regularisers[random.integers(3)]
    operators = []
    for _ in range(n):
        root, skew = random.normal(size=(2, d, d))
        matrix = scale * (root @ root.T / d + (skew - skew.T) / 4 + np.eye(d) / 100)
        operators.append({"matrix": matrix.tolist(), **shared,
                          "offset": (scale * random.normal(size=d)).tolist()})
    parameters = {"douglas_rachford": {"eta": 1.5}, "sppm_momentum": {"beta": 0.7}}
    return {"format": "proxcheck-problem/1", "operators": operators,
            "run": {"gamma": 10 ** random.uniform(-2.5, -0.5) / scale, "p": 0.2,
                    "x0": random.uniform(-1, 2, d).tolist(), "set": parameters.get(name, {})}}


def verdict_of(seed: int, is_faulty: bool) -> str | None:
    """None if the fault leaves the log as it is."""
    random, name = np.random.default_rng(seed), NAMES[seed % len(NAMES)]
    problem = any_problem(name, random)
    indices = random.integers(len(problem["operators"]), size=STEPS)
    coins, digits = random.random(STEPS) < 0.2, random.choice([6, 9, 17, 17])
    draws = [{"index": i, "coin": coin} for i, coin in zip(indices, coins)]

    def log(factor: float) -> list[list[float]]:
        run = problem["run"] | {"gamma": problem["run"]["gamma"] * factor}
        return [[float(f"{value:.{digits}g}") for value in x]
                for x in SOLVERS[name](problem | {"run": run}, draws)]

    iterates = log(1.01 if is_faulty else 1)
    if is_faulty and iterates == log(1):
        return None
    columns: dict[str, Any] = {"indices": indices, "coins": coins}
    logged = columns if random.random() < 0.75 else {}
    return str(pc.check(problem, iterates, method=METHODS[name], **logged).verdict)


if __name__ == "__main__":
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 600
    for faulty, wrong in ((False, "violated"), (True, "holds")):
        verdicts = [verdict_of(seed, faulty) for seed in range(runs)]
        print("faulty" if faulty else "right ", dict(Counter(filter(None, verdicts))))
        if wrong in verdicts:
            sys.exit(f"{wrong} on the seeds {[s for s, v in enumerate(verdicts) if v == wrong]}")
