from __future__ import annotations

import json
import os
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from . import _core
from ._arrays import as_vector, compressed_rows, entries_of, is_frame, simplified
from ._catalogue import KEYWORDS, PROBLEM_OPTIONS
from ._errors import InputError, refusals_as_input_errors
from ._jobs import Job
from ._values import path_in, plain_values

Scalar = str | int | float | Fraction | Decimal | np.integer[Any] | np.floating[Any]
PathLike = str | os.PathLike[str]


class Problem:
    """A problem, read once and held exactly. It never changes.

    `source` is a dict shaped like a problem file, the path of a problem or data file, or
    "builtin:NAME". The keywords are those for reading a data file, such as `loss` and `l2`.

    Attributes:
        n: The number of operators.
        dimension: The length of x.
        notices: What was assumed in reading it, such as which class became +1.
    """

    n: int
    dimension: int
    notices: tuple[str, ...]
    # With its rows, this is all of a problem that was made from data. It is empty for others.
    _objective: dict[str, list[_core.Value]]

    def __init__(self, source: ProblemLike, **reading: object) -> None:
        with refusals_as_input_errors():
            self._load(problem_value(source), reading)
        if isinstance(source, Problem):
            self._objective = source._objective

    @classmethod
    def from_data(cls, X: object, y: object, *, loss: str | None = None, l2: Scalar | None = None,
                  l1: Scalar | None = None, positive: Scalar | None = None) -> Problem:
        """The problem with one operator for each row of X, as from a data file.

        Args:
            X: The features: an array, a SciPy sparse matrix or a pandas frame.
            y: A label for each row, by position. If X is a frame, it may name a column of X.
            loss: "squared", "logistic" or "hinge". It is required.
            l2: Adds l2·‖x‖²/2 to each row's loss.
            l1: Adds l1·‖x‖₁.
            positive: The class that is +1; by default, the one that sorts last.
        """
        if isinstance(y, str) and is_frame(X):
            X, y = split_off_column(X, y)
        if isinstance(positive, (bool, np.bool_)):
            positive = int(positive)
        problem = cls.__new__(cls)
        with refusals_as_input_errors():
            data = _core.make_data(*compressed_rows("X", X), entries_of("y", as_vector("y", y)))
            problem._load(data, {"loss": loss, "l2": l2, "l1": l1, "positive": positive})
        return problem

    def _load(self, source: _core.Value, reading: Mapping[str, object]) -> None:
        options = {option.keyword: option for option in PROBLEM_OPTIONS if not option.is_operand}
        values: dict[str, list[_core.Value]] = {"PROBLEM": [source]}
        for keyword, value in reading.items():
            if keyword not in options:
                raise TypeError(f"Problem() got an unexpected keyword argument {keyword!r}")
            if value is not None:
                values[options[keyword].name] = plain_values(options[keyword], keyword, value)
        job = Job("Problem")
        self._handle, self.n, self.dimension = job.run(lambda at: _core.load_problem(at, values))
        self.notices = job.notices
        self._objective = {name: values[name] for name in ("--loss", "--l2", "--l1")
                           if name in values}

    @property
    def json(self) -> dict[str, Any]:
        """The problem file that holds it exactly, as a new dict. Its matrices are dense."""
        return dict(json.loads(Job("Problem").run(lambda at: _core.problem_json(at, self._handle))))

    def _save(self, folder: Path) -> dict[str, list[_core.Value]]:
        """Writes a file, and returns the options that read it back. Data stay sparse."""
        if not self._objective:
            (folder / "problem.json").write_text(json.dumps(self.json))
            return {"PROBLEM": [str(folder / "problem.json")]}
        with (folder / "data.libsvm").open("w") as file:
            for label, features in _core.data_rows(self._handle):
                print(Fraction(*label), *(f"{j + 1}:{Fraction(*value)}" for j, value in features),
                      file=file)
        return {"PROBLEM": [file.name], "--first-feature": [1], "--dimension": [self.dimension],
                **self._objective}

    def __reduce__(self) -> tuple[Any, ...]:
        if not self._objective:
            return Problem, (self.json,)
        return problem_of_rows, (_core.data_rows(self._handle), self.dimension, self._objective)

    def __repr__(self) -> str:
        return "\nnote: ".join([f"<proxcheck.Problem: n = {self.n}, dimension {self.dimension}>",
                                *self.notices])


ProblemLike = Problem | Mapping[str, Any] | PathLike


def problem_of_rows(rows: list[_core.DataRow], dimension: int,
                    objective: dict[str, list[_core.Value]]) -> Problem:
    features = [feature for _, row in rows for feature in row]
    data = _core.make_data(
        dimension, np.cumsum([0, *(len(row) for _, row in rows)], dtype=np.int64),
        np.array([j for j, _ in features], np.int64), [Fraction(*value) for _, value in features],
        [Fraction(*label) for label, _ in rows])
    problem = Problem.__new__(Problem)
    problem._load(data, {KEYWORDS[name]: value for name, [value] in objective.items()})
    return problem


def split_off_column(frame: Any, name: str) -> tuple[object, object]:
    if name not in frame.columns:
        raise InputError(f"y: X has no column {name!r}")
    return frame.drop(columns=name), frame[name]


def problem_at_hand(problem: ProblemLike, value: _core.Value) -> Problem:
    """The problem whose problem_value this was. A dict may have changed since."""
    if isinstance(problem, Problem):
        return problem
    copy = Problem.__new__(Problem)
    copy._load(value, {})
    return copy


def problem_value(problem: object) -> _core.Value:
    if isinstance(problem, Problem):
        return problem._handle
    if isinstance(problem, Mapping):
        return _core.make_document(problem, simplified)
    return path_in("problem", problem, "a Problem (for arrays, see Problem.from_data), a dict, "
                   "a path or 'builtin:NAME'")
