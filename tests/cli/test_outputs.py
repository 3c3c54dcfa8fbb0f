"""No output harms an input or another output, and none is left half made."""
import json
import os
import resource
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

ENDLESS = ["verify", "--cases", 10**9]
QUICK = ["--claim", "thm4", "--cases", 1]


def snapshot():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.fixture
def files(proxcheck, cases):
    shutil.copy(cases / "point-saga-affine.json", "q.json")
    shutil.copy(cases / "point-saga-affine.csv", "trace.csv")
    Path("old").mkdir()
    shutil.copy("q.json", "old/result.json")
    Path("soft").symlink_to("q.json")
    Path("hard").hardlink_to("q.json")
    Path("here").symlink_to(".")
    Path("dangling").symlink_to("new/result.json")
    Path("loop").symlink_to("loop")
    Path("blocked/index.html").mkdir(parents=True)


@pytest.mark.parametrize("command", [
    "verify q.json --junit q.json", "verify q.json --junit soft", "verify soft --junit q.json",
    "verify q.json --junit hard", "verify q.json --junit here/missing/../q.json",
    "verify - --junit q.json", "verify old/result.json --report here/old",
    "verify q.json --witness-dir q.json", "merge old/result.json --report old",
    "check q.json trace.csv --report trace.csv", "conform --junit q.json -- python3 q.json",
    "verify --junit new --report new", "verify --junit new/index.html --report new",
    "verify --junit dangling --report new", "verify --junit new --witness-dir new/deep",
    "verify --report new --witness-dir new/result.json",
    "vectors --out new/report.md --report new"])
def test_a_clash_is_refused_and_changes_nothing(proxcheck, files, command):
    before = snapshot()
    with open("q.json") as standard_input:
        refused = proxcheck(*command.split(), stdin=standard_input, code=2)
    assert "would overwrite" in refused.stderr and not refused.stdout
    assert snapshot() == before


def test_a_plot_does_not_replace_the_trace(proxcheck, files):
    shutil.copy("trace.csv", "steps.csv")
    before = snapshot()
    assert "steps.csv" in proxcheck("check", "q.json", "steps.csv", "--report", ".", code=2).stderr
    assert snapshot() == before


def test_redirected_output_is_not_replaced(proxcheck):
    with open("out", "w") as out:
        done = subprocess.run([proxcheck.path, *map(str, ENDLESS), "--junit", "out"], stdout=out,
                              stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and "standard output" in done.stderr


def test_outputs_may_share_a_folder_with_each_other_and_the_input(proxcheck, files):
    proxcheck("verify", "q.json", *QUICK, "--report", ".", "--junit", "j.xml", "--witness-dir", ".")
    Path("summary.md").unlink()
    Path("summary.md").hardlink_to("report.md")
    proxcheck("analyze", "q.json", "--report", ".")
    assert "<testsuite" in proxcheck("verify", *QUICK, "--junit", "/dev/stdout").stdout
    proxcheck("verify", *QUICK, "--junit", "dangling")
    assert Path("dangling").is_symlink() and "<testsuite" in Path("new/result.json").read_text()


def test_a_witness_does_not_replace_the_one_that_is_read(proxcheck):
    refute = ["--method", "point-saga", "--factor"]
    first = proxcheck.json("certify", "builtin:diagonal", *refute, 0.85, code=1)["witness_file"]
    Path(first).write_text(kept := Path(first).read_text() + "\n")
    second = proxcheck.json("certify", first, *refute, 0.5, code=1)["witness_file"]
    assert Path(first).read_text() == kept and json.loads(Path(second).read_text())


@pytest.mark.parametrize("flag,path", [
    ("--junit", "old"), ("--junit", "new/"), ("--junit", "q.json/j.xml"), ("--junit", "loop"),
    ("--junit", "new/" + "n" * 300), ("--junit", ""), ("--report", "q.json"),
    ("--report", "blocked"), ("--report", "/dev/null"), ("--witness-dir", "q.json/w")])
def test_an_unwritable_output_is_found_before_the_work(proxcheck, files, flag, path):
    before = snapshot()
    assert (path or flag) in proxcheck(*ENDLESS, flag, path, code=2).stderr
    assert snapshot() == before


def test_a_report_without_gnuplot_has_the_data_and_says_what_is_missing(proxcheck):
    request = ["expect", "builtin:diagonal", "--method", "sppm-oc", "--steps", "3", "--report"]
    proxcheck(*request, "full")
    assert "gnuplot-nox" in proxcheck(*request, "bare", env={"PATH": "."}).stderr
    full, bare = ({path.name for path in Path(folder).iterdir()} for folder in ("full", "bare"))
    assert bare == {name for name in full if not name.endswith(".svg")} != full
    for page in ("index.html", "report.md", "summary.md"):
        assert "A plot is missing here, because gnuplot" in Path("bare", page).read_text()
        assert "is missing here" not in Path("full", page).read_text()


def test_a_file_over_the_size_limit_leaves_no_draft(proxcheck):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    proxcheck("analyze", "builtin:diagonal", "--report", "r", code=2, preexec_fn=limit)
    assert not list(Path().rglob(".draft*"))


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_no_draft(proxcheck, ending):
    command = [proxcheck.path, "analyze", "builtin:diagonal", "--report", "r"]
    subprocess.run(command, check=True, capture_output=True)
    # Removing this many files of an earlier report keeps the draft there for a while.
    stale = [f"stale{number}" for number in range(1000)]
    for name in stale:
        Path("r", name).touch()
    with open("r/.proxcheck-files", "a") as listing:
        listing.write("\n".join(stale))
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL,
                               preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL))
    while process.poll() is None and not list(Path("r").glob(".draft*/old")):
        pass
    process.send_signal(ending)
    assert process.wait() in (-ending, 0)
    assert not [name for name in os.listdir("r") if name.startswith((".draft", "stale"))]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit on memory")
@pytest.mark.parametrize("command", [
    "run wide.libsvm --loss squared --l2 1 --method point-saga --gamma 1 --steps 1 --scalar mp100",
    "run wide.libsvm --loss squared --l2 1 --method point-saga --gamma 1 --steps 1 --digits 5000",
    "verify builtin:paper-saddle --cases 2 --claim thm4.certificate --jobs 2"])
def test_running_out_of_memory_is_a_message(proxcheck, command):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (64 << 20, 64 << 20))

    Path("wide.libsvm").write_text("".join(f"1 {row}:1 1001:1\n" for row in range(1, 1001)))
    assert "out of memory" in proxcheck(*command.split(), code=2, preexec_fn=limit).stderr


def test_junit_has_the_failures_text_and_times(proxcheck):
    remark = "<b> & ]]> \x1b\nnext"
    answer = ("import json, sys\nfor line in sys.stdin: print(json.dumps("
              f"{{'id': json.loads(line)['id'], 'unsupported': {remark!r}}}))")
    proxcheck("conform", "--case", "sppm/affine/long", "--require-all", "--junit", "conform.xml",
              "--", sys.executable, "-c", answer, code=1)
    failure = ElementTree.parse("conform.xml").find(".//failure")
    assert failure.text == failure.get("message") and "<b> & ]]> \\x1b" in failure.text
    seconds = proxcheck.json("verify", *QUICK, "--junit", "verify.xml")["timing"]["seconds"]
    for test in ElementTree.parse("verify.xml").iter():
        part = test.get("name") if test.tag == "testcase" else "total"
        assert test.get("time") == f"{seconds[part]:.3f}"


def test_the_summary_needs_no_other_file(proxcheck):
    proxcheck("expect", "builtin:diagonal", "--method", "l-svrp", "--x0", "3,1", "--steps", 30,
              "--report", "r")
    summary = Path("r/summary.md").read_text()
    assert "](" not in summary and "](" in Path("r/report.md").read_text()
    assert "across: step k" in summary and summary.count("&#42;") > 10
