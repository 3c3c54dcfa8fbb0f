"""`prox` and `check_prox`, whose arguments are not those of the command line one for one."""

from __future__ import annotations

import inspect
import json
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._arrays import simplified
from ._catalogue import COMMANDS
from ._errors import InputError, Unsupported, refusals_as_input_errors, wrong_type
from ._jobs import Job, Progress
from ._problem import PathLike, Scalar
from ._result import Result
from ._values import is_path, path_in, plain_values, several

Term = Mapping[str, Any] | PathLike
Json = dict[str, Any]

USUAL_BUDGET = 100


class Key(NamedTuple):
    form: str
    is_fixed: bool


def prox(term: Term, *, x: object, gamma: Scalar | None = None, report: PathLike | None = None,
         progress: Progress = None) -> Result:
    """Give a term's proximal point, exactly or within a proven enclosure, as `.json["prox"]`.

    Args:
        term: A dict, the name of a kind, JSON text, or a file with that.
        x: The input.
        gamma: The step size (default: 1).
        report: Also write a report to this folder.
        progress: Whether to show progress.
    """
    return perform("prox", Job("prox", progress), term, {"x": x, "gamma": gamma, "report": report})


def prox_vectors(term: Term, *, out: PathLike, sweep: str | Iterable[str] | None = None,
                 dimension: int | None = None, gamma: Scalar | Iterable[Scalar] | None = None,
                 dtype: object = None, cases: int | None = None, seed: int | None = None,
                 report: PathLike | None = None, progress: Progress = None) -> Result:
    """Write a term's inputs and proven proxes, for tests in any language.

    Args:
        term: A dict, the name of a kind, JSON text, or a file with that.
        out: The folder to write to.
        sweep: Keys of the term that are given many values.
        dimension: The length of x (default: the term's, or else several).
        gamma: Only these step sizes (default: many).
        dtype: The types of the inputs, among float64 (the default), float32 and int64.
        cases: How many inputs of each type (default: up to 1000).
        seed: Chooses the inputs (default: 0).
        report: Also write a report to this folder.
        progress: Whether to show progress.
    """
    return perform("prox-vectors", Job("prox-vectors", progress), term,
                   {**locals(), "dtype": dtype_names(dtype)})


def check_prox(function: Callable[..., object] | None = None, term: Term | None = None, *,
               tolerance: Scalar | None = None, budget: int | None = None,
               dimension: int | None = None, gamma: Scalar | Iterable[Scalar] | None = None,
               dtype: object = None, value: Callable[[Any], object] | None = None,
               nonconvex: bool = False, sweep: str | Iterable[str] | None = None,
               cases: int | None = None, seed: int | None = None, table: PathLike | None = None,
               separator: str | None = None, decimal: str | None = None, header: str | None = None,
               hash_lines: str | None = None, timeout: None = None, junit: PathLike | None = None,
               report: PathLike | None = None, progress: Progress = None) -> Result:
    """Judge a proximal operator.

    >>> check_prox(lambda x, tau: np.sign(x) * np.maximum(abs(x) - tau, 0), "l1").verdict
    'holds'

    Args:
        function: It takes an array and the step size, and returns the prox. A further parameter
            that is named as a key of the term gets that key's value, which is swept unless the
            term fixes it. It may raise Unsupported to skip an input.
        term: A dict, the name of a kind, JSON text, or a file with that. Without one, only what
            every prox satisfies is checked.
        tolerance: Allow this error too, times the input's size if that is above 1.
        budget: What the function's parameter `budget` gets at first (default: 100, if it has one).
            It is raised wherever the answer is too far off, and the error must then shrink.
        dimension: The length of x (default: the term's, or else several).
        gamma: Only these step sizes (default: many).
        dtype: The types of the inputs, among float64 (the default), float32 and int64.
        value: Without a term: the function f itself. True and False stand for 0 and infinity.
        nonconvex: Without a term: f is not convex.
        sweep: More keys to sweep, for a function that takes `**keys`.
        cases: How many inputs of each type (default: up to 1000).
        seed: Chooses the inputs (default: 0).
        table: In place of a function, a file with rows of gamma, input and output.
        separator: The table's, if it is in doubt.
        decimal: The table's decimal mark, if it is in doubt.
        header: Whether the table has one, if that is in doubt.
        hash_lines: Whether its lines that start with # are rows or comments.
        timeout: Only for a program on the command line.
        junit: Also write JUnit XML to this file.
        report: Also write a report to this folder.
        progress: Whether to show progress.
    """
    given = {**locals(), "dtype": dtype_names(dtype), "value": value is not None}
    job = Job("check-prox", progress)
    if function is None and table is not None:
        return perform("check-prox", job, "any" if term is None else term, given)
    if not callable(function):
        raise wrong_type("function", "a function of an array and a step size", function)
    if not (value is None or callable(value)):
        raise wrong_type("value", "a function of an array", value)
    subject = Subject(function, value, keys_of(term), [] if sweep is None else several(sweep))
    if budget is not None and "budget" not in subject.names:
        raise InputError("budget: the function has no parameter `budget` to pass it to")
    given["sweep"] = subject.swept
    if budget is None and "budget" in subject.names and term is not None:
        given["budget"] = USUAL_BUDGET
    return perform("check-prox", job, "any" if term is None else term, given,
                   job.on_callers_thread(subject.answers))


def dtype_names(dtype: Any) -> list[str] | None:
    if dtype is None:
        return None
    try:
        return [np.dtype(one).name for one in (dtype if isinstance(dtype, (list, tuple, set))
                                               else [dtype])]
    except TypeError as error:
        raise InputError(f"dtype: {error}") from None


def with_infinities_named(value: object) -> object:
    plain = simplified(value)
    return str(plain) if isinstance(plain, float) and math.isinf(plain) else plain


def term_value(term: object) -> dict[str, list[_core.Value]]:
    if is_path(term):
        return {"TERM": [path_in("term", term)]}
    try:
        return {"TERM": [_core.make_document(term, with_infinities_named)]}
    except _core.Refusal as refusal:
        raise InputError(str(refusal).replace("problem", "term")) from None


def keys_of(term: Term | None) -> dict[str, Key]:
    if term is None or (isinstance(term, str) and term == "any"):
        return {}
    values = term_value(term)
    described = Job("term", False).run(lambda job: _core.term_keys(job, values))
    return {name: Key(form, bool(is_fixed)) for name, form, is_fixed in described}


def perform(command: str, job: Job, term: object, given: Mapping[str, object],
            answers: Callable[[str], str] | None = None) -> Result:
    values = term_value(term)
    with refusals_as_input_errors():
        for option in COMMANDS[command]:
            if not option.is_operand and given.get(option.keyword) is not None:
                values[option.name] = plain_values(option, option.keyword, given[option.keyword])

    def work(handle: _core.Job) -> _core.Outcome:
        if answers:
            values["PROGRAM"] = [_core.make_responder(answers)]
        return _core.perform(handle, command, values)

    outcome = job.run(work)
    return Result(command, outcome, job.notices, None)


def further_parameters(function: Callable[..., object]) -> list[inspect.Parameter]:
    """Those after the input and the step size that can be given by name."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # compiled functions may have none
        return []
    try:
        taken = signature.bind_partial(None, None).arguments
    except TypeError:
        raise InputError("function: it must take an array and a step size") from None
    return [parameter for name, parameter in signature.parameters.items() if name not in taken
            and parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)]


def argument_of(form: str, value: Any) -> object:
    """The value of a key, as a NumPy user would write it."""
    if form in ("json", "tuple"):
        return tuple(value) if form == "tuple" else value
    missing = -math.inf if form == "lower ends" else math.inf
    if not isinstance(value, list):
        return missing if value is None else float(value)
    return np.array([missing if entry is None else entry for entry in value], dtype=float)


class Subject:
    """A user's function, answering the lines that a program would."""

    def __init__(self, function: Callable[..., object], value: Callable[[Any], object] | None,
                 keys: Mapping[str, Key], swept: list[str]) -> None:
        self.function, self.value = function, value
        parameters = further_parameters(function)
        self.names = {parameter.name for parameter in parameters}
        self.forms = {name: key.form for name, key in keys.items()
                      if name in self.names or name in swept}
        self.swept = [*swept, *(name for name in self.forms
                                if name not in swept and not keys[name].is_fixed)]
        known = [*keys, "budget"] if keys else []
        for parameter in parameters:
            if parameter.default is parameter.empty and parameter.name not in known:
                raise InputError(f"function: its parameter `{parameter.name}` has no default, and "
                                 + (f"is none of {', '.join(known)}" if known
                                    else "there is no term to give it a value"))

    def answers(self, lines: str) -> str:
        # Extreme inputs make correct code divide by 0 in branches that it then discards.
        with np.errstate(all="ignore"):
            return "".join(json.dumps(self.answer(json.loads(line))) + "\n"
                           for line in lines.splitlines())

    def answer(self, question: Json) -> Json:
        x = np.array(question["x"], dtype=question["dtype"])
        before = x.tobytes()
        keys = {key: argument_of(form, question["term"][key]) for key, form in self.forms.items()}
        if "budget" in question:
            keys["budget"] = question["budget"]
        try:
            if self.value and question["ask"] == "value":
                return value_answer(self.value(x))
            answer = prox_answer(self.function(x, question["gamma"], **keys), len(question["x"]))
        except Unsupported as unsupported:
            return {"unsupported": str(unsupported)}
        except Exception as error:
            return {"error": printable(f"{type(error).__name__}: {error}")}
        return {**answer, "overwrote": x.tobytes() != before or x.shape != (len(question["x"]),)}


def printable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()


def value_answer(returned: Any) -> Json:
    if isinstance(returned, (bool, np.bool_)):
        return {"value": 0.0 if returned else math.inf}
    return {"value": float(returned)}


def prox_answer(returned: Any, length: int) -> Json:
    try:
        array = np.asarray(returned)
        numbers = np.real(array).astype(float)
    except (TypeError, ValueError):
        return {"malformed": f"a {type(returned).__name__} that is no array of numbers"}
    if returned is None or array.dtype.kind in "US":
        return {"malformed": "None" if returned is None else "text"}
    if array.shape != (length,):
        return {"malformed": f"the shape {array.shape} for an input of shape ({length},)"}
    if np.iscomplexobj(array) and np.any(abs(array.imag) > 1e-12 * max(1, abs(numbers).max())):
        return {"malformed": "complex numbers"}
    return {"prox": numbers.tolist()}
