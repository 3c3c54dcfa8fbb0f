"""Whatever form a value comes in, it means the same, and nothing is rounded on the way."""
import json
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import proxcheck as pc
import pytest
from scipy import sparse

SAGA = {"method": "point-saga", "gamma": 0.25}
IDENTITY = {"operators": [{"matrix": [[1]]}]}


@pytest.mark.parametrize("given,meant", [
    (0.1, Fraction(3602879701896397, 2**55)), ("0.1", Fraction(1, 10)),
    (Decimal("0.1"), Fraction(1, 10)), (np.float32(0.1), Fraction(13421773, 2**27)),
    (Fraction(10**5000, 3), Fraction(10**5000, 3)), (np.int64(2**60 + 1), Fraction(2**60 + 1)),
    (np.array(3), Fraction(3)), (5e-324, Fraction(1, 2**1074))], ids=lambda x: type(x).__name__)
def test_a_number_is_read_exactly_wherever_it_stands(given, meant):
    def step(problem=IDENTITY, **settings):
        settings = {"gamma": 1, "x0": [1], **settings}
        return pc.run(problem, method="sppm", steps=1, scalar="rational", **settings).iterates[1, 0]

    assert step(gamma=given) == 1 / (1 + meant)
    assert step(x0=[given]) == meant / 2
    assert step({"operators": [{"matrix": [[given]]}]}) == 1 / (1 + meant)
    assert step(pc.Problem.from_data([[1]], [given], loss="squared")) == (1 + meant) / 2


def test_a_list_keeps_each_entrys_own_type():
    problem = {"operators": [{"matrix": np.eye(2)}]}
    for x0, meant in [([2**60 + 1, 0.5], [2**60 + 1, 0.5]), (["1/3", 0.1], [Fraction(1, 3), 0.1])]:
        run = pc.run(problem, method="sppm", gamma=1, steps=0, x0=x0, scalar="rational")
        assert run.iterates.tolist() == [meant]


@pytest.mark.parametrize("form", [
    np.array, np.asfortranarray, np.ndarray.tolist, pd.DataFrame, sparse.csr_matrix,
    sparse.csc_array, sparse.coo_matrix, sparse.lil_array, lambda X: X.astype(">f8"),
    lambda X: X.astype(np.longdouble), lambda X: np.repeat(X, 2, axis=1)[:, ::2]])
def test_data_in_memory_is_the_problem_of_its_file(command, data, form):
    features, labels = data
    Path("data.csv").write_text("".join(
        ",".join(str(Fraction(entry)) for entry in row) + "\n" for row in np.c_[features, labels]))
    problem = pc.Problem.from_data(form(features), labels, loss="hinge", l2="0.1", l1=1)
    assert (problem.n, problem.dimension) == (6, 3)
    assert pc.run(problem, steps=9, scalar="rational", **SAGA).json == command(
        "run data.csv --loss hinge --l2 0.1 --l1 1 --method point-saga --gamma 1/4 --steps 9 "
        "--scalar rational")


def test_sparse_entries_are_summed_and_empty_columns_count():
    matrix = sparse.csr_matrix(([1, 2, 4], [1, 0, 1], [0, 3, 3]), shape=(2, 4))
    found, meant = (pc.Problem.from_data(X, [1, 2], loss="squared")
                    for X in (matrix, [[2, 5, 0, 0], [0, 0, 0, 0]]))
    assert found.json == meant.json and found.dimension == 4
    assert matrix.indices.tolist() == [1, 0, 1]


def test_classes_may_be_words_or_truth_values(data):
    features, labels = data
    meant = pc.Problem.from_data(features, labels, loss="logistic").json
    frame = pd.DataFrame(features).assign(kind=pd.Categorical(np.where(labels > 0, "ham", "spam")))
    problem = pc.Problem.from_data(frame, "kind", loss="logistic", positive="ham")
    assert problem.json == meant and "'ham' as +1" in repr(problem)
    assert pc.Problem.from_data(features, labels < 0, loss="logistic", positive=False).json == meant


def test_a_problem_may_be_a_dict_a_file_or_a_copy():
    path = Path("cases/point-saga-kinks.json")
    problem = pc.Problem(path)
    forms = [json.loads(path.read_text()), problem, pickle.loads(pickle.dumps(problem))]
    assert all(pc.run(form, steps=3).json == pc.run(path, steps=3).json for form in forms)


def test_wide_sparse_data_are_never_made_dense():
    matrix = sparse.csr_matrix(([0.1, 2], ([1, 2], [7, 3])), shape=(3, 50_000))
    problem = pc.Problem.from_data(matrix, ["b", "a", "a"], loss="hinge", l2="0.1", l1=0.25)
    settings = {"method": "sppm", "gamma": 1, "indices": [1, 2]}
    iterates = pc.run(problem, **settings).iterates
    assert iterates.any()
    assert (pc.run(pickle.loads(pickle.dumps(problem)), **settings).iterates == iterates).all()
    with pytest.raises(AssertionError, match=r"To replay: .*--dimension=50000 .*data\.libsvm"):
        pc.check(problem, 2 * iterates, **settings).require()
    with pytest.raises(pc.InputError, match="too many for a file"):
        problem.json


def frame_of(iterates, indices):
    frame = pd.DataFrame(iterates, columns=["x1", "x2", "x3"])
    frame.insert(0, "index", pd.array([None, *indices], dtype="Int64"))
    return frame.rename_axis("k")


def test_a_trace_in_memory_is_judged_as_its_file_is(command, data, ridge, logged):
    iterates, indices = logged
    iterates[7, 1] += 1e-6
    frame = frame_of(iterates, indices)
    frame.to_csv("trace", float_format=float.hex)
    pd.DataFrame(np.column_stack(data)).to_csv("data", float_format=float.hex, header=False,
                                               index=False)
    expected = command("check data trace --loss squared --l2 1/8 --method point-saga --gamma 1/4")
    assert expected["verdict"] == "violated"
    expected = json.loads(json.dumps(expected).replace("trace:9", "trace[7]"))
    for result in (pc.check(ridge, iterates, indices=indices, **SAGA),
                   pc.check(ridge, list(iterates[:, :, None]), indices=indices.tolist(), **SAGA),
                   pc.check(ridge, frame.assign(at=pd.Timestamp(0)), **SAGA),
                   pc.check(ridge, frame.to_records(column_dtypes=object), **SAGA),
                   pc.check(ridge, frame.reset_index().to_numpy(float, na_value=np.nan),
                            columns=["k", "index", "x"], **SAGA)):
        assert result.json == expected


def test_a_right_trace_holds_with_or_without_its_draws_and_its_start(ridge, logged):
    iterates, indices = logged
    pc.check(ridge, iterates, indices=indices, **SAGA).require()
    pc.check(ridge, iterates, **SAGA).require()
    pc.check(ridge, iterates[1:], indices=indices, first_row_is_step=True, **SAGA).require()


def test_a_run_takes_and_gives_draws(ridge, logged):
    iterates, indices = logged
    run = pc.run(ridge, indices=indices, **SAGA)
    np.testing.assert_allclose(run.iterates, iterates, atol=1e-13)
    assert run.indices.tolist() == indices.tolist() and run.coins is None


@pytest.mark.parametrize("method,more,shape", [
    ("l-svrp", {"p": 0.5}, (30,)), ("minibatch-point-saga", {"batch": 3}, (30, 3)),
    ("minibatch-point-saga", {"batch": 1}, (30, 1))])
def test_coins_and_batches_go_round(ridge, method, more, shape):
    settings = {"method": method, "gamma": 0.25, **more}
    run = pc.run(ridge, steps=30, **settings)
    draws = {"indices": run.indices.tolist(), "coins": run.coins}
    assert run.indices.shape == shape
    assert pc.run(ridge, **draws, **settings).json == run.json
    pc.check(ridge, run.iterates, **draws, **settings).require()


def test_iterates_have_the_type_of_the_scalar():
    def last(**numbers):
        return pc.run(IDENTITY, method="sppm", gamma=2, x0=[1], steps=1, **numbers).iterates[1, 0]

    for numbers, meant in [({}, np.float64(1 / 3)), ({"scalar": "float"}, np.float32(1 / 3)),
                           ({"scalar": "rational"}, Fraction(1, 3)),
                           ({"digits": 4}, Fraction("0.3333"))]:
        assert last(**numbers) == meant and type(last(**numbers)) is type(meant)
