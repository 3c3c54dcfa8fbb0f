"""PyProximal's solvers, judged from what their callbacks see."""
import runpy
from functools import partial

import numpy as np
import pytest

import proxcheck as pc
from judged import EXAMPLES, diagnoses, gallery

pylops = pytest.importorskip("pylops")
pyproximal = pytest.importorskip("pyproximal")
primal = pytest.importorskip("pyproximal.optimization.primal")

ROWS, L1 = 12, 1 / 8
X = np.random.default_rng(7).integers(-16, 17, (ROWS, 5)) / 8
Y = np.random.default_rng(8).integers(-16, 17, ROWS) / 8
LASSO = pc.Problem.from_data(X, Y, loss="squared", l1=L1)
X0 = np.arange(5.0)


def log_of(solver, tau, **options):
    loss = pyproximal.L2(Op=pylops.MatrixMult(X), b=Y, sigma=1 / ROWS, densesolver="numpy")
    iterates = [X0]
    solver(loss, pyproximal.L1(sigma=L1), X0, tau=tau, niter=60,
           callback=lambda x: iterates.append(x.copy()), **options)
    return iterates


@pc.method(vectors=["y"])
def vandenberghe(s, A, draw, gamma):
    F, R = A.split()
    x = R.resolvent(gamma, s.y - gamma * F.mean(s.y))
    s.x, s.y = x, x + s.k / (s.k + 3) * (x - s.x)


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("solver,method", [
    (primal.ProximalGradient, gallery("proximal_gradient")),
    (partial(primal.ProximalGradient, acceleration="fista"), gallery("fista")),
    (primal.AcceleratedProximalGradient, vandenberghe)], ids=["plain", "fista", "accelerated"])
def test_proximal_gradient_is_right_but_rounds_its_step_to_a_float(solver, method):
    pc.check(LASSO, log_of(solver, 1 / 8), method=method, gamma=1 / 8).require()
    iterates = log_of(solver, 0.1)
    result = pc.check(LASSO, iterates, method=method, gamma=0.1)
    assert (result.json["steps"]["first_bad_step"], diagnoses(result)) == (1, ["step-in-float"])
    pc.check(LASSO, iterates, method=method, gamma=float(np.float32(0.1))).require()


@pytest.mark.parametrize("eta", [1, 1.5])
def test_douglas_rachford_is_right(eta):
    problem = {"format": "proxcheck-problem/1", "operators": [
        {"matrix": X.T @ X / ROWS, "offset": -X.T @ Y / ROWS},
        {"matrix": np.zeros((5, 5)), "abs": [{"weight": L1}]}]}
    iterates = log_of(primal.DouglasRachfordSplitting, 0.3, eta=eta)
    pc.check(problem, iterates, method=gallery("douglas_rachford"), gamma=0.3, eta=eta).require()


def planted(monkeypatch, factor_at):
    """FISTA's log, with the momentum after step k scaled by factor_at(k)."""
    solver = pyproximal.optimization.cls_primal.ProximalGradient
    right = solver.step

    def step(self, *arguments):
        x, y = right(self, *arguments)
        return x, x + factor_at(self.iiter) * (y - x)

    monkeypatch.setattr(solver, "step", step)
    iterates = log_of(primal.ProximalGradient, 1 / 8, acceleration="fista")
    return pc.check(LASSO, iterates, method=gallery("fista"), gamma=1 / 8)


def test_one_wrong_momentum_is_found_in_the_step_that_uses_it(monkeypatch):
    result = planted(monkeypatch, lambda k: 1.0001 if k == 17 else 1)
    assert (result.json["steps"]["first_bad_step"], result.json["steps"]["bad"]) == (18, 1)


def test_a_momentum_that_is_always_too_large_is_named(monkeypatch):
    result = planted(monkeypatch, lambda k: 1.02)
    # The first momentum is 0, so the second is the first to be wrong.
    assert result.json["steps"]["first_bad_step"] == 3
    assert diagnoses(result) == ["momentum-misscaled"]
    assert "1.02 times" in result.text


def test_the_example_in_the_manual_runs(tmp_path):
    page = (EXAMPLES.parent / "docs/any-method.md").read_text()
    (tmp_path / "example.py").write_text(page.split("```python")[1].split("```")[0])
    assert len(runpy.run_path(str(tmp_path / "example.py"))["log"]) == 51
