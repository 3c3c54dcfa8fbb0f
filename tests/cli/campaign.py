"""Runs of a NumPy solver, right and wrong, logged as people log them. A seed gives one run."""
import json
import subprocess
from dataclasses import dataclass

import numpy as np
import pandas as pd

METHODS = ["sppm", "sppm-oc", "l-svrp", "point-saga"]
KINDS = ["affine", "abs", "box", "squared", "logistic", "hinge"]


class Dense:
    def __init__(self, random, d):
        root, skew = random.normal(size=(2, d, d))
        self.b = root @ root.T / d + (skew - skew.T) / 2 + np.eye(d) * random.uniform(0.1, 1)
        self.r = random.normal(size=d)
        self.json = {"matrix": self.b.tolist(), "offset": self.r.tolist()}

    def cast(self, dtype):
        vars(self).update({k: np.asarray(v, dtype) for k, v in vars(self).items() if k != "json"})

    def element(self, x):
        return self.b @ x + self.r

    def resolvent(self, gamma, z):
        return np.linalg.solve(np.eye(len(z), dtype=z.dtype) + gamma * self.b, z - gamma * self.r)


class Separable(Dense):
    """A diagonal operator with an l1 term, or with a box."""

    def __init__(self, random, d, weight, wall):
        self.b, self.r = random.uniform(0.3, 3, d), 2 * random.normal(size=d)
        self.weight, self.wall = weight, wall
        self.json = {"matrix": np.diag(self.b).tolist(), "offset": self.r.tolist()}
        self.json.update({"abs": [{"weight": weight}]} if weight else
                         {"box": {"lower": [-wall] * d, "upper": [wall] * d}})

    def element(self, x):
        return self.b * x + self.r + self.weight * np.sign(x)

    def resolvent(self, gamma, z):
        v = z - gamma * self.r
        v = np.sign(v) * np.maximum(np.abs(v) - gamma * self.weight, 0)
        return np.clip(v / (1 + gamma * self.b), -self.wall, self.wall)


class Row(Dense):
    """A row of data with its loss, and an l2 term."""

    def __init__(self, random, d, kind, l2, scale):
        self.a, self.l2 = scale * random.normal(size=d), l2
        self.y = random.normal() if kind == "squared" else float(random.choice([-1, 1]))
        self.json = {"matrix": (l2 * np.eye(d)).tolist(),
                     "loss": {"kind": kind, "features": self.a.tolist(), "label": self.y}}

    def slope(self, t):
        kind, y = self.json["loss"]["kind"], self.y
        if kind == "squared":
            return t - y
        return -y * (y * t < 1) if kind == "hinge" else -y / (1 + np.exp(y * t))

    def element(self, x):
        return self.l2 * x + self.slope(self.a @ x) * self.a

    def resolvent(self, gamma, z):
        shrink, kind, y = 1 + gamma * self.l2, self.json["loss"]["kind"], self.y
        t, kappa = self.a @ z / shrink, gamma * (self.a @ self.a) / shrink
        if kind == "squared":
            slope = (t - y) / (1 + kappa)
        elif kind == "hinge":
            slope = -y * np.clip((1 - y * t) / kappa, 0, 1)
        else:
            slope = -y * logistic_weight(float(y * t), float(kappa))
        return (z - gamma * slope * self.a) / shrink


def logistic_weight(start, kappa):
    """sigmoid(-m), where m = start + kappa * sigmoid(-m). Newton's method from the inflection."""
    m = min(max(0, start), start + kappa)
    for _ in range(50):
        w = 1 / (1 + np.exp(m))
        change = (m - start - kappa * w) / (1 + kappa * w * (1 - w))
        m -= change
        if not abs(change) > 1e-15 * abs(m):
            break
    return 1 / (1 + np.exp(m))


# Each fault, with the first method in METHODS that can have it.
FAULTS = {"step": 0, "resolvent-step": 0, "output": 0, "forward": 0, "no-move": 0, "one-step": 0,
          "nan": 0, "aliased": 0, "stall": 0, "correction": 1, "mean": 1, "no-correction": 1,
          "stale-mean": 2, "old-point": 2}


def solve(operators, method, gamma, x, draws, fault, factor, when):
    n = len(operators)
    table = np.array([a.element(x) for a in operators])
    mean, iterates = table.mean(axis=0), [x]
    gamma = gamma * factor if fault == "step" else gamma
    for k, (i, coin) in enumerate(draws, 1):
        a, old = operators[i], x
        h = table[i] - mean * (factor if fault == "mean" else 1)
        h = h * (method != "sppm") * {"correction": factor, "no-correction": 0}.get(fault, 1)
        z = x + gamma * h.astype(x.dtype)
        x = a.resolvent(gamma * factor if fault == "resolvent-step" else gamma, z)
        if fault == "forward":
            x = z - gamma * a.element(old)
        elif fault == "no-move" or (fault == "stall" and k > 3):
            x = old
        elif fault == "output" or (fault == "one-step" and k == when):
            x = x * factor
        elif fault == "nan" and k >= when:
            x = x * np.nan
        x = x.astype(old.dtype)
        before = mean
        if method == "point-saga":
            entry = a.element(old) if fault == "old-point" else (z - x) / gamma
            mean, table[i] = mean + (entry - table[i]) / n, entry
        elif method == "sppm-oc" or (method == "l-svrp" and coin):
            table = np.array([a.element(old if fault == "old-point" else x) for a in operators])
            mean = table.mean(axis=0)
        mean = before if fault == "stale-mean" else mean
        iterates.append(x)
    return np.array(iterates[-1:] * len(iterates) if fault == "aliased" else iterates)


def any_operators(random, kind, n, d):
    if kind == "affine":
        return [Dense(random, d) for _ in range(n)]
    if kind in ("abs", "box"):
        weight, wall = (random.uniform(0.1, 1), np.inf) if kind == "abs" else (0, 2.0)
        return [Separable(random, d, weight, wall) for _ in range(n)]
    l2, scale = random.choice([0.01, 0.1, 1]), random.choice([0.3, 1, 1, 3])
    return [Row(random, d, kind, l2, scale) for _ in range(n)]


def write_with_pandas(path, random, columns, x, short):
    frame = pd.DataFrame({**columns, **{f"x{j + 1}": v for j, v in enumerate(x.T)}})
    style = random.choice(["%g", "%.6f", "round", "columns"]) if short else None
    if style in ("round", "columns"):
        frame = frame.round({name: int(random.integers(6, 10)) if style == "columns" else 7
                             for name in frame})
    frame.to_csv(path, index=False, float_format=style if short and "%" in style else None)


def write_with_numpy(path, random, columns, x, short):
    """An array has no empty cell, so it holds every iterate."""
    style = random.choice(["%.8f", "%.6e", "round", "print"] if short else ["%.18e", "save"])
    table = np.column_stack([*columns.values(), np.round(x, 8) if style == "round" else x])
    names = [*columns, *(f"x{j + 1}" for j in range(x.shape[1]))]
    with open(path, "wb") as file:
        if style == "save":
            np.save(file, np.rec.fromarrays([*columns.values(), *x.T], names=names))
        elif style == "print":
            rows = (" ".join(map(str, front)) + " " + np.array2string(row, 999)[1:-1]
                    for *front, row in zip(*columns.values(), x))
            file.write("\n".join([" ".join(names), *rows, ""]).encode())
        else:
            forms = ["%d"] * len(columns) + ["%.18e" if style == "round" else style] * x.shape[1]
            np.savetxt(file, table, forms, header=" ".join(names))


def write_with_printf(path, random, columns, x, short):
    style = random.choice(["%g", "%f", "%.5e", "%.9g"]) if short else "%.17g"
    formats, values = [], []
    for *front, row in zip(*columns.values(), x):
        missing = np.isnan(row).all()
        formats.append(",".join([*map(str, front), *["" if missing else style] * len(row)]))
        values += [] if missing else [float(v).hex() for v in row]
    header = ",".join([*columns, *(f"x{j + 1}" for j in range(x.shape[1]))])
    with open(path, "wb") as file:
        subprocess.run(["printf", "\\n".join([header, *formats, ""]), *values], stdout=file,
                       check=True)


@dataclass
class Run:
    command: list
    traits: dict


def logged_run(seed, folder, faulty):
    """None if the run overflows, or if the right solver could have written the faulty one's log."""
    random = np.random.default_rng([seed, faulty])
    method, kind = METHODS[seed % 4], KINDS[seed // 4 % 6]
    n, d = int(random.choice([2, 3, 5, 10, 30])), int(random.integers(1, 6))
    operators = any_operators(random, kind, n, d)
    gamma, x0 = float(f"{10 ** random.uniform(-2.3, 0):.3g}"), random.uniform(-2, 2, d).round(2)
    p, steps = max(1 / n, 0.1), int(random.choice([40, 100, 300]))
    draws = list(zip(random.integers(n, size=steps), random.random(steps) < p))
    problem = {"operators": [a.json for a in operators],
               "run": {"method": method, "gamma": gamma, "p": p, "x0": x0.tolist()}}
    writer = random.choice([write_with_numpy, write_with_pandas, write_with_printf])
    has_draws, short, single = random.random(3) < [0.7, 0.5, 0.15]
    gapped = has_draws and writer is not write_with_numpy and random.random() < 0.35
    stride = int(random.choice([2, 5, 10, 20])) if gapped else 1
    dtype = np.float32 if single else np.float64
    for a in operators:
        a.cast(dtype)

    def path(fault=None, factor=1, when=0, draws=draws):
        with np.errstate(all="ignore"):
            x = solve(operators, method, dtype(gamma), x0.astype(dtype), draws, fault, factor, when)
        x[np.arange(len(x)) % stride != 0] = np.nan
        return x

    x, fault = path(), None
    if not np.isfinite(x[::stride]).all():
        return None
    if faulty:
        fault = random.choice([f for f, first in FAULTS.items() if first <= seed % 4])
        factor = dtype(random.choice([1.01, 1 / 1.01, 1.03, 0.9, 2]))
        right, x = x, path(fault, factor, stride * random.integers(1, 3))
        rounding = 8 * np.finfo(dtype).eps * np.nanmax(np.abs(right))
        if np.allclose(x[::stride], right[::stride], rtol=0, atol=rounding):
            return None
        # A solver that stalls at x* writes what the right one does on other draws.
        others = (draws[:3] + draws[shift:] + draws[3:shift] for shift in range(4, 9))
        if fault == "stall" and not has_draws and any((path(draws=o) == x).all() for o in others):
            return None
    columns = {"k": np.arange(steps + 1)}
    if has_draws:
        columns["index"], columns["coin"] = np.array([(0, 0), *draws], dtype=int).T
    (folder / "problem.json").write_text(json.dumps(problem))
    writer(folder / "trace", random, columns, x, short)
    return Run(["check", folder / "problem.json", folder / "trace"],
               {"seed": seed, "method": method, "kind": kind, "n": n, "d": d, "gamma": gamma,
                "writer": writer.__name__, "draws": has_draws, "short": short, "float": single,
                "stride": stride, "fault": fault})
