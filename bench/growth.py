"""Measures proxcheck's processor time and peak memory at a usual size and at ten times it."""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Row:
    name: str
    size: int
    arguments: Callable[[int], str]


class Workshop:
    """Makes the inputs, in the folder in which the commands then run."""

    def __init__(self, program: Path, folder: Path) -> None:
        self.program, self.folder = program, folder

    def dense(self, n: int, d: int) -> str:
        """Affine operators with a dominant diagonal and entries of three decimal places."""
        dice = random.Random(1)

        def row(diagonal: int = -1) -> list[float]:
            return [round(dice.uniform(-1, 1) + (d + 1) * (j == diagonal), 3) for j in range(d)]

        operators = [{"matrix": [row(i) for i in range(d)], "offset": row()} for _ in range(n)]
        name = f"dense-{n}-{d}.json"
        (self.folder / name).write_text(
            json.dumps({"format": "proxcheck-problem/1", "operators": operators}))
        return name

    def sparse(self, rows: int) -> str:
        """A LIBSVM file with 10 of its 1,000 features in each row."""
        dice = random.Random(1)
        name = f"sparse-{rows}.libsvm"
        with (self.folder / name).open("w") as file:
            for _ in range(rows):
                columns = sorted(dice.sample(range(1, 1001), 10))
                print(dice.choice((-1, 1)), *(f"{j}:{dice.random():.3f}" for j in columns),
                      file=file)
        return f"{name} --loss logistic --l2 0.1"

    def traced(self, problem: str, method: str, steps: int) -> str:
        """The arguments with which `check` judges a trace of proxcheck's own."""
        settings = f"--method {method} --gamma 1e-3"
        with (self.folder / "trace.csv").open("w") as trace:
            subprocess.run([self.program, *f"run {problem} {settings} --steps {steps}".split()],
                           cwd=self.folder, stdout=trace, check=True)
        return f"check {problem} trace.csv {settings}"

    def measure(self, arguments: str) -> tuple[float, float, int]:
        """Seconds, mebibytes and exit code. GNU time keeps Python's own memory out of the peak."""
        done = subprocess.run(["time", "-q", "-f", "%U %S %M", self.program, *arguments.split()],
                              cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                              text=True, check=False)
        user, system, kibibytes = map(float, done.stderr.splitlines()[-1].split())
        return user + system, kibibytes / 1024, done.returncode


def all_rows(shop: Workshop) -> list[Row]:
    def in_n_and_d(command: str, flags: str = "") -> list[Row]:
        name = " ".join([command, *flags.split()[1:2]])
        return [Row(f"{name}, n", 200, lambda n: f"{command} {shop.dense(n, 7)} {flags}"),
                Row(f"{name}, d", 7, lambda d: f"{command} {shop.dense(200, d)} {flags}")]

    def in_steps(name: str, steps: int, command: str) -> Row:
        return Row(f"{name}, steps", steps, lambda k: f"{command} --steps {k}")

    def on_sparse_rows(method: str) -> list[Row]:
        flags = f"--method {method} --gamma 1e-3 --steps 100"
        return [Row(f"run {method}, sparse rows", 10_000,
                    lambda n: f"run {shop.sparse(n)} {flags}"),
                Row(f"check {method}, sparse rows", 10_000,
                    lambda n: shop.traced(shop.sparse(n), method, 100))]

    paper = "builtin:paper-saddle --gamma 1e-3 --method"
    return [
        *in_n_and_d("analyze"),
        *in_n_and_d("certify", "--method l-svrp"),
        *in_n_and_d("certify", "--method point-saga"),
        *in_n_and_d("run", "--method point-saga --gamma 1e-3 --steps 10000"),
        in_steps("run", 100_000, f"run {paper} point-saga"),
        in_steps("run --json", 100_000, f"run --json {paper} point-saga"),
        in_steps("run --digits 50", 10_000, f"run --digits 50 {paper} sppm"),
        Row("check at d = 13, steps", 100_000,
            lambda k: shop.traced(shop.dense(200, 13), "point-saga", k)),
        in_steps("expect sppm", 1_000, f"expect {paper} sppm"),
        in_steps("expect l-svrp", 1_000, f"expect {paper} l-svrp"),
        Row("verify, cases", 20, lambda cases: f"verify --seed 1 --jobs 1 --cases {cases}"),
        *on_sparse_rows("sppm-oc"),
        *on_sparse_rows("point-saga"),
        Row("analyze, sparse rows", 10_000, lambda n: f"analyze {shop.sparse(n)}"),
        Row("verify, sparse rows", 10_000, lambda n: f"verify {shop.sparse(n)}")]


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench growth", description=__doc__)
    parser.add_argument("rows", nargs="*", help="only the rows whose names contain this")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    print("| command, and what grows | size | seconds | MiB | exit code |\n" + "|---" * 5 + "|")
    with tempfile.TemporaryDirectory() as folder:
        shop = Workshop(options.build.resolve() / "proxcheck", Path(folder))
        for row in all_rows(shop):
            if not any(part in row.name for part in options.rows or [""]):
                continue
            usual, tenfold = (shop.measure(row.arguments(row.size * times)) for times in (1, 10))
            print(f"| {row.name} | {row.size:,} → {10 * row.size:,} | "
                  f"{usual[0]:.2f} → {tenfold[0]:.2f} | {usual[1]:.0f} → {tenfold[1]:.0f} | "
                  f"{usual[2]} → {tenfold[2]} |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
