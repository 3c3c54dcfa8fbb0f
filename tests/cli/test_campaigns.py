"""A campaign's result does not depend on threads or shards."""
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

CAMPAIGN = ["verify", "--claim", "thm3", "--claim", "erratum.3", "--cases", 10, "--seed", 5]
needs_parallel = pytest.mark.skipif(not shutil.which("parallel"), reason="GNU parallel is missing")


def without_timing(result):
    return {key: value for key, value in result.items() if key != "timing"}


def write_shard(proxcheck, name, shard, *extra):
    Path(name).write_text(proxcheck(*CAMPAIGN, "--shard", shard, "--json", *extra).stdout)
    return name


def test_jobs_and_shards_change_nothing(proxcheck):
    whole = without_timing(proxcheck.json(*CAMPAIGN, "--jobs", 1))
    assert without_timing(proxcheck.json(*CAMPAIGN, "--jobs", 2)) == whole
    shards = [write_shard(proxcheck, f"{i}.json", f"{i}/3") for i in (3, 1, 2)]
    assert without_timing(proxcheck.json("merge", *shards)) == whole


def test_merge_refuses_what_is_not_one_whole_run(proxcheck):
    first, second = (write_shard(proxcheck, f"{i}.json", f"{i}/2") for i in (1, 2))
    assert "2/2 is missing" in proxcheck("merge", first, code=2).stderr
    assert "both shard 1" in proxcheck("merge", first, first, second, code=2).stderr
    other = write_shard(proxcheck, "other.json", "2/2", "--claim", "thm2.range")
    assert "claims" in proxcheck("merge", first, other, code=2).stderr
    original = json.loads(Path(second).read_text())
    for change, message in [({"seed": 6}, "seed"), ({"complete": False}, "interrupted"),
                            ({"cases": -1}, "count"), ({"format": 1}, "format")]:
        Path("changed.json").write_text(json.dumps({**original, **change}))
        assert message in proxcheck("merge", first, "changed.json", code=2).stderr
    Path("deep.json").write_text("[" * 200_000)
    assert "deep.json" in proxcheck("merge", "deep.json", code=2).stderr


@needs_parallel
def test_the_example_for_gnu_parallel(proxcheck):
    script = proxcheck.root / "examples/campaigns/parallel.sh"
    printed = subprocess.run([script, "3", *map(str, CAMPAIGN[1:])], check=True,
                             capture_output=True, text=True,
                             env={**os.environ, "PROXCHECK": proxcheck.path}).stdout
    assert printed == proxcheck(*CAMPAIGN).stdout


# It runs a job array here, one job after another.
SBATCH = """#!/bin/bash
for id in $(seq "${3#1-}"); do
  SLURM_ARRAY_TASK_ID=$id sh -c "$9" >"${5/\\%a/$id}" 2>"${7/\\%a/$id}"
done
"""


@pytest.mark.parametrize("script", ["slurm.sh", pytest.param("parallel.sh", marks=needs_parallel)])
@pytest.mark.parametrize("sabotage,code,said", [
    ("", 0, ""), ('set -- "$@" --cases many', 2, "shard 2/2: proxcheck: --cases"),
    ("kill -KILL $$", 2, "shard 2/2: e")])
def test_a_campaign_script_tells_what_happened_to_a_shard(proxcheck, script, sabotage, code, said):
    wrapper = f'#!/bin/sh\ncase "$*" in *2/2*) {sabotage} ;; esac\nexec {proxcheck.path} "$@"\n'
    for name, text in (("sbatch", SBATCH), ("wrapper", wrapper)):
        Path(name).write_text(text)
        Path(name).chmod(0o755)
    env = {**os.environ, "PROXCHECK": "./wrapper", "PATH": f"{Path.cwd()}:{os.environ['PATH']}"}
    done = subprocess.run([proxcheck.root / "examples/campaigns" / script, "2", "--claim", "lemma1",
                           "--cases", "2"], capture_output=True, text=True, env=env)
    assert done.returncode == code and said in done.stderr
    assert ("holds" in done.stdout) == (code == 0)
