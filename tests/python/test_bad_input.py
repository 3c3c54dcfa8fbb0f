"""A wrong shape, type or value is an InputError that names the argument."""
import inspect
from decimal import Decimal

import numpy as np
import pandas as pd
import proxcheck as pc
import pytest
from scipy import sparse

ENDLESS = {"operators": []}
ENDLESS["operators"].append(ENDLESS)
ROWS = np.zeros((4, 2))
VAST = np.broadcast_to(1.0, (10**6, 10**6))
SOUND = {"problem": "builtin:diagonal", "method": "l-svrp", "gamma": 1}


def refusal(function, *arguments, **keywords):
    with pytest.raises(pc.InputError) as raised:
        function(*arguments, **keywords)
    assert isinstance(raised.value, ValueError) and not str(raised.value).startswith("--")
    return str(raised.value)


@pytest.mark.parametrize("name,value,cause", [
    ("gamma", -1, "not positive"), ("gamma", float("nan"), "not finite"), ("gamma", 1j, "complex"),
    ("gamma", True, "bool"), ("gamma", [1], "list"), ("gamma", "1\0", "null"),
    ("gamma", "\ud800", "Unicode"), ("gamma", 1 << 10**6, "limit"),
    ("gamma", Decimal("1e999999999"), "exponent"), ("delta_tilde2", "x", "'x'"),
    ("steps", 1.5, "whole"), ("steps", 10**15, "memory"), ("p", 2, "above 1"),
    ("x0", [1], "dimension is 2"), ("x0", [1, np.inf], "not finite"), ("x0", ROWS, "shape"),
    ("x0", [1, None], "missing"), ("x0", {1: 2}, "dict"), ("progress", "yes", "str"),
    ("x0", np.ma.array([1, 2], mask=[0, 1]), "missing"),
    ("problem", None, "required"), ("problem", ROWS, "from_data"), ("problem", {}, "'operators'"),
    ("problem", ENDLESS, "holds itself"), ("problem", {1: 2}, "key"),
    ("problem", {"operators": [{"matrix": [[1, 2]]}]}, "operators[0].matrix"),
    ("problem", {"operators": [{"matrix": [[np.nan]]}]}, "matrix[0][0]: a value is not finite"),
    ("problem", {"operators": [{"matrix": {1}}]}, "of type set"),
    ("problem", {"operators": [{"matrix": VAST}]}, "limit"),
    ("indices", [0, 99], "[1]: index 99"), ("indices", [0, -1], "[1]: -1 is not a whole"),
    ("indices", [0.5, 0], "[0]"), ("indices", [[0], [0, 1]], "length"), ("indices", 3, "int"),
    ("indices", [0, object()], "object"), ("indices", [[], []], "empty"),
    ("coins", [0, 2], "[1]: a coin is 0 or 1"), ("coins", [0], "length 1")],
    ids=lambda value: value if isinstance(value, str) and value.isalnum() else "")
def test_a_bad_setting(name, value, cause):
    draws = {"steps": 2} if name == "steps" else {"indices": [0, 1], "coins": [0, 1]}
    message = refusal(pc.run, **{**SOUND, **draws, name: value})
    assert message.startswith(name) and cause in message


@pytest.mark.parametrize("trace,more,start", [
    (np.zeros((4, 3)), {"indices": [0] * 3}, "trace: has 3 x columns"),
    (ROWS, {"indices": [0] * 2}, "indices: has length 2"),
    (ROWS, {"indices": [0] * 4}, "indices: has length 4"),
    (ROWS, {"indices": [0, 0, 9]}, "indices[2]"),
    (ROWS, {"indices": [0] * 3, "columns": "x"}, "columns"),
    (ROWS, {"bias": 1}, "bias: expected True or False"), (ROWS, {"report": 5}, "report: expected"),
    ("cases/sppm-affine.csv", {"indices": [0]}, "indices"),
    (np.zeros((0, 2)), {}, "trace: is empty"), (np.zeros((4, 2, 2)), {}, "trace: has shape"),
    (np.zeros((4, 1)), {}, "trace: has 1 x"), (ROWS + 1j, {}, "trace: expected real"),
    ([[0, 0], [0]], {}, "trace: "), ([[0, 0], [0, "x"]], {}, "trace[1]"), (VAST, {}, "trace: "),
    (pd.DataFrame(ROWS, index=[0, 2, 4, 6]), {}, "trace: the row names skip")])
def test_a_bad_trace(trace, more, start):
    assert refusal(pc.check, trace=trace, **SOUND, **more).startswith(start)


def out_of_range():
    matrix = sparse.csc_matrix(np.eye(2))
    matrix.indices[1] = 10**8
    return matrix


@pytest.mark.parametrize("X,y,more,start", [
    (ROWS, [1, 2], {}, "y: has length 2, but X has 4"), ([1, 2], [1, 2], {}, "X: has shape (2,)"),
    (ROWS, ROWS, {}, "y: has shape"), ([[1, np.nan]], [1], {}, "X[0, 1]: "),
    ([[1], ["a"]], [1, 2], {}, "X[1, 0]: "), ([[1]], ["a"], {}, "y[0]: "),
    (np.zeros((0, 2)), [], {}, "X: has no rows"), (np.zeros((2, 0)), [1, 2], {}, "X"),
    (ROWS, [0, 1, 2, 0], {"loss": "hinge"}, "y[2]: "), (VAST, [1], {}, "X: has shape"),
    (sparse.csr_matrix((1, 10**12)), [1], {}, "X"), (out_of_range(), [1, 2], {}, "X: "),
    (pd.DataFrame(ROWS), "label", {}, "y: X has no column"), ([[1]], [1], {"l2": -1}, "l2: "),
    ([[1]], [1], {"loss": None}, "loss is required"), ([[1]], [1], {"loss": "x"}, "unknown loss")])
def test_bad_data(X, y, more, start):
    assert refusal(pc.Problem.from_data, X, y, **{"loss": "squared", **more}).startswith(start)


def test_other_operands():
    assert refusal(pc.conform, ["true"]).startswith("solver: expected a function")
    assert refusal(pc.merge, [3]).startswith("files: expected")
    assert refusal(pc.merge).startswith("files is required")
    assert "result 1" in refusal(pc.merge, {"claims": 3})
    assert refusal(pc.verify, claims=[]).startswith("claims: the list is empty")
    assert "`verify --list`" in refusal(pc.verify, claim="nonesuch")
    assert refusal(pc.run, **SOUND, indices=[0], coins=[0], steps=2).startswith("indices: has only")
    assert "no/such.json" in refusal(pc.analyze, "no/such.json")


@pytest.mark.parametrize("function,sound", [
    (pc.run, {**SOUND, "steps": 1}), (pc.check, {**SOUND, "trace": ROWS}),
    (pc.expect, {**SOUND, "steps": 1}), (pc.certify, SOUND)])
def test_no_value_of_any_parameter_raises_anything_else(function, sound):
    odd = [object(), b"1", "", -1, 0, 2**64, np.nan, [], [[]], [None], {}, {"a"}, ROWS, VAST, len,
           np.array(None), np.array(["a"]), np.timedelta64(1), pd.DataFrame(), iter([1]), ENDLESS]
    refused = 0
    for name in set(inspect.signature(function).parameters) - {"progress"}:
        for value in odd:
            try:
                function(**{**sound, name: value})
            except pc.InputError:
                refused += 1
    assert refused > 20 * len(odd)
