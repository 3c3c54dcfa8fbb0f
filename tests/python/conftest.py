"""These tests need the package, so run them with `scripts/python -m pytest tests/python`."""
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "examples/numpy"))


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setenv("MPLBACKEND", "agg")
    Path("cases").symlink_to(ROOT / "tests/cases")


@pytest.fixture
def command():
    """Runs a command line with --json, and gives what it printed."""
    def run(line, *more):
        name, *words = line.split()
        done = subprocess.run([sys.executable, "-m", "proxcheck", name, "--json", *words, *more],
                              capture_output=True, text=True)
        assert done.returncode != 2, done.stderr
        return json.loads(done.stdout) if done.stdout.startswith("{") else done
    return run


@pytest.fixture
def data():
    dice = np.random.default_rng(1)
    features = dice.normal(size=(6, 3)) * (dice.random((6, 3)) < 0.8)
    return features, np.array([1, -1, -1, 1, 1, -1])


@pytest.fixture
def logged(data):
    """Point-SAGA on ridge regression, in plain NumPy: the iterates from 0, and the indices."""
    (features, labels), l2, gamma = data, 0.125, 0.25
    indices = np.random.default_rng(2).integers(6, size=40)
    table = -features * labels[:, None]
    iterates = [np.zeros(3)]
    for i in indices:
        a, z = features[i], iterates[-1] + gamma * (table[i] - table.mean(axis=0))
        x = np.linalg.solve((1 + gamma * l2) * np.eye(3) + gamma * np.outer(a, a),
                            z + gamma * labels[i] * a)
        table[i] = (z - x) / gamma
        iterates.append(x)
    return np.array(iterates), indices


@pytest.fixture
def ridge(data):
    import proxcheck as pc
    return pc.Problem.from_data(*data, loss="squared", l2=0.125)
