"""Times `worst-case` beside PEPit on Point-SAGA, and tries its rates on generated problems.

Usage: class_rates.py PROGRAM [--problems COUNT]
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from importlib import import_module
from typing import Any

MU, LIPSCHITZ = 0.01, 1
EXAMPLES = "PEPit.examples.stochastic_and_randomized_convex_minimization"


def ask(program: str, line: str, problem: object = None) -> Any:
    done = subprocess.run([program, *line.split(), "--json"], input=json.dumps(problem),
                          capture_output=True, text=True, check=False)
    if done.returncode == 2:
        raise SystemExit(f"{line}: {done.stderr}")
    return json.loads(done.stdout)


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def timed(work: Callable[[], float], repeats: int) -> str:
    """The least CPU time, and the factor."""
    runs = []
    for _ in range(repeats):
        before = cpu_seconds()
        value = work()
        runs.append((cpu_seconds() - before, value))
    return "{:.3f} s, {:.7f}".format(*min(runs))


def in_own_process(n: int) -> float:
    call = f"wc_point_saga({LIPSCHITZ}, {MU}, {n}, verbose=-1)"
    script = f"from {EXAMPLES} import wc_point_saga; print({call}[0])"
    return float(subprocess.check_output([sys.executable, "-c", script]))


def compare_times(program: str) -> None:
    """Beside PEPit's own example, whose V is given. Each run of proxcheck is a whole process."""
    examples = import_module(EXAMPLES)
    print("| n | PEPit, whole process | PEPit, once imported | a given V | the best V |")
    print("|--:|--:|--:|--:|--:|")
    for n in (10, 20, 200, 1_000_000):
        root = ((n - 1)**2 + 4 * n * LIPSCHITZ / MU)**0.5
        gamma = root / (2 * LIPSCHITZ * n) - (1 - 1 / n) / (2 * LIPSCHITZ)
        line = (f"worst-case --mu {MU} --lipschitz {LIPSCHITZ} --convex --n {n} "
                f"--gamma {gamma:.6g}")
        cells = ["-", "-"] if n > 20 else [
            timed(lambda: in_own_process(n), 2),
            timed(lambda: float(examples.wc_point_saga(LIPSCHITZ, MU, n, verbose=-1)[0]), 2)]
        for asked in ("--theorem minibatch-saga --batch 1", "--method point-saga"):
            cells.append(timed(lambda: float(ask(program, f"{line} {asked}")["rate"]["upper"]), 3))
        print(f"| {n} | {' | '.join(cells)} |")


def try_one_problem(program: str, dice: random.Random) -> Fraction | None:
    """How far the rate of its class is above its own, or None if the class has none."""
    n, d, turning = dice.randint(2, 4), dice.randint(1, 2), dice.choice([0, 1, 4])
    operators = []
    for _ in range(n):
        root = [[dice.randint(-2, 2) for _ in range(d)] for _ in range(d)]
        turn = turning * dice.randint(-2, 2)
        operators.append({"matrix": [[(i == j) + sum(a * b for a, b in zip(root[i], root[j]))
                                      + turn * (j - i) for j in range(d)] for i in range(d)]})
    problem = {"operators": operators}
    constants = ask(program, "analyze -", problem)
    method = dice.choice(["sppm", "sppm-oc", "l-svrp", "point-saga", "minibatch-point-saga"])
    settings = f"--method {method} --gamma {dice.choice([1, 3, 10, 30, 100, 300])}/300"
    settings += {"l-svrp": f" --p {dice.randint(1, 4)}/4", "minibatch-point-saga": " --batch 2"
                 }.get(method, "")
    own = ask(program, f"certify - {settings} --factor 1e9", problem)
    if method == "minibatch-point-saga" and own["mean_square_rate"] is None:
        return None
    stated = f"--n {n} --mu {Fraction(int(Fraction(constants['mu']['lower']) * 1000), 1000)}"
    needed = "delta_tilde2" if "saga" in method else "delta2"
    for name in dice.choice([[needed], ["lipschitz"], [needed, "lipschitz"]]):
        bound = Fraction(-int(-Fraction(constants[name]["upper"]) * 1000 // 1), 1000)
        stated += f" --{name.replace('_', '-')} {bound}"
    if turning == 0 or d == 1:
        stated += " --convex"
    rate = ask(program, f"worst-case {settings} {stated} --factor 1e9")["rate"]["upper"]
    return None if rate is None else Fraction(rate) - Fraction(own["mean_square_rate"]["lower"])


def try_problems(program: str, count: int) -> None:
    margins: list[Fraction] = []
    seed = 0
    while len(margins) < count:
        seed += 1
        margin = try_one_problem(program, random.Random(seed))
        if margin is not None and margin < 0:
            raise SystemExit(f"seed {seed}: the rate of the class is below that of a member")
        margins += [] if margin is None else [margin]
    print(f"No proven rate is below a member's own, on {count} problems. "
          f"{sum(margin < 1e-6 for margin in margins)} come within 1e-6, and "
          f"{seed - count} more had no rate to compare.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--problems", type=int, help="try so many problems, and time nothing")
    options = parser.parse_args()
    if options.problems:
        try_problems(options.program, options.problems)
    else:
        compare_times(options.program)


if __name__ == "__main__":
    main()
