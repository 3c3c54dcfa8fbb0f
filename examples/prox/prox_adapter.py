"""Answers `proxcheck check-prox` for the l1 ball, in plain Python. Copy it to your language.

    proxcheck check-prox l1-ball --sweep radius -- python3 examples/prox/prox_adapter.py
"""
import json
import math
import sys


def project(x: list[float], radius: float) -> list[float]:
    level = total = 0.0
    for count, size in enumerate(sorted((abs(entry) for entry in x), reverse=True), start=1):
        total += size
        level = max(level, (total - radius) / count)
    return [math.copysign(max(abs(entry) - level, 0), entry) for entry in x]


for line in sys.stdin:
    question = json.loads(line)
    print(json.dumps({"prox": project(question["x"], question["term"]["radius"])}), flush=True)
