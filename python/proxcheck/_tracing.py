"""Running a user's function on symbols, so that a fault names the user's line."""

from __future__ import annotations

import inspect
import linecache
import os
import re
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from . import _core
from ._errors import InputError

PACKAGE = os.path.dirname(__file__)
MOST_PLACES = 200

_places: ContextVar[dict[str, str]] = ContextVar("places")


def place_of(file: str, line: int | None) -> str:
    return f"{os.path.basename(file)}:{line}"


def users_line() -> str:
    """The line of the user's code that is being run."""
    frame = inspect.currentframe()
    while frame and frame.f_back and frame.f_code.co_filename.startswith(PACKAGE + os.sep):
        frame = frame.f_back
    return place_of(frame.f_code.co_filename, frame.f_lineno) if frame else ""


def note_place(subject: str) -> None:
    """For a fault that shows only once the subject has a value."""
    places = _places.get({})
    if len(places) < MOST_PLACES:
        places.setdefault(subject, users_line())


def cause_of(error: Exception) -> str:
    if isinstance(error, _core.Refusal):
        return re.sub(r"^:\d+: (\S+: )?", "", str(error))  # a place in JSON that nobody has seen
    if isinstance(error, InputError):
        return str(error)
    hint = "; use pc.sqrt, pc.exp, pc.log, pc.max and pc.min" if "ufunc" in str(error) else ""
    return f"{type(error).__name__}: {error}{hint}"


@contextmanager
def tracing(function: Callable[..., Any]) -> Iterator[dict[str, str]]:
    """Gives the places that are noted within it. Any exception becomes an InputError."""
    code = getattr(function, "__code__", None)
    if code is None:
        raise InputError(f"expected a function, found {type(function).__name__}")
    places: dict[str, str] = {}
    token = _places.set(places)
    try:
        yield places
    except Exception as error:
        lines = [line for frame, line in traceback.walk_tb(error.__traceback__)
                 if frame.f_code.co_filename == code.co_filename]
        line = getattr(error, "line", None) or (lines[-1] if lines else code.co_firstlineno)
        source = linecache.getline(code.co_filename, line).strip()
        raise InputError(f"{place_of(code.co_filename, line)}: {cause_of(error)}"
                         + (f"\n    {source}" if source else "")) from error
    finally:
        _places.reset(token)


def parameters_after(function: Callable[..., Any], fixed: list[str]) -> list[inspect.Parameter]:
    """The arguments that follow those that every such function takes."""
    arguments = list(inspect.signature(function).parameters.values())
    if len(arguments) < len(fixed) or any(
            each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD) for each in arguments):
        raise InputError(f"it must take {', '.join(fixed)}, and then its parameters by name")
    return arguments[len(fixed):]


def call_with(function: Callable[..., Any], fixed: list[object], named: dict[str, Any]) -> Any:
    kinds = inspect.signature(function).parameters
    keywords = {name: value for name, value in named.items()
                if kinds[name].kind is inspect.Parameter.KEYWORD_ONLY}
    return function(*fixed, *(value for name, value in named.items() if name not in keywords),
                    **keywords)


def title_of(function: Callable[..., Any], of_a_lambda: str = "mine") -> str:
    return (function.__name__ if function.__name__.isidentifier() else of_a_lambda)[:80]
