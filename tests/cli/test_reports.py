"""Opens every kind of report in headless Chromium."""
import csv
import json
import os
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.utils import is_connectable

HOSTILE = "<img src=x onerror=alert(1)>&amp;'\"`*[a](b)|{{body}}.json"
MEASURE = """
const size = (e) => e.getBoundingClientRect();
return {
  text: document.body.textContent,
  foreign: document.querySelectorAll('script, img, iframe, object').length,
  overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
  plots: [...document.querySelectorAll('figure > svg')].map(
    (svg) => [size(svg).width, size(svg).height, svg.querySelectorAll('path').length])}"""


class Loopback(Service):
    """A minimal system has no /etc/hosts, and so no name "localhost"."""

    @property
    def service_url(self):
        return f"http://127.0.0.1:{self.port}"

    def is_connectable(self):
        return is_connectable(self.port, "127.0.0.1")


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not shutil.which("chromedriver"):
        pytest.skip("chromedriver is not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = ("--headless --disable-gpu --disable-quic --no-first-run --disable-component-update "
             "--disable-background-networking --disable-sync --disable-dev-shm-usage "
             "--remote-debugging-pipe").split()
    if os.geteuid() == 0:
        flags.append("--no-sandbox")  # Chromium does not start as root without it
    for flag in [*flags, f"--user-data-dir={tmp_path_factory.mktemp('profile')}"]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    service = Loopback(shutil.which("chromedriver"))
    with webdriver.Chrome(service=service, options=options) as driver:
        yield driver


def opened(browser, page, width):
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False})
    browser.get("about:blank")
    for log in ("performance", "browser"):
        browser.get_log(log)
    browser.get(page.as_uri())
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    assert [event["params"]["request"]["url"] for event in events
            if event["method"] == "Network.requestWillBeSent"] == [page.as_uri()]
    assert browser.get_log("browser") == []
    return browser.execute_script(MEASURE)


@pytest.mark.parametrize("command,code,plots", [
    ("verify --cases 4 --claim thm --claim erratum", 0, 12),
    ("verify FILE --cases 2", 0, 3),
    ("merge FILE", 0, 0),
    ("analyze FILE", 0, 3),
    ("compare FILE --steps 50", 0, 6),
    ("expect FILE --steps 8", 0, 1),
    ("certify FILE --factor 0.1", 1, 1),
    ("check FILE trace.csv", 1, 1),
    ("conform --case sppm/affine -- PYTHON -c import(sys) FILE", 1, 0),
    ("reproduce", 0, 5)], ids=lambda value: str(value).split(" -")[0])
def test_a_report_stands_alone(proxcheck, cases, browser, command, code, plots):
    shutil.copy(cases / "faults/stale-mean.json", HOSTILE)
    shutil.copy(cases / "faults/stale-mean.csv", "trace.csv")
    if command.startswith("merge"):
        Path(HOSTILE).write_text(proxcheck("verify", "--claim", "lemma1", "--cases", 2, "--shard",
                                           "1/1", "--json").stdout)
    name, *words = ({"FILE": HOSTILE, "PYTHON": sys.executable}.get(w, w) for w in command.split())
    printed = proxcheck.json(name, "--report", "report", *words, code=code)
    report = Path("report").resolve()
    assert json.loads((report / "result.json").read_text()) == printed
    assert "<img" not in (report / "report.md").read_text()
    drawings = list(report.glob("*.svg"))
    assert len(drawings) >= plots
    for drawing in drawings:
        assert ElementTree.parse(drawing).getroot().tag.endswith("svg")
        assert len(list(csv.reader(drawing.with_suffix(".csv").read_text().splitlines()))) > 1
    for width in (1280, 375):
        page = opened(browser, report / "index.html", width)
        assert (page["foreign"], page["overflow"]) == (0, 0)
        assert len(page["plots"]) == len(drawings)
        assert all(w > 250 and h > 150 and paths > 5 for w, h, paths in page["plots"])
        assert printed["verdict"] in page["text"]
        # The command line is shown quoted, so its apostrophe is spelled otherwise.
        assert "FILE" not in command or all(part in page["text"] for part in HOSTILE.split("'"))


def test_the_first_screen_has_a_theorem_with_its_verdict_and_plot(proxcheck, browser):
    proxcheck("verify", "--claim", "lemma1", "--claim", "thm2", "--cases", 2, "--report", "report")
    opened(browser, Path("report/index.html").resolve(), 1280)
    parts = ["h2", ".formula", ".theorem .verdict", "figure", "table:not(details table)"]
    tops = [browser.find_element("css selector", part).location["y"] for part in parts]
    assert max(tops[:-1]) < 500 and tops[-1] > max(tops[:-1])
    assert browser.find_element("css selector", "h2").text.startswith("Theorem 2")


def test_the_report_on_a_problem_gives_the_settings(proxcheck):
    proxcheck("verify", "builtin:diagonal", "--cases", 2, "--gamma", "1/2", "--report", "report")
    lines = Path("report/report.md").read_text().splitlines()
    assert {"| step size γ | 1/2 |", "| μ | 1 |", "| δ² | 1 |", "| δ̃² | 5 |"} <= set(lines)


@pytest.mark.parametrize("command", ["verify --cases 2", "expect --steps 1", "certify"])
def test_a_long_setting_is_rounded_for_the_reader_and_exact_in_json(proxcheck, command):
    gamma = f"{10**50 + 1}/{3 * 10**50}"
    done = proxcheck(*command.split(), "builtin:tight", "--method", "sppm", "--gamma", gamma,
                     "--report", "report")
    assert "0.333333333333" in done.stdout
    assert "| step size γ | about 0.33333333333333333333 |" in Path("report/report.md").read_text()
    assert f'"{gamma}"' in Path("report/result.json").read_text()


def test_a_failed_write_leaves_the_earlier_report_whole(proxcheck):
    def files():
        return {file: file.read_bytes() for file in Path("report").rglob("*") if file.is_file()}

    proxcheck("analyze", "builtin:diagonal", "--report", "report")
    Path("report/error.svg").mkdir()
    earlier = files()
    failed = proxcheck("expect", "builtin:diagonal", "--method", "l-svrp", "--x0", "1,2",
                       "--steps", 3, "--report", "report", code=2)
    assert "error.svg" in failed.stderr
    assert files() == earlier
