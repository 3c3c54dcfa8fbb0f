"""Files as NumPy, pandas, SciPy and scikit-learn write them give the clean result or a cause."""
import bz2
import gzip
import json
import lzma
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

FILES = Path(__file__).resolve().parents[1] / "io/files"
RUN = ["--loss", "squared", "--l2", "0.5", "--method", "SPPM", "--gamma", "0.25"]
PACKERS = [gzip, bz2, lzma]


def sppm(rows, labels, start, steps=30):
    """The draws, with NaN for the start's, and the iterates."""
    draws = np.random.default_rng(1).integers(len(rows), size=steps)
    path = [np.array(start, float)]
    for a, y in zip(rows[draws], labels[draws]):
        matrix = 1.125 * np.eye(len(a)) + 0.25 * np.outer(a, a)
        path.append(np.linalg.solve(matrix, path[-1] + 0.25 * y * a))
    return np.r_[np.nan, draws], np.array(path)


def saved_run(dimension):
    table = np.random.default_rng(0).integers(1, 17, size=(5, dimension + 1)) / 8
    np.savetxt("data.txt", table)
    return table, *sppm(table[:, :-1], table[:, -1], np.full(dimension, 2))


def lines(items):
    return "".join(f"{item}\n" for item in items)


def frame(draws, path):
    return pd.DataFrame(path).add_prefix("x").assign(index=draws).rename_axis("k")


TRACE_WRITERS = {
    "csv": lambda draws, path: pd.DataFrame(path).to_csv(),
    "csv with blanks": lambda draws, path: pd.DataFrame(path).to_csv(sep=" "),
    "csv of arrays": lambda draws, path: pd.DataFrame({"index": draws, "x": list(path)}).to_csv(),
    "to_string": lambda draws, path: pd.DataFrame(path).to_string(),
    "to_string, named": lambda draws, path: frame(draws, path).to_string(),
    "printed rows": lambda draws, path: lines(path),
    "printed steps": lambda draws, path: lines(
        f"{k} {i} {x}" for k, (i, x) in enumerate(zip(draws, path))),
    "printed array": lambda draws, path: np.array2string(path, threshold=sys.maxsize),
    "printed arrays": lambda draws, path: str(list(path)),
    "printed lists": lambda draws, path: lines(path.tolist()),
    "json": lambda draws, path: json.dumps(path.tolist(), indent=1),
}


@pytest.mark.parametrize("dimension", [1, 2, 12])
@pytest.mark.parametrize("writer", TRACE_WRITERS)
def test_a_trace_is_read_whole(proxcheck, writer, dimension):
    _, draws, path = saved_run(dimension)
    Path("trace").write_text(TRACE_WRITERS[writer](draws, path))
    assert proxcheck.json("check", "data.txt", "trace", *RUN)["steps"]["checked"] == 30


@pytest.mark.parametrize("dimension", [1, 2, 3])
@pytest.mark.parametrize("method", ["to_csv", "to_string"])
def test_a_numbered_header_is_asked_about(proxcheck, method, dimension):
    _, _, path = saved_run(dimension)
    getattr(pd.DataFrame(path), method)("trace", index=False)
    assert "--header trace" in proxcheck("check", "data.txt", "trace", *RUN, code=2).stderr
    proxcheck("check", "data.txt", "trace", *RUN, "--header", "trace")


@pytest.mark.parametrize("names", [None, ["a", "b", "y"]])
@pytest.mark.parametrize("index_name", [None, "id"])
def test_printed_data_is_the_same_problem(proxcheck, names, index_name):
    table, _, _ = saved_run(2)
    pd.DataFrame(table, columns=names, index=[7, 3, 11, 0, 5]).rename_axis(index_name).to_string(
        "printed")
    clean, printed = (proxcheck("run", file, *RUN, "--steps", 9)
                      for file in ("data.txt", "printed"))
    assert printed.stdout == clean.stdout


@pytest.mark.parametrize("limit, cause", [({"max_rows": 10}, "shortened"),
                                          ({"max_cols": 4}, "shortened"),
                                          ({"line_width": 60}, "folded")])
@pytest.mark.parametrize("index", [True, False])
def test_a_shortened_frame_is_refused(proxcheck, limit, cause, index):
    _, draws, path = saved_run(12)
    frame(draws, path).to_string("trace", index=index, show_dimensions=True, **limit)
    assert cause in proxcheck("check", "data.txt", "trace", *RUN, code=2).stderr


def test_a_padded_array_is_read(proxcheck):
    _, draws, path = saved_run(2)
    kinds = np.dtype([("k", "i2"), ("x", "f8", 2), ("index", "i1")], align=True)
    array = np.zeros(len(path), kinds)
    array["k"], array["x"], array["index"][1:] = range(len(path)), path, draws[1:]
    np.save("trace.npy", array)
    assert Path("trace.npy").read_bytes().count(b"'|V") == 2
    proxcheck("check", "data.txt", "trace.npy", *RUN)


@pytest.mark.parametrize("packer", PACKERS)
def test_compressed_files_are_unpacked(proxcheck, packer):
    _, _, path = saved_run(2)
    np.save("trace.npy", path)
    data = Path("data.txt").read_bytes()
    # In two parts, as appending to a compressed log leaves it.
    Path("data").write_bytes(packer.compress(data[:99]) + packer.compress(data[99:]))
    Path("trace").write_bytes(packer.compress(Path("trace.npy").read_bytes()))
    proxcheck("check", "data", "trace", *RUN)


@pytest.mark.parametrize("packer", PACKERS)
def test_a_compressed_file_that_is_cut_says_so(proxcheck, packer):
    saved_run(2)
    packed = packer.compress(Path("data.txt").read_bytes())
    for length in (6, 12, len(packed) // 2, len(packed) - 9, len(packed) - 1):
        Path("data").write_bytes(packed[:length])
        assert "seems cut off" in proxcheck("analyze", "data", *RUN[:4], code=2).stderr


@pytest.mark.parametrize("packer", PACKERS)
def test_no_damage_to_a_compressed_file_changes_its_numbers(proxcheck, packer):
    saved_run(2)
    packed = packer.compress(Path("data.txt").read_bytes())
    for position in range(32, len(packed) - 20, 9):
        damaged = bytearray(packed)
        damaged[position] ^= 0x10
        Path("data").write_bytes(damaged)
        assert "compressed data" in proxcheck("analyze", "data", *RUN[:4], code=2).stderr


def test_the_size_limit_holds_for_the_unpacked_bytes(proxcheck):
    mebibyte = gzip.compress(b" " * (2**20 - 1) + b"\n")
    Path("problem").write_bytes(gzip.compress(b"{\n") + 129 * mebibyte)
    assert "limit of 128 MiB" in proxcheck("analyze", "problem", code=2).stderr


@pytest.mark.parametrize("name", ["dense.mtx", "sparse.mtx"])
def test_matrix_market_is_named(proxcheck, name):
    saved_run(4)
    assert "Matrix Market" in proxcheck("analyze", FILES / name, *RUN[:4], code=2).stderr
    assert "Matrix Market" in proxcheck("check", "data.txt", FILES / name, *RUN, code=2).stderr


@pytest.mark.parametrize("name, base", [("zero_based", ["--first-feature", 0]),
                                        ("zero_based_commented", []), ("one_based_commented", [])])
@pytest.mark.parametrize("start", [0, 1])
@pytest.mark.parametrize("header", ["", "x1 x2 x3 x4"])
def test_empty_features_are_asked_about(proxcheck, name, base, start, header):
    rows = np.array([[0, 1, 2, 0], [0, -1, 0, 0], [0, 0.5, 3, 0]])
    _, path = sppm(rows, np.array([1, -1, 1]), np.full(4, start))
    np.savetxt("trace", path, header=header)
    command = ["check", FILES / f"{name}.libsvm", "trace", *RUN]
    assert "--dimension" in proxcheck(*command, code=2).stderr
    proxcheck(*command, *base, "--dimension", 4)


def test_a_problem_file_may_name_its_schema_and_capitalise_its_method(proxcheck, problem):
    path = problem({"matrix": [[1]]}, run={"method": "L-SVRP", "gamma": 1, "x0": [2]},
                   **{"$schema": "problem.schema.json"})
    assert proxcheck("run", path, "--steps", 1).stdout.endswith(",1\n")
