"""Times proxcheck beside its peers on the paper's problem, and checks that they agree.

Each side is a program that reads a task as JSON and answers with its `values` and the processor
`seconds` that they took. The peers are handed the driver's problem and draws. The two sides take
turns, and each round gives one ratio.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from task import Answer

STEP_SIZES = {"sppm": "1e-3", "sppm-oc": "1e-6", "l-svrp": "1e-6", "point-saga": "1e-6"}
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


@dataclass
class Settings:
    """The steps are short enough that no path has converged, so agreeing on one is a real test."""

    work: str
    method: str = "sppm"
    gamma: str = STEP_SIZES["sppm"]
    p: str = "1/200"
    paths: int = 1
    warm_up: int = 0
    steps: int = 0
    factors: list[str] = field(default_factory=list)


@dataclass
class Row:
    settings: Settings
    peer: str
    target: int
    agree: Callable[[Answer, Answer], bool]

    @property
    def name(self) -> str:
        return f"{self.settings.work} {self.settings.method}"


def differences(ours: Answer, theirs: Answer) -> list[Fraction]:
    return [Fraction(a) - Fraction(b)
            for a, b in zip(ours["values"], theirs["values"], strict=True)]


def within(tolerance: float) -> Callable[[Answer, Answer], bool]:
    return lambda ours, theirs: all(abs(x) <= tolerance for x in differences(ours, theirs))


def narrow_balls_meet(ours: Answer, theirs: Answer) -> bool:
    reach = Fraction(ours["radius"]) + Fraction(theirs["radius"])
    return sum(x * x for x in differences(ours, theirs)) <= reach**2 and reach < 1e-40


def same_verdicts(ours: Answer, theirs: Answer) -> bool:
    return bool(ours["values"] == theirs["values"] == ["holds", "violated"])


def samples_fit(ours: Answer, theirs: Answer) -> bool:
    """Statistical: by the normal approximation, 1,001 right means fail once in 1,700 seeds."""
    for ends, mean, error in zip(ours["values"], theirs["values"], theirs["standard_errors"],
                                 strict=True):
        lower, upper = map(Fraction, ends)
        if upper - lower > lower / 10**10 or abs(mean - lower) > 5 * error + 1e-10 * mean:
            return False
    return True


def all_rows() -> list[Row]:
    def for_each_method(work: str, **sizes: Any) -> list[Settings]:
        return [Settings(work, method, gamma, **sizes) for method, gamma in STEP_SIZES.items()]

    # Theorem 3's factor at this step is 1/(1 + γμ). The second factor is too good to be true.
    certificate = Settings("certificate", "l-svrp", "4e-6", factors=["250000/250001", "0.99"])
    return [
        *(Row(s, "numpy", 50, within(1e-11)) for s in for_each_method("one-path", steps=100_000)),
        *(Row(s, "numpy", 15, within(1e-11))
          for s in for_each_method("many-paths", paths=500, steps=2_000)),
        *(Row(s, "mpmath", 20, within(1e-45))
          for s in for_each_method("50-digits", warm_up=1_500, steps=3_000)),
        Row(Settings("enclosure", warm_up=1_500, steps=100_000), "flint", 2, narrow_balls_meet),
        Row(certificate, "flint", 20, same_verdicts),
        Row(Settings("expectation", steps=1_000), "numpy", 10, samples_fit)]


def ask(command: list[str], request: dict[str, Any]) -> Any:
    done = subprocess.run(command, input=json.dumps(request), stdout=subprocess.PIPE, text=True,
                          env=os.environ | ONE_THREAD, check=True)
    return json.loads(done.stdout)


def duration(seconds: float) -> str:
    scale, unit = next(((s, u) for s, u in [(1, "s"), (1e3, "ms"), (1e6, "µs")]
                        if seconds * s >= 1), (1e9, "ns"))
    return f"{seconds * scale:.3g} {unit}"


def print_row(name: str, peer: str, target: float, times: list[tuple[float, float]],
              agree: bool) -> None:
    ratios = [theirs / ours for ours, theirs in times]
    ratio = statistics.median(ratios)
    ours, theirs = (duration(statistics.median(side)) for side in zip(*times))
    outcome = "OUTPUTS DIFFER" if not agree else "met" if ratio >= target else "missed"
    print(f"| {name} | {peer} | {ours} | {theirs} | {ratio:.1f} | {min(ratios):.1f} to "
          f"{max(ratios):.1f} | {target}, {outcome} |", flush=True)


def measure(row: Row, driver: list[str], python: str, problem: Any, rounds: int) -> bool:
    settings = asdict(row.settings)
    task = settings | {"problem": problem, "draws": ask(driver, settings | {"work": "draws"})}
    peer = [python, str(Path(__file__).with_name(f"peer_{row.peer}.py"))]
    answers = [(ask(driver, settings), ask(peer, task)) for _ in range(rounds)]
    whole = row.settings.work in ("certificate", "expectation")
    count = 1 if whole else row.settings.paths * row.settings.steps
    agree = all(row.agree(ours, theirs) for ours, theirs in answers)
    times = [(ours["seconds"] / count, theirs["seconds"] / count) for ours, theirs in answers]
    print_row(row.name, row.peer, row.target, times, agree)
    return agree


def measure_threads(program: Path, rounds: int) -> bool:
    """The one row that is timed by the clock, so it needs two idle cores."""
    def verify(jobs: int) -> tuple[float, Any]:
        start = time.perf_counter()
        claims = ask([str(program), "verify", "--json", "--seed", "1", "--jobs", str(jobs)], {})
        return time.perf_counter() - start, claims["claims"]

    runs = [(verify(2), verify(1)) for _ in range(rounds)]
    agree = all(two[1] == one[1] for two, one in runs)
    print_row("verify on two threads", "one thread", 1.8,
              [(two[0], one[0]) for two, one in runs], agree)
    return agree


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("rows", nargs="*", help="only the rows whose names start like this")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--flint-python", default="", help="a Python that has python-flint")
    options = parser.parse_args()

    def chosen(name: str) -> bool:
        return name.startswith(tuple(options.rows or [""]))

    rows = [row for row in all_rows() if chosen(row.name)]
    if options.rounds < 1 or not (rows or chosen("verify")):
        parser.error("no row or no round was chosen")
    driver = [str(options.build / "bench" / "bench_driver")]
    about = ask(driver, asdict(Settings("describe")))
    print(f"Medians of {options.rounds} rounds, with {about['instructions']} instructions. "
          "A path's time is for one step.\n")
    print("| work | peer | proxcheck | peer's time | ratio | spread | target |")
    print("|---" * 7 + "|")
    agreed = []
    for row in rows:
        python = options.flint_python if row.peer == "flint" else sys.executable
        if python:
            agreed.append(measure(row, driver, python, about["problem"], options.rounds))
        else:
            print(f"| {row.name} | SKIPPED: python-flint is not installed | | | | | |")
    if chosen("verify"):
        agreed.append(measure_threads(options.build / "proxcheck", options.rounds))
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
