"""Native work runs on another thread. The caller's stays free for Ctrl-C, progress and solvers."""

from __future__ import annotations

import os
import queue
import sys
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from typing import TypeVar

from . import _core
from ._errors import refusals_as_input_errors, with_keywords, wrong_type

T = TypeVar("T")
Progress = bool | Callable[[int, int], object] | None

TICK_SECONDS = 0.1
QUIET_SECONDS = 1
MOST_JOBS_AT_ONCE = 256

_workers: ThreadPoolExecutor


def _start_workers() -> None:
    global _workers
    _workers = ThreadPoolExecutor(MOST_JOBS_AT_ONCE, "proxcheck")


_start_workers()
os.register_at_fork(after_in_child=_start_workers)  # a child has none of its parent's threads


class ProgressLine:
    """One line on standard error, once the work has taken a while."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.started = time.monotonic()
        self.shown = ""

    def __call__(self, done: int, total: int) -> None:
        seconds = int(time.monotonic() - self.started)
        if seconds >= QUIET_SECONDS:
            share = f"{100 * done // total}% after " if total else ""
            self.show(f"proxcheck {self.title}: {share}{seconds} s")

    def show(self, line: str) -> None:
        if line != self.shown:
            print("\r" + line.ljust(len(self.shown)), end="" if line else "\r", file=sys.stderr,
                  flush=True)
            self.shown = line


def is_watched() -> bool:
    return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())


class Job:
    """One piece of native work."""

    def __init__(self, title: str, progress: Progress = None) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise wrong_type("progress", "True, False or a function", progress)
        self._handle = _core.make_job()
        self._line = ProgressLine(title)
        self._progress = progress
        self._errands: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._is_over = False

    @property
    def notices(self) -> tuple[str, ...]:
        return tuple(map(with_keywords, _core.job_state(self._handle)[2]))

    def on_callers_thread(self, function: Callable[[str], T]) -> Callable[[str], T]:
        """For the work to call. What the function raises ends the work and goes to the caller."""
        def relay(argument: str) -> T:
            answers: queue.SimpleQueue[T] = queue.SimpleQueue()
            self._errands.put(lambda: answers.put(function(argument)))
            while not self._is_over:
                try:
                    return answers.get(timeout=TICK_SECONDS)
                except queue.Empty:
                    pass
            raise CancelledError
        return relay

    def run(self, work: Callable[[_core.Job], T]) -> T:
        try:
            future = _workers.submit(work, self._handle)
            future.add_done_callback(lambda _: self._errands.put(None))
            while (errand := self._next_errand()) is not None:
                errand()
                self._report()
        finally:
            self._is_over = True
            _core.stop_job(self._handle)
            self._line.show("")
        with refusals_as_input_errors():
            return future.result()

    def _next_errand(self) -> Callable[[], None] | None:
        try:
            return self._errands.get(timeout=TICK_SECONDS)
        except queue.Empty:
            return lambda: None

    def _report(self) -> None:
        done, total, _ = _core.job_state(self._handle)
        if callable(self._progress):
            self._progress(done, total)
        elif self._progress or (self._progress is None and is_watched()):
            self._line(done, total)
