"""A user's function as the solver that `conform` questions."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from copy import deepcopy
from itertools import islice
from typing import Any

from . import _core
from ._arrays import as_rows, entries_of
from ._errors import InputError, Unsupported

Solver = Callable[[dict[str, Any], list[dict[str, Any]]], object]


def answer(solver: Solver, request: str) -> _core.Answer:
    case = json.loads(request)
    most_rows = len(case["draws"]) + 2  # one too many is enough to be refused
    try:
        iterates = solver(case["problem"], case["draws"])
        if isinstance(iterates, Iterator):
            # A generator may update one array in place.
            iterates = [deepcopy(x) for x in islice(iterates, most_rows)]
    except Unsupported as unsupported:
        return "unsupported", str(unsupported), []
    except Exception as error:
        error.add_note(f"proxcheck.conform was asking about case={case['id']!r}")
        raise
    try:
        name = "what the solver returned"
        return "iterates", "", [entries_of(name, row) for row in as_rows(name, iterates)]
    except InputError as error:
        return "malformed", str(error), []
