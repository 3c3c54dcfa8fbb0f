"""The four methods in NumPy, with the resolvents inverted beforehand."""

from typing import Any

import numpy as np

from task import Answer, Stopwatch, Task, serve

Array = Any


class Problem:
    """A_i(x) = b[i]·x + r[i], and J_i(z) = j[i]·z + c[i]."""

    def __init__(self, task: Task) -> None:
        self.gamma = float(task.gamma)
        self.b = np.array(task.matrices, dtype=float)
        self.r = np.array(task.offsets, dtype=float)
        self.n, self.d = self.r.shape
        self.mean_b, self.mean_r = self.b.mean(axis=0), self.r.mean(axis=0)
        self.j = np.linalg.inv(np.eye(self.d) + self.gamma * self.b)
        self.c = -self.gamma * each_times(self.j, self.r)


def each_times(matrices: Array, vectors: Array) -> Array:
    return np.einsum("pij,pj->pi", matrices, vectors)


def one_path(task: Task) -> Answer:
    q = Problem(task)
    # A list is quicker to index than an array, and `dot` is quicker than `@`.
    b, r, j, c = list(q.b), list(q.r), list(q.j), list(q.c)
    gamma, x = q.gamma, np.ones(q.d)
    w, table = x, list(q.b @ x + q.r)
    mean = q.mean_b @ x + q.mean_r
    watch = Stopwatch()
    if task.method == "sppm":
        for i in task.indices:
            x = j[i].dot(x) + c[i]
    elif task.method == "sppm-oc":
        for i in task.indices:
            h = b[i].dot(x) + r[i] - (q.mean_b.dot(x) + q.mean_r)
            x = j[i].dot(x + gamma * h) + c[i]
    elif task.method == "l-svrp":
        for i, coin in zip(task.indices, task.coins):
            x = j[i].dot(x + gamma * (b[i].dot(w) + r[i] - mean)) + c[i]
            if coin:
                w, mean = x, q.mean_b.dot(x) + q.mean_r
    else:
        for i in task.indices:
            z = x + gamma * (table[i] - mean)
            x = j[i].dot(z) + c[i]
            element = (z - x) / gamma
            mean += (element - table[i]) / q.n
            table[i] = element
    return {"seconds": watch.seconds(), "values": x.tolist()}


def resolvents(q: Problem, i: Array, z: Array) -> Array:
    return each_times(q.j.take(i, axis=0), z) + q.c.take(i, axis=0)


def elements(q: Problem, i: Array, x: Array) -> Array:
    return each_times(q.b.take(i, axis=0), x) + q.r.take(i, axis=0)


def many_paths(task: Task) -> Answer:
    q = Problem(task)
    indices = np.reshape(task.indices, (task.paths, -1)).T.copy()
    coins = np.reshape(task.coins, (task.paths, -1)).T.copy()
    x = np.ones((task.paths, q.d))
    w, mean = x.copy(), x @ q.mean_b.T + q.mean_r
    table = np.tile(q.b @ x[0] + q.r, (task.paths, 1))
    first_slot = np.arange(task.paths) * q.n
    watch = Stopwatch()
    for i, coin in zip(indices, coins):
        if task.method == "sppm":
            x = resolvents(q, i, x)
        elif task.method == "sppm-oc":
            x = resolvents(q, i, x + q.gamma * (elements(q, i, x) - (x @ q.mean_b.T + q.mean_r)))
        elif task.method == "l-svrp":
            x = resolvents(q, i, x + q.gamma * (elements(q, i, w) - mean))
            moved = np.flatnonzero(coin)
            w[moved] = x[moved]
            mean[moved] = x[moved] @ q.mean_b.T + q.mean_r
        else:
            stored = table.take(first_slot + i, axis=0)
            z = x + q.gamma * (stored - mean)
            x = resolvents(q, i, z)
            element = (z - x) / q.gamma
            mean += (element - stored) / q.n
            table[first_slot + i] = element
    return {"seconds": watch.seconds(), "values": x.ravel().tolist()}


def expectation(task: Task) -> Answer:
    """Adds batches of SPPM paths until the standard error is within 1% at every step."""
    batch = 500
    q = Problem(task)
    random = np.random.default_rng(1)
    watch = Stopwatch()
    solution = np.linalg.solve(q.mean_b, -q.mean_r)
    sums, squares, count = np.zeros(task.steps + 1), np.zeros(task.steps + 1), 0
    while True:
        x = np.ones((batch, q.d))
        for k, i in enumerate(random.integers(q.n, size=(task.steps + 1, batch))):
            error = x - solution
            distance2 = np.einsum("pi,pi->p", error, error)
            sums[k] += distance2.sum()
            squares[k] += distance2.dot(distance2)
            x = resolvents(q, i, x)
        count += batch
        mean = sums / count
        standard_error = np.sqrt(np.maximum(squares / count - mean**2, 0) / (count - 1))
        if np.all(standard_error <= 0.01 * mean):
            return {"seconds": watch.seconds(), "values": mean.tolist(),
                    "standard_errors": standard_error.tolist()}


if __name__ == "__main__":
    serve({"one-path": one_path, "many-paths": many_paths, "expectation": expectation})
