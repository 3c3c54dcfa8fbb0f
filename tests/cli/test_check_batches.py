"""`check` on minibatch Point-SAGA, a method that the judge knows only by its scheme."""
import numpy as np
import pytest

from solver import Problem, any_problem, write
from test_check import named

COLUMNS = ["batch1", "batch2", "batch3"]


def logged(kind, batches, digits=17, step=1, columns=COLUMNS):
    file = any_problem(31, "minibatch-point-saga", kind)
    problem = Problem(file)
    gamma, iterates = step * problem.gamma, [problem.x0]
    table = np.array([a.element(problem.x0) for a in problem.operators])
    for batch in batches:
        z = iterates[-1] + gamma * (table[batch] - table.mean(axis=0))
        points = np.array([problem.operators[i].resolvent(gamma, v) for i, v in zip(batch, z)])
        table[batch] = (z - points) / gamma
        iterates.append(points.mean(axis=0))
    draws = [dict(zip(COLUMNS, batch)) for batch in batches]
    return write(file, draws, np.array(iterates), digits, columns)


def any_batches(steps, n=5):
    return np.sort(np.random.default_rng(31).random((steps, n)).argsort()[:, :3])


@pytest.mark.parametrize("kind", ["affine", "abs", "logistic", "hinge"])
@pytest.mark.parametrize("digits", [6, 17])
def test_a_right_run_passes_and_one_percent_fails(proxcheck, kind, digits):
    result = proxcheck.json(*logged(kind, any_batches(60), digits))
    assert (result["steps"]["checked"], result["sampling"]["verdict"]) == (60, "holds")
    result = proxcheck.json(*logged(kind, any_batches(60), digits, step=1.01), code=1)
    assert (result["steps"]["first_bad_step"], named(result)) == (1, ["step-misscaled"])


def test_the_batches_must_be_logged_and_right(proxcheck):
    assert "log them" in proxcheck.json(*logged("affine", any_batches(9), columns=[]),
                                        code=3)["reason"]
    assert "draws 2" in proxcheck(*logged("affine", any_batches(9)), "--batch", 2, code=2).stderr
    assert "twice" in proxcheck(*logged("affine", np.array([[0, 1, 1]])), code=1).stdout
    result = proxcheck.json(*logged("affine", any_batches(300, n=4)), code=1)
    assert named(result) == ["index-never-drawn"]
