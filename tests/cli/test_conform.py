"""`conform` with right programs, wrong ones, and ones that do not keep to the protocol."""
import fcntl
import json
import os
import select
import signal
import subprocess
import sys
import termios
from pathlib import Path
from xml.etree import ElementTree

import pytest

SOLVER = Path(__file__).with_name("solver.py")
EDGE_SOLVER = Path(__file__).with_name("edge_solver.py")
EXAMPLE = Path(__file__).resolve().parents[2] / "examples/numpy"
FEW = ["conform", "--case", "sppm/affine/gamma", "--json"]


def python(code):
    return ["--", sys.executable, "-c", "import json, os, subprocess, sys, time\n" + code]


def adapter(printed="x", before=""):
    """The NumPy example, which prints this expression for each coordinate x."""
    return python(f"""sys.dont_write_bytecode = True
sys.path.insert(0, {str(EXAMPLE)!r})
from methods import iterates, np
for line in sys.stdin:
    case = json.loads(line)
    {before}
    rows = [[{printed} for x in row] for row in iterates(case['problem'], case['draws'])]
    print(json.dumps({{'id': case['id'], 'iterates': rows}}))""")


def test_the_numpy_example_passes_every_case(proxcheck):
    result = proxcheck.json("conform", "--no-skip", "all", "--junit", "junit.xml", "--",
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


@pytest.mark.parametrize("fault,cases", [
    ("labels_by_sign", "resolvent/hinge/large-labels"), ("labels_by_sign", "sppm/logistic/small"),
    ("divides_by_the_row", "l-svrp/hinge/zero-row"), ("divides_by_l2", "sppm-oc/squared/zero-l2"),
    ("divides_by_the_weight", "resolvent/abs/zero-weight"),
    ("divides_by_the_start", "point-saga/affine/zero-start"),
    ("bare_threshold_without_gamma", "resolvent/abs/soft-threshold"),
    ("bare_clip_skipped", "resolvent/box/clip"), ("zero_is_no_bound", "resolvent/box/clip-at-zero"),
    ("equal_bounds_ignored", "sppm/box/one-point"), ("a0_ignored", "point-saga/abs/given-a0"),
    ("a0_ignored", "point-saga/box/given-a0"), ("a0_ignored", "point-saga/hinge/given-a0")])
def test_a_fault_at_an_edge_fails_the_cases_made_for_it(proxcheck, fault, cases):
    counts = proxcheck.json("conform", "--case", cases, "--", sys.executable, "-B", EDGE_SOLVER,
                            fault, code=1)["counts"]
    assert counts["failed"] == sum(counts.values()) > 0


@pytest.mark.parametrize("flags", [[], ["--tolerance", "1e-6"], ["--any-subgradient"]])
def test_a_case_that_rests_at_its_solution_is_passed(proxcheck, flags):
    proxcheck("conform", "--case", "sppm-oc/box/one-point", *flags, *adapter())


@pytest.mark.parametrize("flags,printed,code", [
    ([], "f'{x:.6g}'", 0), ([], "f'{x:.2g}'", 3), (["--tolerance", 100], "x", 3)])
def test_an_answer_that_could_hide_a_fault_is_no_pass(proxcheck, flags, printed, code):
    proxcheck(*FEW, *flags, *adapter(printed), code=code)


@pytest.mark.parametrize("name,code", [
    ("squared", 0), ("sppm/squared", 0), ("hinge", 1), ("sppm/h", 1), ("sppm", 1), ("all", 1),
    ("hinj", 2), ("l-svrp", 2)])
def test_a_gate_names_what_may_not_be_skipped(proxcheck, name, code):
    no_hinge = ("if 'hinge' in case['id']: "
                "print(json.dumps({'id': case['id'], 'unsupported': 'no'})); continue")
    proxcheck("conform", "--case", "sppm/squared/gamma", "--case", "sppm/hinge/gamma",
              "--no-skip", name, *adapter(before=no_hinge), code=code)


@pytest.mark.parametrize("flags,code", [(["--require-all"], 0), (["--no-skip", "affine"], 3)])
def test_a_gate_can_refuse_the_skips_that_float_brings(proxcheck, flags, code):
    counts = proxcheck.json("conform", "--case", "sppm/affine/spread", "--precision", "float",
                            *flags, *adapter(), code=code)["counts"]
    assert counts["passed"] and counts["undecided" if code else "skipped"]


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


@pytest.fixture
def lifeline(proxcheck):
    """A pipe, which ends for its reader when the last process that holds it is gone."""
    os.mkfifo("lifeline")
    return Path("lifeline")


def with_helper(rest, escapes=False):
    return python(f"""lifeline = open('lifeline', 'w')
subprocess.Popen(['sleep', '60'], stdout=lifeline, start_new_session={escapes})
print('started', file=lifeline, flush=True)
{rest}""")


def assert_all_end(reader):
    assert select.select([reader], [], [], 30)[0] and reader.read() == ""


@pytest.mark.parametrize("escapes", [False, pytest.param(True, marks=pytest.mark.skipif(
    sys.platform != "linux", reason="only Linux can find a daemon"))])
def test_no_child_is_left_behind(proxcheck, lifeline, escapes):
    process = subprocess.Popen([proxcheck.path, *FEW, *with_helper("", escapes)])
    with process, lifeline.open() as pipe:
        assert pipe.readline() == "started\n"
        assert_all_end(pipe)


@pytest.mark.parametrize("ending,code", [
    (signal.SIGHUP, 3), (signal.SIGINT, 3), (signal.SIGTERM, 3),
    (signal.SIGUSR1, -signal.SIGUSR1), (signal.SIGKILL, -signal.SIGKILL)])
def test_no_child_survives_a_signal(proxcheck, lifeline, ending, code):
    process = subprocess.Popen([proxcheck.path, *FEW, *with_helper("time.sleep(60)")],
                               preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))
    with process, lifeline.open() as pipe:
        assert pipe.readline() == "started\n"
        process.send_signal(ending)
        assert_all_end(pipe)
    assert process.returncode == code


def test_a_program_is_not_stopped_for_touching_the_terminal(proxcheck):
    # As a progress bar does: it sets up the terminal if there is one.
    touch = "os.system('stty -echo </dev/tty')"
    outer, inner = os.openpty()
    with open(outer), open(inner):
        proxcheck("conform", "--case", "sppm/affine/long", *adapter(before=touch), stdin=inner,
                  start_new_session=True, preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))


def test_the_program_gets_its_words_as_they_are(proxcheck):
    words = ["", "two words", '"quoted"', "[1,2]", "$HOME", "--json"]
    proxcheck(*FEW, *python("json.dump(sys.argv[1:], open('words', 'w'))"), *words, code=1)
    assert json.loads(Path("words").read_text()) == words


def test_no_shell_is_used(proxcheck):
    assert "touch" in proxcheck(*FEW, "--", "touch made; true", code=2).stderr
    assert not Path("made").exists()
