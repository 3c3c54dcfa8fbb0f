"""What the peers share: the task on standard input, the clock, and the answer."""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

Answer = dict[str, Any]


@dataclass
class Task:
    """One row's settings, with the problem and the draws. Every path starts from all ones."""

    method: str
    gamma: Fraction
    p: Fraction
    paths: int
    warm_up: int
    steps: int
    factors: list[Fraction]
    matrices: list[list[list[Fraction]]]
    offsets: list[list[Fraction]]
    indices: list[int]  # path after path
    coins: list[bool]


class Stopwatch:
    """The processor time since it was made."""

    def __init__(self) -> None:
        self._start = time.process_time()

    def seconds(self) -> float:
        return time.process_time() - self._start


def serve(works: dict[str, Callable[[Task], Answer]]) -> None:
    request = json.load(sys.stdin)
    operators = request["problem"]["operators"]
    task = Task(
        request["method"], Fraction(request["gamma"]), Fraction(request["p"]),
        request["paths"], request["warm_up"], request["steps"],
        factors=[Fraction(factor) for factor in request["factors"]],
        matrices=[[[Fraction(x) for x in row] for row in op["matrix"]] for op in operators],
        offsets=[[Fraction(x) for x in op["offset"]] for op in operators],
        indices=[draw // 2 for draw in request["draws"]],
        coins=[draw % 2 == 1 for draw in request["draws"]])
    json.dump(works[request["work"]](task), sys.stdout)
