"""Answers `proxcheck conform`: one line of JSON in, and one out, for each case."""

import json
import sys

from methods import iterates

for line in sys.stdin:
    case = json.loads(line)
    answer = {"id": case["id"], "iterates": iterates(case["problem"], case["draws"])}
    print(json.dumps(answer), flush=True)
