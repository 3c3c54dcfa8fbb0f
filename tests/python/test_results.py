import csv
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import methods
import nbformat
import proxcheck as pc
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def failure(ridge, logged):
    iterates, indices = logged
    iterates[7, 1] = 0.375
    return pc.check(ridge, iterates, method="point-saga", gamma=0.25, indices=indices)


def test_a_result_is_no_truth_value_and_can_be_copied(failure):
    with pytest.raises(TypeError, match="require"):
        bool(failure)
    copy = pickle.loads(pickle.dumps(failure))
    assert (copy.verdict, copy.json, repr(copy)) == ("violated", failure.json, repr(failure))


def test_require_shows_the_step_the_values_and_a_replay_that_works(failure, logged):
    logged[0][:] = 0  # the result has its own copy
    with pytest.raises(AssertionError, match=r"(?s)step 7 .*expected .*found .* 0\.375") as raised:
        failure.require()
    replay = str(raised.value).split("To replay: ")[1]
    done = subprocess.run(replay, shell=True, capture_output=True, text=True,
                          env={"PATH": str(Path(sys.executable).parent)})
    assert done.returncode == 1
    assert re.sub(r"\S+trace.csv:9", "trace[7]", done.stdout) == failure.text


def test_a_dict_is_replayed_as_it_was_when_it_was_judged():
    problem = {"operators": [{"matrix": [[1]]}]}
    result = pc.check(problem, [1, 0.75], method="sppm", gamma=1)
    problem["operators"].clear()
    with pytest.raises(AssertionError) as raised:
        result.require()
    assert pc.check(*str(raised.value).split()[-2:], method="sppm", gamma=1).verdict == "violated"


def test_too_little_evidence_does_not_pass(ridge):
    with pytest.raises(AssertionError, match="undecided"):
        pc.check(ridge, [[0, 0, 0]], method="sppm", gamma=1).require()


def test_a_failed_case_of_conform_can_be_asked_alone():
    def solver(problem, draws):
        return [[1.01 * entry for entry in x] for x in methods.iterates(problem, draws)]

    with pytest.raises(AssertionError) as raised:
        pc.conform(solver, cases=["sppm/affine"], precision="double").require()
    again = eval(str(raised.value).split("To replay: ")[1], {"proxcheck": pc, "solver": solver})
    assert again.verdict == "violated" and len(again.json["cases"]) == 1


def test_a_users_text_stays_text_in_a_notebook(ridge):
    Path("<b>.csv").write_text("x1,x2,x3\n0,0,0\n1,1,1\n")
    page = pc.check(ridge, "<b>.csv", method="sppm", gamma=1)._repr_html_()
    assert "&lt;b&gt;.csv" in page and "<b>.csv" not in page and ">violated</b>" in page


def test_plots_show_the_data_of_the_report_and_need_no_gnuplot(monkeypatch):
    monkeypatch.setenv("PATH", os.getcwd())
    result = pc.expect("builtin:diagonal", method="l-svrp", x0=[3, 1], steps=5, report="r")
    assert any("gnuplot" in notice for notice in result.notices)
    reported = {row[2] for path in Path("r").glob("*.csv")
                for row in csv.reader(path.read_text().splitlines()[1:])}
    drawn = {f"{y:.12g}" for axes in result.plot().axes for line in axes.lines
             for y in line.get_ydata()}
    assert len(drawn) > 5 and drawn == reported


def test_each_kind_of_plot_is_drawn(failure):
    for result in (failure, pc.analyze("builtin:diagonal"), pc.verify(claim="thm3", cases=5),
                   pc.certify("builtin:diagonal", method="sppm-oc")):
        figure = result.plot()
        figure.savefig("figure.svg")
        assert figure.axes and all(axes.has_data() and axes.get_title() for axes in figure.axes)
    with pytest.raises(ValueError, match="nothing to plot"):
        pc.verify(list=True).plot()


def test_the_notebook_runs(monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(ROOT / "examples/python/tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=600).execute()
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    assert [word for data in shown for word in re.findall(r">(\w+)</b>", data.get("text/html", ""))
            ][:2] == ["holds", "violated"]
    assert sum("image/png" in data for data in shown) == 2


def test_the_examples_of_the_manual_run():
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})


def test_a_printed_result_names_keywords_where_the_command_names_flags(ridge, logged):
    iterates, indices = logged
    result = pc.check(ridge, iterates, method="point-saga", gamma=0.25, indices=indices + 1)
    assert "accept it with: --one-based" in result.text
    assert "accept it with: one_based=True" in repr(result) and "--" not in repr(result)
