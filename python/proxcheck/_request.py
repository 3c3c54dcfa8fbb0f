"""From the arguments of a function to the result of its command."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from . import _core
from ._catalogue import COMMANDS
from ._errors import InputError, refusals_as_input_errors, wrong_type
from ._jobs import Job
from ._method import Definition
from ._options import Option
from ._problem import Problem, problem_at_hand, problem_value
from ._result import Result, Run
from ._solver import answer
from ._tables import Table, blaming_the_draws, table_in, table_with_draws
from ._values import is_path, path_in, plain_values, settings_in, several


class Request:
    """The arguments of one call, copied into the forms that the request layer takes."""

    def __init__(self, command: str, given: Mapping[str, Any]) -> None:
        self.command = command
        self.job = Job(command, given["progress"])
        self.values: dict[str, list[_core.Value]] = {}
        self.table_with_draws: Table | None = None
        # For a replay: what writes each value in memory to a folder, by its option and position.
        self.problem: Callable[[], Problem] | None = None
        self.savers: dict[tuple[str, int], Callable[[Path], Path]] = {}
        self.settings: dict[str, object] = {}
        for option in COMMANDS[command]:
            self.take(option, given)
        self.take_parameters(given.get("parameters", {}))

    def take_parameters(self, parameters: Mapping[str, object]) -> None:
        """Keywords that are no options, and so belong to the user's method or theorem."""
        stated = self.values.get("--method", []) + self.values.get("--theorem", [])
        if parameters and not stated:
            raise TypeError(f"{self.command}() got an unexpected keyword argument "
                            f"{next(iter(parameters))!r}")
        if parameters:
            self.values["--set"] += settings_in("set", parameters)
            self.settings.update(parameters)

    def take(self, option: Option, given: Mapping[str, Any]) -> None:
        self.values[option.name] = []
        value = given[option.keyword]
        has_draws = given.get("indices") is not None or given.get("coins") is not None
        if value is None and option.is_required:
            raise InputError(f"{option.keyword} is required")
        if option.kind == "table" and has_draws:
            self.take_draws(option, given)
        elif value is not None:
            self.take_value(option, option.keyword, value)
        if option.plural and given[option.plural] is not None:
            self.take_value(option, option.plural, given[option.plural])

    def take_value(self, option: Option, name: str, value: Any) -> None:
        if option.kind == "problem":
            problem = problem_value(value)
            self.add(option, problem)
            if not is_path(value):
                self.problem = partial(problem_at_hand, value, problem)
        elif option.kind == "table" and not is_path(value):
            table = table_in(name, value, holds_iterates=option.is_operand)
            self.add(option, table.handle(), table.save)
        elif option.kind == "definition":
            for item in several(value) if option.repeats else [value]:
                self.take_definition(option, name, item)
            self.settings[name] = value
        elif option.kind == "shard":
            for shard in (shard for item in value for shard in several(item)):
                self.take_shard(option, shard)
        elif option.kind == "solver":
            if not callable(value):
                raise wrong_type(name, "a function of a problem and its draws", value)
            self.add(option, self.job.on_callers_thread(partial(answer, value)))
        elif values := plain_values(option, name, value):
            self.values[option.name] += values
            self.settings[name] = value
        elif option.plural:
            raise InputError(f"{name}: the list is empty; leave it out to get them all")

    def take_draws(self, option: Option, given: Mapping[str, Any]) -> None:
        iterates = given[option.keyword]
        if is_path(iterates) or (iterates is not None and not option.is_operand):
            raise InputError(f"indices and coins cannot be added to this `{option.keyword}`, which "
                             "has columns for its draws")
        if given["columns"] is not None:
            raise InputError("columns: with `indices` or `coins`, every column is a coordinate")
        is_aligned = given.get("first_row_is_step") is True or given.get("draws_ahead") is True
        table = self.table_with_draws = table_with_draws(
            option.keyword if option.is_operand else "indices", iterates, given["indices"],
            given["coins"], is_aligned)
        self.add(option, table.handle(), table.save)

    def take_definition(self, option: Option, name: str, value: object) -> None:
        if not isinstance(value, Definition):
            return self.add(option, path_in(name, value, f"a name, a path, or a pc.{name}"))
        self.add(option, value._handle,
                 lambda folder: save_text(folder / f"{name}.{value.name}.json", value._text))

    def take_shard(self, option: Option, shard: object) -> None:
        if not isinstance(shard, (Result, dict)):
            return self.add(option, path_in(option.keyword, shard, "results of verify, or paths"))
        try:
            text = json.dumps(shard.json if isinstance(shard, Result) else shard)
        except (TypeError, ValueError, RecursionError) as error:
            raise InputError(f"{option.keyword}: {error}") from error
        name = f"shard{len(self.values[option.name]) + 1}.json"
        self.add(option, _core.make_shard(text), lambda folder: save_text(folder / name, text))

    def add(self, option: Option, value: _core.Value,
            save: Callable[[Path], Path] | None = None) -> None:
        if save:
            self.savers[option.name, len(self.values[option.name])] = save
        self.values[option.name].append(value)

    def replay(self, result: Result) -> str:
        if self.command == "conform":
            return self.replay_of_a_case(result)
        values = {name: list(given) for name, given in self.values.items()}
        try:
            folder = Path(tempfile.mkdtemp(prefix="proxcheck-") if self.savers or self.problem
                          else "")
            if self.problem:
                values |= self.problem()._save(folder)
            for (name, position), save in self.savers.items():
                values[name][position] = str(save(folder))
        except (OSError, ValueError) as error:
            return f"The inputs could not be saved for a replay: {error}"
        return f"To replay: {_core.command_line(self.command, values)}"

    def replay_of_a_case(self, result: Result) -> str:
        cases = result.json.get("cases", [])
        settings = dict(self.settings)
        if failed := [case["id"] for case in cases if case["verdict"] == "violated"]:
            for about_other_cases in ("cases", "no_skip"):
                settings.pop(about_other_cases, None)
            settings["case"] = failed[0]
        keywords = "".join(f", {name}={value!r}" for name, value in settings.items())
        return f"To replay: proxcheck.conform(solver{keywords})"


def save_text(path: Path, text: str) -> Path:
    path.write_text(text, encoding="utf-8")
    return path


def call(command: str, given: Mapping[str, Any]) -> Result:
    with refusals_as_input_errors():
        request = Request(command, given)
    try:
        outcome = request.job.run(lambda job: _core.perform(job, command, request.values))
    except InputError as error:
        if request.table_with_draws:
            error.args = (blaming_the_draws(str(error), request.table_with_draws),)
        raise
    # What holds is never replayed, so it need not keep its inputs.
    replay = None if outcome[0] == "holds" else request.replay
    return (Run if command == "run" else Result)(command, outcome, request.job.notices, replay)
