"""The value of a keyword, by the kind of its option."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _core
from ._arrays import as_vector, entries_of, scalar_in
from ._errors import wrong_type
from ._formulas import exact_text
from ._options import Option


def path_in(name: str, value: object, wanted: str = "a path") -> str:
    if not isinstance(value, (str, os.PathLike)):
        raise wrong_type(name, wanted, value)
    return os.fsdecode(value)


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def several(value: Any) -> list[Any]:
    """One value, or a collection of them."""
    is_one = isinstance(value, (str, bytes, dict)) or getattr(value, "ndim", 1) == 0
    return list(value) if isinstance(value, Iterable) and not is_one else [value]


def scalar_value(name: str, value: object) -> _core.Scalar:
    scalar = path_in(name, value) if is_path(value) else scalar_in(value)
    if scalar is None:
        raise wrong_type(name, "a real number or a string", value)
    return scalar


def numbers_in(name: str, value: object) -> list[str]:
    """One number or several, each as text that is read back exactly."""
    texts = [exact_text(item) for item in several(value)]
    if not texts or None in texts:
        raise wrong_type(name, "a real number or a list of them", value)
    return [str(text) for text in texts]


def settings_in(name: str, value: Any) -> list[_core.Value]:
    """A mapping, or texts like "q=1/4,3/4"."""
    if not isinstance(value, Mapping):
        return [path_in(name, item, "a dict, or NAME=VALUE") for item in several(value)]
    return [f"{key}={','.join(numbers_in(key, numbers))}" for key, numbers in value.items()]


def plain_values(option: Option, name: str, value: object) -> list[_core.Value]:
    """For an option that takes no problem, table, solver or result."""
    if option.kind == "switch":
        if not isinstance(value, (bool, np.bool_)):
            raise wrong_type(name, "True or False", value)
        return [""] if value else []
    if option.kind == "settings":
        return settings_in(name, value)
    if option.kind == "path":
        return [path_in(name, value)]
    if option.kind == "names":
        return [",".join(path_in(name, item, "names") for item in several(value))]
    if option.kind == "point" and scalar_in(value) is None:
        return [_core.make_point(name, entries_of(name, as_vector(name, value)))]
    return [scalar_value(name, item) for item in (several(value) if option.repeats else [value])]
