"""Problems, draws and logs for the tests of users' methods."""
import runpy
import sys
from pathlib import Path

import numpy as np

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
sys.path.insert(0, str(EXAMPLES / "numpy"))
import splitting  # noqa: E402

GALLERY = ["proximal_gradient", "fista", "douglas_rachford", "prox_saga", "prox_l_svrg",
           "sppm_momentum"]
PARAMETERS = {"douglas_rachford": {"eta": 0.75}, "sppm_momentum": {"beta": 0.5}}


def gallery(name):
    return runpy.run_path(str(EXAMPLES / "gallery" / f"{name}.py"))[name]


def lasso(seed=1, n=5, d=4, gamma=1 / 16, l1=1 / 8, **parameters):
    random = np.random.default_rng(seed)

    def numbers(*shape):
        return (random.integers(-24, 25, shape) / 16).tolist()

    operators = [{"matrix": (np.eye(d) / 8).tolist(), "abs": [{"weight": l1}] if l1 else [],
                  "loss": {"kind": "squared", "features": numbers(d), "label": numbers()}}
                 for _ in range(n)]
    return {"format": "proxcheck-problem/1", "operators": operators,
            "run": {"gamma": gamma, "p": 0.25, "x0": numbers(d), "set": parameters}}


def gallery_run(name, steps=60, seed=1, **settings):
    """A problem, the plain solver's iterates, and the keywords that give their draws."""
    problem = lasso(seed, 2 if name == "douglas_rachford" else 5,
                    **PARAMETERS.get(name, {}) | settings)
    random = np.random.default_rng(seed)
    indices, coins = random.integers(5, size=steps), random.random(steps) < 0.25
    draws = [{"index": i, "coin": coin} for i, coin in zip(indices, coins)]
    logged = {"indices": indices} if name in GALLERY[3:] else {}
    if name == "prox_l_svrg":
        logged["coins"] = coins
    return problem, np.array(list(getattr(splitting, name)(problem, draws))), logged


def diagnoses(result):
    return [entry["id"] for entry in result.json["diagnosis"]]
