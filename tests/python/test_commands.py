"""Each function gives the JSON of its command, and takes each of its flags."""
import inspect
import json
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import methods
import proxcheck as pc
import pytest

DIAGONAL = "builtin:diagonal"
PAIRS = {
    "verify --claim thm3 --claim lemma1 --cases 4 --seed 3":
        lambda: pc.verify(claims=["thm3", "lemma1"], cases=4, seed=3),
    f"analyze {DIAGONAL} --accuracy 1e-4 --delta-tilde2 50":
        lambda: pc.analyze(DIAGONAL, accuracy=Fraction(1, 10**4), delta_tilde2=50),
    f"run {DIAGONAL} --method l-svrp --steps 5 --x0 3,0.5 --scalar rational":
        lambda: pc.run(DIAGONAL, method="l-svrp", steps=5, x0=[3, 0.5], scalar="rational"),
    "run cases/l-svrp-kinks.json --draws cases/l-svrp-kinks.csv --digits 30":
        lambda: pc.run("cases/l-svrp-kinks.json", draws=Path("cases/l-svrp-kinks.csv"), digits=30),
    f"expect {DIAGONAL} --method l-svrp --x0 3,1 --steps 4":
        lambda: pc.expect(DIAGONAL, method="l-svrp", x0=(3, 1), steps=4),
    f"certify {DIAGONAL} --method l-svrp --gamma 1/2 --p 1/2 --factor 0.01":
        lambda: pc.certify(DIAGONAL, method="l-svrp", gamma="1/2", p=0.5, factor="0.01"),
    "check cases/faults/stale-mean.json cases/faults/stale-mean.csv":
        lambda: pc.check(Path("cases/faults/stale-mean.json"), "cases/faults/stale-mean.csv"),
    "reproduce --paths 1": lambda: pc.reproduce(paths=1),
    "vectors --out out --case sppm/affine": lambda: pc.vectors(out="out", case="sppm/affine"),
}


def without(document, *keys):
    if isinstance(document, list):
        return [without(item, *keys) for item in document]
    if not isinstance(document, dict):
        return document
    return {key: without(value, *keys) for key, value in document.items() if key not in keys}


def help_of(*words):
    return subprocess.run([sys.executable, "-m", "proxcheck", *words, "--help"], check=True,
                          capture_output=True, text=True).stdout


@pytest.mark.parametrize("line", PAIRS)
def test_a_function_gives_the_json_of_its_command(command, line):
    result = PAIRS[line]()
    assert without(result.json, "seconds") == without(command(line), "seconds")
    assert result.verdict == result.json.get("verdict", "holds")


def test_conform_gives_the_json_of_its_command(command):
    adapter = Path(methods.__file__).with_name("adapter.py")
    expected = command("conform --case l-svrp/affine --", sys.executable, adapter)
    result = pc.conform(methods.iterates, case="l-svrp/affine").require()
    # A program prints its numbers, and a function hands them over whole.
    of_the_dialogue = "seconds", "command", "digits"
    assert without(result.json, *of_the_dialogue) == without(expected, *of_the_dialogue)


def test_merge_takes_results_dicts_and_files(command):
    shards = [pc.verify(claim="lemma1", cases=6, shard=f"{i}/3") for i in (1, 2, 3)]
    for i, shard in enumerate(shards):
        Path(f"{i}.json").write_text(json.dumps(shard.json))
    expected = command("merge 0.json 1.json 2.json")
    assert pc.merge(shards).json == pc.merge(shards[0], shards[1].json, "2.json").json == expected


def test_a_list_is_the_commands_text(command):
    assert pc.proof_cases(theorems=True).text == subprocess.run(
        [sys.executable, "-m", "proxcheck", "proof-cases", "--theorems"], capture_output=True,
        text=True).stdout != ""
    assert pc.verify(list=True).json == {"text": command("verify --list").stdout}


def test_an_unanswered_question_has_the_commands_verdict_and_reason(command):
    result = pc.certify("cases/sppm-kinks.json", method="point-saga", gamma="best")
    done = command("certify cases/sppm-kinks.json --method point-saga --gamma best")
    expected = done if isinstance(done, dict) else dict(
        zip(["verdict", "reason"], done.stderr.strip().split(": ", 2)[1:]))
    assert result.json == expected and result.verdict == "not-applicable"


def test_every_command_is_a_function_and_every_flag_a_keyword():
    commands = re.findall(r"^  ([a-z-]+)  ", help_of().split("Subcommands:")[1], re.MULTILINE)
    assert len(commands) > 10
    for name in set(commands) - {"describe"}:
        function = getattr(pc, name.replace("-", "_"))
        flags = set(re.findall(r"^  --([-a-z0-9]+)", help_of(name), re.MULTILINE)) - {"json"}
        keywords = {flag.replace("-", "_") for flag in flags}
        assert keywords and keywords <= set(inspect.signature(function).parameters)
        assert all(f"{keyword}: " in function.__doc__ for keyword in keywords)
