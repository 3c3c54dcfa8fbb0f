"""Release 0.1's files still open, and its commands answer as they did.

Run as a script, with PROXCHECK naming that release's program, it records the answers anew.
"""
import contextlib
import hashlib
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from conftest import Program

RELEASE = Program.root / "tests/release"
COMMANDS = (RELEASE / "commands.txt").read_text().splitlines()
# These must still be there, but they are for people, or they vary from run to run.
FREE = {"reason", "message", "notes", "statement", "finding", "timing", "version"}
# The judge's allowances are a model, which may be sharpened.
FREE |= {"series", "allowance", "max_allowance"}


def answer(command):
    done = subprocess.run([Program.path, *command.split(), "--json"], capture_output=True)
    document = json.loads(done.stdout.replace(Program.path.encode(), b"proxcheck"))
    if command.startswith("check"):
        document["steps"]["series"] = []
    return {"exit": done.returncode, "json": document}


def vector_digests(folder):
    return {case["id"]: hashlib.sha256(json.dumps(case).encode()).hexdigest()[:16]
            for file in sorted(folder.glob("*.json"))
            for case in json.loads(file.read_text())["cases"]}


def assert_kept(then, now, place="answer"):
    """Fields may have been added, and so may entries at the end of `advice`."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{place}.{key} is gone"
            if key not in FREE:
                assert_kept(value, now[key], f"{place}.{key}")
    elif isinstance(then, list):
        assert len(now) == len(then) or (place.endswith("advice") and len(now) > len(then)), place
        for position, (old, new) in enumerate(zip(then, now)):
            assert_kept(old, new, f"{place}[{position}]")
    else:
        assert then == now, place


@pytest.mark.parametrize("number", range(len(COMMANDS)), ids=COMMANDS)
def test_a_command_answers_as_it_did(proxcheck, number):
    shutil.copytree(RELEASE / "files", ".", dirs_exist_ok=True)
    recorded = (RELEASE / "answers.jsonl").read_text().splitlines()[number]
    assert_kept(json.loads(recorded), answer(COMMANDS[number]))


def test_every_vector_is_unchanged():
    then = json.loads((RELEASE / "vector-digests.json").read_text())
    assert len(then) == 419
    assert then.items() <= vector_digests(Program.root / "vectors").items()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        shutil.copytree(RELEASE / "files", ".", dirs_exist_ok=True)
        lines = [json.dumps(answer(command)) + "\n" for command in COMMANDS]
        subprocess.run([Program.path, "vectors", "--out", "made"], check=True)
        digests = vector_digests(Path("made"))
    (RELEASE / "answers.jsonl").write_text("".join(lines))
    (RELEASE / "vector-digests.json").write_text(json.dumps(digests, indent=0) + "\n")
