"""Ctrl-C, progress, threads, and a user's function in the middle of the work."""
import multiprocessing
import signal
import subprocess
import sys
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import methods
import numpy as np
import proxcheck as pc
import pytest

INTERRUPTED = """
import numpy as np, proxcheck as pc
dice = np.random.default_rng(1)
X, y = dice.normal(size=(300, 30)), dice.random(300) < 0.5
big = pc.Problem.from_data(X, y, loss="logistic", l2=1)
try:
    pc.{}, progress=lambda done, total: print("working", flush=True))
except KeyboardInterrupt:
    print(pc.certify("builtin:diagonal", method="sppm-oc").verdict)
"""


@pytest.mark.parametrize("call", [
    "verify(cases=10**9, report='r'", "reproduce(paths=10**4, report='r'",
    "run(big, method='sppm', gamma=1, steps=10**5, scalar='mp100'",
    "expect(big, method='l-svrp', gamma=1, steps=10**5, report='r'"])
def test_ctrl_c_stops_the_work_and_the_session_goes_on(call):
    with subprocess.Popen([sys.executable, "-c", INTERRUPTED.format(call)], text=True,
                          stdout=subprocess.PIPE) as session:
        try:
            assert session.stdout.readline() == "working\n"
            session.send_signal(signal.SIGINT)
            # The interpreter waits for the work before it exits.
            assert session.communicate(timeout=600)[0].endswith("holds\n")
        finally:
            session.kill()
    assert session.returncode == 0 and not Path("r").exists()


def test_progress_is_told_while_the_work_goes_on():
    def enough(done, total):
        if done > 0:
            raise StopIteration(done, total)

    with pytest.raises(StopIteration) as raised:
        pc.verify(claim="lemma1", cases=10**9, progress=enough)
    done, total = raised.value.args
    assert done < total


def test_progress_is_one_line_that_goes_away(monkeypatch, capsys):
    monkeypatch.setattr("proxcheck._jobs.QUIET_SECONDS", 0)
    pc.conform(methods.iterates, case="sppm/affine")
    assert capsys.readouterr().err == ""
    pc.conform(methods.iterates, case="sppm/affine", progress=True)
    shown = capsys.readouterr().err
    assert "\rproxcheck conform: " in shown and "%" in shown and shown.endswith(" \r")


def test_a_solvers_exception_keeps_its_traceback():
    def my_solver(problem, draws):
        assert threading.current_thread() is threading.main_thread()
        return 1 / 0

    with pytest.raises(ZeroDivisionError) as raised:
        pc.conform(my_solver, case="sppm/affine")
    assert traceback.extract_tb(raised.tb)[-1].line == "return 1 / 0"
    assert "case='sppm/affine/" in raised.value.__notes__[0]


def test_a_solver_may_skip_yield_in_place_and_call_the_package():
    def solver(problem, draws):
        if problem["run"]["method"] != "sppm":
            raise pc.Unsupported("only SPPM")
        x = np.empty(len(problem["run"]["x0"]))
        for x[:] in pc.run(problem, indices=[draw["index"] for draw in draws]).iterates:
            yield x

    cases = ["sppm/affine", "l-svrp/affine"]
    counts = pc.conform(solver, cases=cases).require().json["counts"]
    assert counts["passed"] > 0 and counts["skipped"] > 0
    assert pc.conform(solver, cases=cases, require_all=True).verdict == "violated"


@pytest.mark.parametrize("answer", [None, [], [[1j]], [["x"]], [[1], [1, 2]], np.zeros((2, 2, 2))])
def test_an_answer_that_is_no_trace_fails_its_case(answer):
    result = pc.conform(lambda problem, draws: answer, case="resolvent/box/clip")
    assert result.verdict == "violated"


def sharp_factor(k):
    return pc.certify("builtin:diagonal", method="sppm-oc", gamma=k + 1).json["sharp_factor"]


@pytest.mark.filterwarnings("ignore:.*fork")
def test_threads_and_forked_children_get_the_same_answers():
    expected = [sharp_factor(k) for k in range(8)]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(sharp_factor, range(8))) == expected
    with multiprocessing.get_context("fork").Pool(2) as children:
        assert children.map_async(sharp_factor, range(8)).get(600) == expected
