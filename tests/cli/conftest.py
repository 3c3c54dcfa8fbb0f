"""Runs the program that the environment variable PROXCHECK names, in an empty folder."""
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Program:
    path = str(Path(os.environ.get("PROXCHECK", ROOT / "build/proxcheck")).resolve())
    root = ROOT

    def __call__(self, *arguments, code=0, **options):
        done = subprocess.run([self.path, *map(str, arguments)], capture_output=True, text=True,
                              **options)
        assert done.returncode == code, done.stdout + done.stderr
        return done

    def json(self, command, *arguments, **options):
        return json.loads(self(command, "--json", *arguments, **options).stdout)


@pytest.fixture
def proxcheck(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Program()


@pytest.fixture
def cases():
    return ROOT / "tests/cases"


@pytest.fixture
def problem(tmp_path):
    def write(*operators, **rest):
        path = tmp_path / "problem.json"
        contents = {"format": "proxcheck-problem/1", "operators": operators, **rest}
        path.write_text(json.dumps(contents))
        return path
    return write


@pytest.fixture
def heart_scale():
    path = ROOT.parent / "shared/data/heart_scale"
    if not path.exists():
        pytest.skip("the heart_scale data set is not beside the checkout")
    return path
