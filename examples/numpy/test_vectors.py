"""Tests an implementation with the reference vectors alone. proxcheck need not be installed."""

import json
from pathlib import Path

import numpy as np
import pytest

from methods import iterates

FILES = sorted((Path(__file__).resolve().parents[2] / "vectors").glob("*.json"))
CASES = [case for file in FILES for case in json.loads(file.read_text())["cases"]]
assert CASES, "no vector file was found"


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_the_iterates_match(case):
    np.testing.assert_allclose(iterates(case["problem"], case["draws"]),
                               np.array(case["iterates"], dtype=float),
                               rtol=0, atol=case["tolerance"]["double"], err_msg=case["comment"])
