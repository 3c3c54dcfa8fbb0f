from __future__ import annotations

import html
import json
import re
import threading
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import numpy as np

from . import _core
from ._arrays import Array
from ._errors import text_with_keywords
from ._jobs import Job

if TYPE_CHECKING:
    from matplotlib.figure import Figure

R = TypeVar("R", bound="Result")
COLOURS = {"holds": "#009e73", "violated": "#d55e00"}


class Result:
    """What a command found. Printed, it reads as the command's output does.

    Attributes:
        command: The command's name.
        verdict: "holds", "violated", "undecided" or "not-applicable".
        text: What the command prints.
        notices: What it assumed or wrote, which the command says on standard error.
    """

    def __init__(self, command: str, outcome: _core.Outcome, notices: tuple[str, ...],
                 replay: Callable[[Result], str] | None) -> None:
        self.command = command
        self.verdict, self.text, self._json_text, self._figures, self._path = outcome
        self.notices = notices
        self._replay = replay
        self._plotting = threading.Lock()

    @cached_property
    def json(self) -> dict[str, Any]:
        """What the command prints with --json.

        Where it prints no JSON this has the `verdict` and its `reason`, or the `text` of a list.
        """
        return dict(json.loads(self._json_text))

    def require(self: R) -> R:
        """Returns the result if the verdict is "holds", and else raises AssertionError.

        The error shows the result and how to replay it. To that end, arrays and problems that were
        given in memory are saved in a temporary folder.
        """
        __tracebackhide__ = True  # pytest then points at the caller
        if self.verdict == "holds":
            return self
        replay = f"\n\n{self._replay(self)}" if self._replay else ""
        raise AssertionError(f"proxcheck {self.command}: {self.verdict}\n\n{self}{replay}")

    def plot(self) -> Figure:
        """Draws the plots of the command's report in one new figure. It needs matplotlib."""
        from ._plots import figure_of

        figures, plots = self._figures, []
        if figures is not None:
            with self._plotting:
                plots = json.loads(Job("plot").run(lambda job: _core.plots_json(job, figures)))
        if not plots:
            raise ValueError(f"this result of {self.command} has nothing to plot")
        return figure_of(plots)

    def __bool__(self) -> NoReturn:
        raise TypeError("a result is neither true nor false; use .require(), or compare .verdict")

    def __repr__(self) -> str:
        notes = "".join(f"note: {notice}\n" for notice in self.notices)
        return notes + text_with_keywords(self.text).rstrip()

    def _repr_html_(self) -> str:
        colour = COLOURS.get(self.verdict, "#b07a00")
        text = re.sub(f"^{self.verdict}", rf'<b style="color: {colour}">\g<0></b>',
                      html.escape(repr(self)), flags=re.MULTILINE)
        return (f'<pre style="border-left: 4px solid {colour}; padding-left: 0.8em; '
                f'white-space: pre-wrap">{text}</pre>')

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has all but the plots and the inputs, which live in this process."""
        outcome = self.verdict, self.text, self._json_text, None, self._path
        return type(self), (self.command, outcome, self.notices, None)


class Run(Result):
    """A run of a method."""

    @property
    def _recorded(self) -> _core.Path:
        if self._path is None:
            raise ValueError(f"the run did not finish: {self}")
        return self._path

    @cached_property
    def iterates(self) -> Array:
        """One row for each of x⁰, x¹, ...: floats for float and double, and else Fractions."""
        scalar, dimension, entries = self._recorded[:3]
        if isinstance(entries, list):
            return np.array([Fraction(*ratio) for ratio in entries]).reshape(-1, dimension)
        dtype = np.float32 if scalar == "float" else np.float64
        return np.frombuffer(entries).astype(dtype).reshape(-1, dimension)

    @cached_property
    def indices(self) -> Array:
        """The index of each step, or a row of them for a batch."""
        indices, batch = self._recorded[3:5]
        drawn = np.frombuffer(indices, np.uint64).astype(np.int64)
        return drawn if batch is None else drawn.reshape(-1, batch)

    @cached_property
    def coins(self) -> Array | None:
        """Whether each step's coin fell, with a row for several. None if the method flips none."""
        coins = self._recorded[5]
        if coins is None:
            return None
        fallen, steps = np.frombuffer(coins, np.uint8).astype(bool), len(self.iterates) - 1
        return fallen if len(fallen) == steps else fallen.reshape(steps, -1)

    def __repr__(self) -> str:
        return super().__repr__() + ("" if self._path is None else f"\n{self.iterates}")
