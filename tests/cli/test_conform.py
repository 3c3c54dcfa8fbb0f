"""`conform` with right programs, wrong ones, and ones that do not keep to the protocol."""
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

SOLVER = Path(__file__).with_name("solver.py")
FEW = ["conform", "--case", "sppm/affine/gamma", "--json"]


def python(code):
    return ["--", sys.executable, "-c", "import json, os, subprocess, sys, time\n" + code]


def test_the_numpy_example_passes_every_case(proxcheck):
    result = proxcheck.json("conform", "--require-all", "--junit", "junit.xml", "--",
                            sys.executable, "-B", proxcheck.root / "examples/numpy/adapter.py")
    tests = ElementTree.parse("junit.xml").findall(".//testcase")
    assert result["counts"]["passed"] == len(tests) >= 300


def test_the_javascript_example_passes_what_it_supports(proxcheck):
    command = ["--", "node", proxcheck.root / "examples/javascript/adapter.mjs"]
    summary = proxcheck.json("conform", *command)["summary"]
    assert len([row for row in summary if row["passed"]]) == 5
    assert all(bool(row["skipped"]) == (row["kind"] != "affine") for row in summary)
    proxcheck("conform", "--require-all", "--case", "sppm/abs", *command, code=1)


@pytest.mark.parametrize("fault,group", [
    ("step-dropped", "resolvent/squared"), ("step-misscaled", "sppm-oc/affine"),
    ("correction-unscaled", "point-saga/affine"), ("mismatched-sample", "l-svrp/affine"),
    ("stale-mean", "l-svrp/affine"), ("one-branch", "sppm/abs"),
    ("zero-table", "point-saga/squared")])
def test_a_wrong_program_is_diagnosed(proxcheck, fault, group):
    result = proxcheck.json("conform", "--case", group, "--", sys.executable, "-B", SOLVER, fault,
                            code=1)
    assert result["diagnosis"][0]["id"] == fault


@pytest.mark.parametrize("code,failure", [
    ("os.abort()", "signal"),
    ("sys.exit(4)", "4"),
    ("pass", "after 0 of"),
    ("time.sleep(600)", "timed out"),
    ("while True: print('x' * 9999, end='')", "1 MiB"),
    ("while True: print()", "timed out"),
    ("print('hello')", "no answer"),
    ("print('[' * 200_000)", "no answer"),
    ("print(json.dumps({'id': 'other', 'iterates': []}))", "unknown id")])
def test_a_breach_of_the_protocol_fails_with_the_last_words(proxcheck, code, failure):
    program = proxcheck.json("conform", "--case", "sppm/affine/gamma", "--timeout", 2, *python(
        "print('last words', file=sys.stderr, flush=True)\n" + code), code=1)["program"]
    assert failure in program["failure"]
    assert program["stderr"] == ["last words"]


@pytest.mark.parametrize("answer,code", [
    ("'unsupported': 'no'", 3), ("'iterates': []", 1), ("'iterates': [[float('nan')] * 3] * 9", 1)])
def test_empty_answers_are_no_pass(proxcheck, answer, code):
    proxcheck(*FEW, *python("for line in sys.stdin:\n"
                            f"  print(json.dumps({{'id': json.loads(line)['id'], {answer}}}))"),
              code=code)


def test_no_child_is_left_behind(proxcheck):
    proxcheck(*FEW, *python("print(subprocess.Popen(['sleep', '600']).pid, file=open('pid', 'w'))"),
              code=1)
    status = Path("/proc", Path("pid").read_text().strip(), "status")
    assert not status.exists() or "zombie" in status.read_text()


def test_no_shell_is_used(proxcheck):
    assert "touch" in proxcheck(*FEW, "--", "touch made; true", code=2).stderr
    assert not Path("made").exists()
