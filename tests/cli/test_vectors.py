"""The reference vectors: reproducible, well formed, and able to fail a wrong solver."""
import json
import subprocess
import sys
from pathlib import Path

import jsonschema
import numpy as np
import pytest

from solver import path

ROOT = Path(__file__).resolve().parents[2]
FILES = [json.loads(file.read_text()) for file in sorted(ROOT.glob("vectors/**/*.json"))]
CASES = [case for file in FILES for case in file["cases"]]


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.glob("*.json")}


def test_the_committed_vectors_are_what_the_program_writes(proxcheck):
    assert proxcheck.json("vectors", "--out", "made")["cases"] == len(CASES) >= 300
    assert contents(Path("made")) == contents(ROOT / "vectors")
    assert contents(Path("made/terms")) == contents(ROOT / "vectors/terms")
    schemas = contents(ROOT / "schemas")
    assert contents(Path("made/schemas")) == {name: schemas[name] for name in (
        "problem.schema.json", "vectors.schema.json")}


def test_the_schemas_take_the_vectors_and_refuse_a_stray_key():
    problem, vectors = (
        jsonschema.Draft7Validator(json.loads((ROOT / f"schemas/{name}.schema.json").read_text()))
        for name in ("problem", "vectors"))
    for file in FILES:
        vectors.validate(file)
    for case in CASES:
        problem.validate(case["problem"])
    assert not problem.is_valid({**CASES[0]["problem"], "operator": []})
    assert not vectors.is_valid({**FILES[0], "cases": [{**CASES[0], "iterates": [[0.5]]}]})


def test_binary32_holds_every_input():
    numbers = []
    json.loads(json.dumps([case["problem"] for case in CASES]), parse_float=numbers.append)
    assert numbers and all(float(np.float32(text)) == float(text) for text in numbers)


@pytest.mark.parametrize("fault", ["step-dropped", "step-misscaled", "correction-unscaled",
                                   "mismatched-sample", "stale-mean", "one-branch"])
def test_each_step_fault_fails_where_it_is_flagged(fault):
    # A random second draw, or one wrong piece of several, need not show in every such case.
    shows = any if fault in ("mismatched-sample", "one-branch") else all
    errors = (np.abs(path(case["problem"], case["draws"], fault) - np.float64(case["iterates"]))
              .max() / case["tolerance"]["float"] for case in CASES
              if fault in case["flags"] and not case["id"].startswith("terms/"))
    assert any(fault in case["flags"] for case in CASES) and shows(error > 1 for error in errors)


def test_the_pytest_example_passes():
    subprocess.run([sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider",
                    ROOT / "examples/numpy"], check=True)
