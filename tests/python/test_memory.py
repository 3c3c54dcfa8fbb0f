import subprocess
import sys

import pytest

# As fractions the iterates grow by 300 bits a step, in GMP's memory, until the limit is reached.
SCRIPT = """
import resource
import proxcheck as pc

def run(steps):
    return pc.run({"operators": [{"matrix": [[1]]}]}, method="sppm", gamma=2**300 - 1, x0=[1],
                  steps=steps, scalar="mp50")

run(1)
with open("/proc/self/statm") as sizes:
    limit = int(sizes.read().split()[0]) * resource.getpagesize() + 2**24
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
try:
    run(5000)
except MemoryError:
    print(run(1).iterates[1, 0] * 2**300)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_the_interpreter_outlives_exact_arithmetic_that_runs_out_of_memory():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "1\n"), done.stderr
