"""Traces and draws, as the table that a file would hold."""

from __future__ import annotations

import csv
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from . import _core
from ._arrays import Array, as_array, as_rows, as_vector, entries_of, is_frame
from ._errors import InputError


@dataclass
class Table:
    name: str
    rows: Array
    column_names: list[str]
    row_names_skip: bool = False

    def handle(self) -> _core.Handle:
        return _core.make_table(self.name, self.rows.shape[1], entries_of(self.name, self.rows),
                                self.column_names, self.row_names_skip)

    def save(self, folder: Path) -> Path:
        """As a file that reads back exactly."""
        with (folder / f"{self.name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file)
            writer.writerow(self.column_names)
            writer.writerows(map(exact_cell, entries_of(self.name, row)) for row in self.rows)
        return Path(file.name)


def exact_cell(value: _core.Scalar | None) -> object:
    if not isinstance(value, float):
        return value
    return int(value) if value.is_integer() and abs(value) < 1e15 else value.hex()


def numbered(stem: str, rows: Array) -> list[str]:
    return [f"{stem}{j + 1}" for j in range(rows.shape[1])]


def table_in(name: str, value: Any, holds_iterates: bool) -> Table:
    """A frame's columns and a structured array's fields keep their names.

    Columns without names are not guessed at: they are coordinates, or else the draws.
    """
    def plain_names(rows: Array) -> list[str]:
        if holds_iterates:
            return numbered("x", rows)
        return ["index"] if rows.shape[1] == 1 else numbered("batch", rows)

    if isinstance(value, np.ndarray) and (fields := value.dtype.names):
        columns = [as_vector(name, value[key]) for key in fields]
        if any(len(column) != value.size for column in columns):
            raise InputError(f"{name}: a field holds more than one number")
        return Table(name, np.column_stack(columns), list(fields))
    if not is_frame(value):
        rows = as_rows(name, value)
        return Table(name, rows, plain_names(rows))
    skips = value.index.dtype.kind in "iu" and bool((np.diff(value.index) > 1).any())
    # A trace may carry columns that are never read, such as the time.
    times = value.select_dtypes(["datetime", "datetimetz", "timedelta"]).columns
    rows = as_rows(name, value.astype(dict.fromkeys(times, str)))
    is_named = any(isinstance(column, str) for column in value.columns)
    names = [str(column) for column in value.columns] if is_named else plain_names(rows)
    if value.index.name is None or value.index.name in value.columns:
        return Table(name, rows, names, skips)
    rows = np.column_stack([as_vector(name, value.index.to_numpy()), rows])
    return Table(name, rows, [str(value.index.name), *names], skips)


def draw_columns(indices: object, coins: object) -> dict[str, Array]:
    columns = {}
    if indices is not None:
        drawn = as_array("indices", indices)
        if drawn.ndim > 2:
            raise InputError(f"indices: has shape {drawn.shape}, but needs an index or a list of "
                             "them for each step")
        if drawn.ndim == 1 or drawn.shape[1] == 1:
            columns["index"] = drawn.ravel()
        if drawn.ndim == 2:
            columns |= dict(zip(numbered("batch", drawn), drawn.T))
        if not columns:
            raise InputError("indices: its batches are empty")
        entries_of("indices", drawn)  # once they are in a table, a wrong type has no name
    if coins is not None:
        flips = as_array("coins", coins)
        if flips.ndim != 2 or flips.shape[1] == 0:
            flips = as_vector("coins", coins)[:, np.newaxis]
        if indices is not None and len(flips) != len(drawn):
            raise InputError(f"coins: has length {len(flips)}, but indices has {len(drawn)}")
        entries_of("coins", flips)
        columns |= dict(zip(["coin", *numbered("coin", flips)[1:]], flips.T))
    return columns


def table_with_draws(name: str, iterates: object, indices: object, coins: object,
                     is_aligned: bool) -> Table:
    """The iterates, if any, are from x⁰ on. If `is_aligned`, they may have a draw each instead."""
    columns = draw_columns(indices, coins)
    draws = np.column_stack(list(columns.values()))
    steps = len(draws)
    x = np.empty((steps + 1, 0)) if iterates is None else as_rows(name, iterates)
    if iterates is not None and x.size == 0:
        raise InputError(f"{name}: is empty")
    names = [*columns, *numbered("x", x)]
    if is_aligned and len(x) == steps:
        return Table(name, np.hstack([draws, x]), names)
    if len(x) != steps + 1:
        advice = "; if x⁰ is left out, give first_row_is_step=True" if len(x) == steps else ""
        raise InputError(f"{'coins' if indices is None else 'indices'}: has length {steps}, but "
                         f"{name} has {len(x)} iterates, so x⁰ and {len(x) - 1} steps{advice}")
    draws = np.vstack([np.full(len(columns), np.nan), draws])
    return Table(name, np.column_stack([np.arange(steps + 1.0), draws, x]), ["k", *names])


def blaming_the_draws(message: str, table: Table) -> str:
    """A message about a row of table_with_draws, with the argument that the row came from."""
    found = re.match(rf"{table.name}\[(\d+)\]: (?:column \d+ \('(\w+)'\): )?(.*)", message, re.S)
    about = found and re.search(r"index|indices|batch|coin", found[2] or found[3])
    if not found or not about:
        return message
    step = int(found[1]) - (table.column_names[0] == "k")
    return f"{'coins' if about[0] == 'coin' else 'indices'}[{step}]: {found[3]}"
