"""Algorithms 1 to 4 of the paper. Each takes its draws as data, and yields x¹, x², ..."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from operators import Operator, Vector

Draws = Iterable[dict[str, int]]


class Problem:
    """A problem file with its `run`."""

    def __init__(self, file: dict[str, Any]) -> None:
        self.operators = [Operator(terms) for terms in file["operators"]]
        n, run = len(self.operators), file["run"]
        self.probabilities = [terms.get("probability", 1 / n) for terms in file["operators"]]
        self.method, self.gamma = run["method"], float(run["gamma"])
        self.x0: Vector = np.array(run.get("x0", 0 * self.operators[0].offset), dtype=float)
        self.w0: Vector = np.array(run.get("w0", [self.x0] * n), dtype=float)
        self.a0: list[list[float]] | None = run.get("a0")

    def mean_element(self, x: Vector) -> Vector:
        mean: Vector = np.dot(self.probabilities, [a.element(x) for a in self.operators])
        return mean


def sppm(problem: Problem, draws: Draws) -> Iterator[Vector]:
    x = problem.x0
    for draw in draws:
        x = problem.operators[draw["index"]].resolvent(problem.gamma, x)
        yield x


def sppm_oc(problem: Problem, draws: Draws) -> Iterator[Vector]:
    x, gamma = problem.x0, problem.gamma
    for draw in draws:
        a = problem.operators[draw["index"]]
        x = a.resolvent(gamma, x + gamma * (a.element(x) - problem.mean_element(x)))
        yield x


def l_svrp(problem: Problem, draws: Draws) -> Iterator[Vector]:
    x, w, gamma = problem.x0, problem.w0[0], problem.gamma
    mean = problem.mean_element(w)
    for draw in draws:
        a = problem.operators[draw["index"]]
        x = a.resolvent(gamma, x + gamma * (a.element(w) - mean))
        if draw["coin"]:
            w, mean = x, problem.mean_element(x)
        yield x


def point_saga(problem: Problem, draws: Draws) -> Iterator[Vector]:
    x, gamma = problem.x0, problem.gamma
    table = (np.array(problem.a0, dtype=float) if problem.a0 else
             np.array([a.element(w) for a, w in zip(problem.operators, problem.w0)], dtype=float))
    mean = table.mean(axis=0)
    for draw in draws:
        i = draw["index"]
        z = x + gamma * (table[i] - mean)
        x = problem.operators[i].resolvent(gamma, z)
        element = (z - x) / gamma
        mean += (element - table[i]) / len(table)
        table[i] = element
        yield x


METHODS: dict[str, Callable[[Problem, Draws], Iterator[Vector]]] = {
    "sppm": sppm, "sppm-oc": sppm_oc, "l-svrp": l_svrp, "point-saga": point_saga}


def iterates(file: dict[str, Any], draws: Draws) -> list[list[float]]:
    """x⁰ onward."""
    problem = Problem(file)
    return [x.tolist() for x in (problem.x0, *METHODS[problem.method](problem, draws))]
