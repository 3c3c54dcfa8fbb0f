"""Plain solvers for the methods of examples/gallery, in the form that `conform` asks for.

Each takes a problem as a dict and its draws, and yields the iterates from x0 on.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from operators import Operator, Vector

Json = dict[str, Any]


class Split:
    """A problem as the mean of the F[i], plus the abs terms and the box that all operators have."""

    def __init__(self, problem: Json) -> None:
        listed = problem["operators"]
        shared = {key: listed[0][key] for key in ("abs", "box")
                  if key in listed[0] and all(op.get(key) == listed[0][key] for op in listed)}
        self.F = [Operator({key: op[key] for key in op.keys() - shared.keys()}) for op in listed]
        self.R = Operator({"matrix": 0 * self.F[0].matrix, **shared})
        self.weights = problem.get("probabilities", [1 / len(listed)] * len(listed))
        self.gamma: float = problem["run"]["gamma"]
        self.x0: Vector = np.array(problem["run"]["x0"], dtype=float)

    def mean(self, x: Vector) -> Vector:
        total: Vector = np.dot(self.weights, [f.element(x) for f in self.F])
        return total

    def descend(self, x: Vector, direction: Vector) -> Vector:
        return self.R.resolvent(self.gamma, x - self.gamma * direction)


def proximal_gradient(problem: Json, draws: list[Json]) -> Iterator[Vector]:
    split = Split(problem)
    yield (x := split.x0)
    for _ in draws:
        yield (x := split.descend(x, split.mean(x)))


def fista(problem: Json, draws: list[Json]) -> Iterator[Vector]:
    split = Split(problem)
    x, y, t = split.x0, split.x0, 1.0
    yield x
    for _ in draws:
        before, x = x, split.descend(y, split.mean(y))
        t_before, t = t, (1 + np.sqrt(1 + 4 * t * t)) / 2
        y = x + (t_before - 1) / t * (x - before)
        yield x


def douglas_rachford(problem: Json, draws: list[Json]) -> Iterator[Vector]:
    first, second = map(Operator, problem["operators"])
    run = problem["run"]
    yield (y := np.array(run["x0"], dtype=float))
    for _ in draws:
        yield (x := second.resolvent(run["gamma"], y))
        y = y + run["set"]["eta"] * (first.resolvent(run["gamma"], 2 * x - y) - x)


def prox_saga(problem: Json, draws: list[Json]) -> Iterator[Vector]:
    split = Split(problem)
    yield (x := split.x0)
    table = np.array([f.element(x) for f in split.F])
    for i in (draw["index"] for draw in draws):
        fresh = split.F[i].element(x)
        yield (x := split.descend(x, fresh - table[i] + table.mean(axis=0)))
        table[i] = fresh


def prox_l_svrg(problem: Json, draws: list[Json]) -> Iterator[Vector]:
    split = Split(problem)
    x = w = split.x0
    yield x
    for draw in draws:
        f = split.F[draw["index"]]
        direction = f.element(x) - f.element(w) + split.mean(w)
        w = x if draw["coin"] else w
        yield (x := split.descend(x, direction))


def sppm_momentum(problem: Json, draws: list[Json]) -> Iterator[Vector]:
    operators = list(map(Operator, problem["operators"]))
    run = problem["run"]
    x = before = np.array(run["x0"], dtype=float)
    yield x
    for draw in draws:
        z = x + run["set"]["beta"] * (x - before)
        before, x = x, operators[draw["index"]].resolvent(run["gamma"], z)
        yield x
