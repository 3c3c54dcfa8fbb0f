"""The operators of a problem file: an element of each, and its resolvent."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


class Operator:
    """matrix·x + offset, plus any abs terms, a box and a loss."""

    def __init__(self, terms: dict[str, Any]) -> None:
        self.matrix: Vector = np.array(terms["matrix"], dtype=float)
        d = len(self.matrix)
        self.offset: Vector = np.array(terms.get("offset", [0] * d), dtype=float)
        self.abs = [(float(term["weight"]), np.array(term.get("center", [0] * d), dtype=float))
                    for term in terms.get("abs", [])]
        box = terms.get("box", {})
        self.lower = [-math.inf if end is None else end for end in box.get("lower", [None] * d)]
        self.upper = [math.inf if end is None else end for end in box.get("upper", [None] * d)]
        self.has_kinks = bool(self.abs or box)
        loss = terms.get("loss", {})
        self.kind, self.label = loss.get("kind"), float(loss.get("label", 0))
        self.features: Vector = np.array(loss.get("features", [0] * d), dtype=float)
        if self.kind == "squared":
            self.matrix += np.outer(self.features, self.features)
            self.offset -= self.label * self.features

    def loss_slope(self, x: Vector) -> float:
        margin = self.label * float(self.features @ x)
        if self.kind == "hinge":
            return -self.label if margin < 1 else 0.0
        if self.kind == "logistic":
            return -self.label * math.exp(-np.logaddexp(0, margin))
        return 0.0

    def element(self, x: Vector) -> Vector:
        """Each set-valued term gives its member of least norm."""
        value: Vector = self.matrix @ x + self.offset + self.loss_slope(x) * self.features
        for weight, center in self.abs:
            value += weight * np.sign(x - center)
        return value

    def resolvent(self, gamma: float, z: Vector) -> Vector:
        """The x with z ∈ x + γA(x). The slope of a loss is found by bisection."""
        system, target = np.eye(len(z)) + gamma * self.matrix, z - gamma * self.offset
        if self.kind not in ("hinge", "logistic"):
            return self.solve(system, target, gamma)
        low, high = sorted((0.0, -self.label))
        for _ in range(60):
            slope = (low + high) / 2
            x = self.solve(system, target - gamma * slope * self.features, gamma)
            low, high = (slope, high) if slope < self.loss_slope(x) else (low, slope)
        return x

    def ladder(self, j: int) -> list[tuple[float, float]]:
        """The pieces of coordinate j in order, by their ends. A kink's two ends are equal."""
        inner = {c[j] for _, c in self.abs if self.lower[j] < c[j] < self.upper[j]}
        knots = sorted(inner | {self.lower[j], self.upper[j]})
        pieces = {(k, k) for k in knots if math.isfinite(k)} | set(zip(knots, knots[1:]))
        return sorted(pieces)

    def force(self, j: int, start: float, end: float) -> tuple[float, float]:
        """The least and the greatest value of the abs terms and the box on a piece."""
        least = sum(w if c[j] <= start and c[j] < end else -w for w, c in self.abs)
        most = sum(w if c[j] <= start else -w for w, c in self.abs)
        return (-math.inf if end == self.lower[j] else least,
                math.inf if start == self.upper[j] else most)

    def solve(self, system: Vector, target: Vector, gamma: float) -> Vector:
        """Solves target ∈ system·x + γ·(abs terms and box), by Murty's least-index rule."""
        if not self.has_kinks:
            return np.linalg.solve(system, target)
        ladders = [self.ladder(j) for j in range(len(target))]
        rungs, tried = [0] * len(target), set()
        # A choice of pieces comes back only if rounding cannot tell it from its neighbour.
        while tuple(rungs) not in tried:
            tried.add(tuple(rungs))
            pieces = [ladder[rung] for ladder, rung in zip(ladders, rungs)]
            start, end = np.array(pieces).T
            least, most = gamma * np.array([self.force(j, *p) for j, p in enumerate(pieces)]).T
            free = start < end
            x: Vector = np.where(free, 0.0, start)
            x[free] = np.linalg.solve(system[np.ix_(free, free)],
                                      (target - system @ x)[free] - least[free])
            rest = target - system @ x
            moves = np.where(free, 1 * (x > end) - (x < start), 1 * (rest > most) - (rest < least))
            for j in np.flatnonzero(moves)[:1]:
                rungs[j] += moves[j]
        inside: Vector = np.clip(x, start, end)
        return inside
