"""Measures what one call of the Python package costs on a small problem. The target is 5 ms."""

import statistics
import timeit
from collections.abc import Callable

import numpy as np
import proxcheck as pc

DIAGONAL = "builtin:diagonal"


def main() -> None:
    dice = np.random.default_rng(1)
    features, labels = dice.normal(size=(10, 3)), dice.normal(size=10)
    ridge = pc.Problem.from_data(features, labels, loss="squared", l2="0.1")
    run = pc.run(ridge, method="point-saga", gamma=0.5, steps=20)
    calls: dict[str, Callable[[], object]] = {
        "`Problem.from_data`, 10 × 3":
            lambda: pc.Problem.from_data(features, labels, loss="squared", l2="0.1"),
        "`run`, 20 steps on it":
            lambda: pc.run(ridge, method="point-saga", gamma=0.5, steps=20).iterates,
        "`check` of that run": lambda: pc.check(ridge, run.iterates, method="point-saga", gamma=0.5,
                                                indices=run.indices).require(),
        f"`certify` on `{DIAGONAL}`":
            lambda: pc.certify(DIAGONAL, method="l-svrp", gamma="1/2", p="1/2").json,
        "`expect` on it, 5 steps": lambda: pc.expect(
            DIAGONAL, method="l-svrp", gamma="1/2", p="1/2", x0=[3, 1], steps=5).json,
        "`analyze` on it": lambda: pc.analyze(DIAGONAL).json}
    print("| call | ms, median of 200 |\n|---|---|")
    for name, call in calls.items():
        seconds = statistics.median(timeit.repeat(call, number=1, repeat=200))
        print(f"| {name} | {1000 * seconds:.1f} |")


if __name__ == "__main__":
    main()
