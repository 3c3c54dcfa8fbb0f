"""A user's step, recorded as the JSON of a saved method."""

from __future__ import annotations

import inspect
import json
import os
import tempfile
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, overload

from . import _core
from ._errors import InputError, wrong_type
from ._formulas import Formula, Name, formula_of, is_same
from ._step import MOST_CALLS, Draw, Operators, Recording, Registers, Sum, Table, is_same_sum
from ._tracing import call_with, parameters_after, place_of, title_of, tracing
from ._values import numbers_in, path_in, several
from ._vectors import Vector

Step = Callable[..., object]
# A batch of any size is recorded from batches of these.
BATCH_SIZES = (3, 4, 5, 7)


class Definition:
    """A method or a theorem, as data."""

    def __init__(self, handle: _core.Handle, text: str) -> None:
        self._handle, self._text = handle, text

    @property
    def json(self) -> dict[str, Any]:
        """What `save` writes."""
        return dict(json.loads(self._text))

    @property
    def name(self) -> str:
        return str(self.json["name"])

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file that `--method` or `--theorem` takes, whole or not at all."""
        target = Path(path_in("path", path)).resolve()
        try:
            with tempfile.TemporaryDirectory(dir=target.parent) as folder:
                draft = Path(folder, "draft")
                draft.write_text(self._text, encoding="utf-8")
                draft.replace(target)
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from error


class Method(Definition):
    """A recorded step. Every function that takes a method's name takes this too."""

    def __repr__(self) -> str:
        names = ", ".join(parameter["name"] for parameter in self.json["parameters"])
        return f"<proxcheck.Method {self.name}({names})>"


def declarations(parameters: list[inspect.Parameter], lists: set[str]) -> list[dict[str, Any]]:
    declared: list[dict[str, Any]] = []
    for parameter in parameters:
        is_list = parameter.name in lists
        declared.append({"name": parameter.name} | ({"for": "i"} if is_list else {}))
        if parameter.default is not parameter.empty and parameter.default is not None:
            numbers = numbers_in(parameter.name, parameter.default)
            declared[-1]["default"] = numbers if is_list or len(numbers) > 1 else numbers[0]
    return declared


class Recorder:
    """Runs a step for each way that its coins can fall."""

    def __init__(self, step: Step, vectors: list[str], tables: list[str],
                 numbers: Mapping[str, object]) -> None:
        self.step, self.vectors, self.tables, self.numbers = step, vectors, tables, numbers
        self.parameters = parameters_after(step, ["s", "A", "draw"])
        self.lists: set[str] = set()
        names = ["k", "x", *vectors, *tables, *numbers]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError(f"there is already a register {twice[0]}; x and k always exist")

    def document(self, members: int) -> dict[str, Any]:
        recording = Recording(members)
        branches: list[tuple[dict[str, Sum], dict[str, str]]] = []
        while len(branches) < 2 ** len(recording.coins):
            branches.append(self.branch(recording, len(branches)))
        nexts = branches[0][1]
        if any(other != nexts for _, other in branches):
            raise InputError("a number must change in the same way however the coins fall")
        return {
            "format": "proxcheck-method/1", "name": title_of(self.step),
            "parameters": declarations(self.parameters, self.lists), "vectors": self.vectors,
            "tables": [{"name": name} | ({"stores": recording.stores[name]}
                                         if name in recording.stores else {})
                       for name in self.tables],
            "sequences": [{"name": name, "start": formula_of(start).text, "next": nexts[name]}
                          for name, start in self.numbers.items()],
            "draw": recording.draw, "coins": list(recording.coins.values()),
            "calls": list(recording.calls.values()), "updates": [each for each, _ in branches]}

    def branch(self, recording: Recording, fallen: int) -> tuple[dict[str, Sum], dict[str, str]]:
        tables = {name: Table(name, recording) for name in self.tables}
        s = Registers({name: Vector.named(name) for name in ["x", *self.vectors]} | tables
                      | {name: Formula(name) for name in self.numbers}, recording)
        result = call_with(self.step, [s, Operators("A", recording), Draw(recording, fallen)],
                           {each.name: Name(each.name, self.lists) for each in self.parameters})
        if result is not None:
            raise InputError("a step returns nothing; assign to s.x")
        update = {name: recording.sum_of(getattr(s, name), None) for name in ["x", *self.vectors]}
        for name, table in tables.items():
            rows = [recording.sum_of(table.rows.get(member, Vector.named(name, member)), member)
                    for member in range(recording.members if recording.is_batch else 1)]
            if not all(is_same_sum(row, rows[0]) for row in rows):
                raise InputError(f"the rows of {name} change differently within the batch; they "
                                 "are all treated at once, so take a mean before the loop")
            update[name] = rows[0]
        return update, {name: getattr(s, name).text for name in self.numbers}


def for_any_size(size: str, seen: list[Any]) -> Any:
    """What was seen at each of BATCH_SIZES, with a formula in the size where they differ."""
    first = seen[0]
    if all(each == first for each in seen):
        return first
    if isinstance(first, dict) and all(each.keys() == first.keys() for each in seen):
        return {key: for_any_size(size, [each[key] for each in seen]) for key in first}
    if isinstance(first, list) and all(len(each) == len(first) for each in seen):
        return [for_any_size(size, list(items)) for items in zip(*seen)]
    if isinstance(first, str):
        a, b = BATCH_SIZES[:2]
        for shape in ("({0})*{m}/%d" % a, "({0})*%d/{m}" % a,
                      f"({{0}})+(({{1}})-({{0}}))*({{m}}-{a})/{b - a}",
                      f"({{0}})+(({{1}})-({{0}}))*(1/{{m}}-1/{a})/(1/{b}-1/{a})"):
            if all(is_same(shape.format(*seen, m=m), text) for m, text in zip(BATCH_SIZES, seen)):
                return Formula(shape.format(*seen, m=f"({size})")).text
    raise InputError(f"the step depends on the length of the batch in a way that cannot be "
                     f"recorded; write {size} for it")


def record(step: Step, vectors: Iterable[str], tables: Iterable[str],
           numbers: Mapping[str, object]) -> Method:
    for keyword, names in (("vectors", vectors), ("tables", tables), ("numbers", list(numbers))):
        if not all(isinstance(name, str) for name in several(names)):
            raise wrong_type(keyword, "names", names)
    with tracing(step) as places:
        recorder = Recorder(step, several(vectors), several(tables), numbers)
        document = recorder.document(BATCH_SIZES[0])
        size = document["draw"].get("size")
        if size and not (size.isdigit() and int(size) <= MOST_CALLS):
            document = for_any_size(size, [recorder.document(m) for m in BATCH_SIZES])
        start = place_of(step.__code__.co_filename, step.__code__.co_firstlineno)
        for name in (title_of(step), *(each.name for each in recorder.parameters)):
            places.setdefault(name, start)
        return Method(*_core.read_method(json.dumps(document | {"places": places})))


@overload
def method(step: Step, /) -> Method: ...


@overload
def method(*, vectors: Iterable[str] = (), tables: Iterable[str] = (),
           numbers: Mapping[str, object] | None = None) -> Callable[[Step], Method]: ...


def method(step: Step | None = None, /, *, vectors: Iterable[str] = (), tables: Iterable[str] = (),
           numbers: Mapping[str, object] | None = None) -> Method | Callable[[Step], Method]:
    """Records the function `step(s, A, draw, ...parameters)` as a method.

    The function is run on symbols, here and never again.

    Args:
        vectors: The registers beside x. They start at x0, or at w0.
        tables: Registers with a row for each operator.
        numbers: Registers that hold a number, with their values at k = 0.
    """
    recorder = partial(record, vectors=vectors, tables=tables, numbers=numbers or {})
    return recorder if step is None else recorder(step)
