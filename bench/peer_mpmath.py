"""The four methods at 50 digits in mpmath over gmpy2, with the resolvents inverted beforehand.

Vectors are lists and products use `fdot`, which is several times faster than `mp.matrix`.
"""

from fractions import Fraction
from typing import Any

from mpmath import libmp, mp

from task import Answer, Stopwatch, Task, serve

Vector = list[Any]
AffineMap = list[Vector]  # the rows of [matrix offset]


def number(x: Fraction) -> Any:
    return mp.mpf(x.numerator) / x.denominator


def affine_map(matrix: Any, offset: Any) -> AffineMap:
    return [row + [entry] for row, entry in zip(matrix.tolist(), offset)]


def apply(rows: AffineMap, x: Vector) -> Vector:
    extended = x + [mp.one]
    return [mp.fdot(row, extended) for row in rows]


class Path:
    def __init__(self, task: Task) -> None:
        self.method, self.gamma, self.n = task.method, number(task.gamma), len(task.offsets)
        b = [mp.matrix([[number(x) for x in row] for row in rows]) for rows in task.matrices]
        r = [mp.matrix([number(x) for x in offset]) for offset in task.offsets]
        inverses = [mp.inverse(mp.eye(matrix.rows) + self.gamma * matrix) for matrix in b]
        self.operators = [affine_map(*pair) for pair in zip(b, r)]
        self.resolvents = [affine_map(j, j * c * -self.gamma) for j, c in zip(inverses, r)]
        self.mean_operator = affine_map(sum(b[1:], b[0]) / self.n, sum(r[1:], r[0]) / self.n)
        self.x = self.w = [mp.one] * r[0].rows
        self.mean = apply(self.mean_operator, self.x)
        self.table = [apply(rows, self.x) for rows in self.operators]

    def step(self, i: int, coin: bool) -> None:
        if self.method == "sppm":
            self.x = apply(self.resolvents[i], self.x)
            return
        if self.method == "sppm-oc":
            self.w, self.mean = self.x, apply(self.mean_operator, self.x)
        element = self.table[i] if self.method == "point-saga" else apply(self.operators[i], self.w)
        z = [x + self.gamma * (a - m) for x, a, m in zip(self.x, element, self.mean)]
        self.x = apply(self.resolvents[i], z)
        if coin:
            self.w, self.mean = self.x, apply(self.mean_operator, self.x)
        if self.method == "point-saga":
            self.table[i] = [(before - after) / self.gamma for before, after in zip(z, self.x)]
            self.mean = [m + (new - old) / self.n
                         for m, new, old in zip(self.mean, self.table[i], element)]


def path_at_50_digits(task: Task) -> Answer:
    if libmp.BACKEND != "gmpy":
        raise SystemExit("mpmath is not using gmpy2, so the comparison would be unfair")
    mp.dps = 50
    path = Path(task)
    draws = list(zip(task.indices, task.coins))
    for i, coin in draws[:task.warm_up]:
        path.step(i, coin)
    watch = Stopwatch()
    for i, coin in draws[task.warm_up:]:
        path.step(i, coin)
    return {"seconds": watch.seconds(), "values": [str(x) for x in path.x]}


if __name__ == "__main__":
    serve({"50-digits": path_at_50_digits})
