"""Drops one term at a time from the bounds on rounding, and requires `agreement` to notice.

Each mutant is an edited copy of one kernel, linked ahead of the library that holds the real one.
"""

import argparse
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple


class Mutant(NamedTuple):
    name: str
    file: str
    text: str
    replacement: str


MUTANTS = [
    Mutant("a product is not rounded", "ball_matrix.cpp",
           "rounding = rounding_of(a.cols());", "rounding = 0;"),
    Mutant("an inverse has no residual", "ball_matrix.cpp",
           "near + residual * near;", "near;"),
    Mutant("Cholesky's factor is believed", "ball_matrix.cpp",
           "if (!propose_cholesky(unit.middle)) return false;",
           "return propose_cholesky(unit.middle).has_value();"),
    Mutant("a sum over rows is not rounded", "sparse_rows.cpp",
           "rounding_of(roundings_of_mean()) * weights", "0.0 * weights"),
    Mutant("a prediction is not rounded", "sparse_rows.cpp",
           "rounding_of(operations) * x.middle", "0.0 * x.middle"),
]


def is_caught(mutant: Mutant, build: Path, commands: list[list[str]], folder: Path) -> bool:
    compiler = next(words for words in commands if words[-1].endswith("/" + mutant.file))
    source = Path(compiler[-1]).read_text()
    if source.count(mutant.text) != 1:
        sys.exit(f"{mutant.file} does not have `{mutant.text}` just once")
    copy, unit, program = folder / mutant.file, folder / "mutant.o", folder / "agreement"
    copy.write_text(source.replace(mutant.text, mutant.replacement))
    flags = compiler[:compiler.index("-MD")]
    subprocess.run([*flags, "-o", unit, "-c", copy], cwd=build, check=True)
    linker = [word for word in commands[-1] if word not in (":", "&&")]
    place = linker.index("-o")
    linker[place:place + 2] = [str(unit), "-o", str(program)]
    subprocess.run(linker, cwd=build, check=True)
    done = subprocess.run([program, "100"], capture_output=True, text=True, check=False)
    return "WRONG" in done.stdout


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench mutants", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    build = parser.parse_args().build
    listing = subprocess.check_output(["ninja", "-t", "commands", "agreement"], cwd=build,
                                      text=True)
    commands = [shlex.split(line) for line in listing.splitlines()]
    survivors = 0
    with tempfile.TemporaryDirectory() as folder:
        for mutant in MUTANTS:
            caught = is_caught(mutant, build, commands, Path(folder))
            survivors += not caught
            print(f"{mutant.name}: {'caught' if caught else 'SURVIVED'}", flush=True)
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main())
