"""Runs a method on a LIBSVM file with labels ±1, and prints a trace for `proxcheck check`."""

import argparse
from pathlib import Path
from typing import Any

import numpy as np

from methods import METHODS, iterates


def read_operators(path: Path, loss: str, l2: float) -> list[dict[str, Any]]:
    rows = [line.split() for line in path.read_text().splitlines()]
    features = [dict(pair.split(":") for pair in row[1:]) for row in rows]
    d = max(int(j) for row in features for j in row)
    return [{"matrix": l2 * np.eye(d),
             "loss": {"kind": loss, "label": row[0],
                      "features": [values.get(str(j + 1), 0) for j in range(d)]}}
            for row, values in zip(rows, features)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--loss", required=True, choices=["squared", "logistic", "hinge"])
    parser.add_argument("--l2", type=float, required=True)
    parser.add_argument("--method", required=True, choices=METHODS)
    parser.add_argument("--gamma", type=float, required=True)
    parser.add_argument("--steps", type=int, default=500)
    options = parser.parse_args()

    operators = read_operators(options.data, options.loss, options.l2)
    n, random = len(operators), np.random.default_rng(1)
    draws = [{"index": int(random.integers(n)), "coin": int(random.random() < 1 / n)}
             for _ in range(options.steps)]
    run = {"method": options.method, "gamma": options.gamma}
    path = iterates({"operators": operators, "run": run}, draws)

    print("k,index,coin", *(f"x{j + 1}" for j in range(len(path[0]))), sep=",")
    print(0, "", "", *path[0], sep=",")
    for k, draw in enumerate(draws, start=1):
        print(k, draw["index"], draw["coin"], *path[k], sep=",")


if __name__ == "__main__":
    main()
