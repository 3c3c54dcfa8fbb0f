"""The judge against a solver that is not proxcheck's. PROXCHECK_RUNS sets the number of runs."""
import collections
import itertools
import json
import os
import subprocess

from campaign import logged_run

RUNS = int(os.environ.get("PROXCHECK_RUNS", 500))


def verdicts(proxcheck, folder, faulty):
    found = collections.defaultdict(list)
    runs = filter(None, (logged_run(seed, folder, faulty) for seed in itertools.count()))
    for run in itertools.islice(runs, RUNS):
        done = subprocess.run([proxcheck.path, *run.command, "--json"], capture_output=True)
        assert done.returncode in (0, 1, 3), (run.traits, done.stderr)
        result = json.loads(done.stdout)
        found[result["verdict"]].append((run.traits, result["reason"]))
    print({verdict: len(runs) for verdict, runs in found.items()})
    return found


def test_right_runs_raise_no_alarm_and_nearly_all_pass(proxcheck, tmp_path):
    found = verdicts(proxcheck, tmp_path, faulty=False)
    assert found["violated"] == []
    assert len(found["holds"]) >= 0.98 * RUNS


def test_no_run_with_a_fault_of_one_percent_passes(proxcheck, tmp_path):
    found = verdicts(proxcheck, tmp_path, faulty=True)
    assert found["holds"] == []
    assert len(found["violated"]) >= 0.8 * RUNS
