"""A campaign's result does not depend on threads or shards."""
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

CAMPAIGN = ["verify", "--claim", "thm3", "--claim", "erratum.3", "--cases", 10, "--seed", 5]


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


@pytest.mark.skipif(not shutil.which("parallel"), reason="GNU parallel is not installed")
def test_the_example_for_gnu_parallel(proxcheck):
    script = proxcheck.root / "examples/campaigns/parallel.sh"
    printed = subprocess.run([script, "3", *map(str, CAMPAIGN[1:])], check=True,
                             capture_output=True, text=True,
                             env={**os.environ, "PROXCHECK": proxcheck.path}).stdout
    assert printed == proxcheck(*CAMPAIGN).stdout
