"""Uses an installed wheel, with only its environment on the PATH. scripts/test-wheel runs this."""
import importlib.metadata
import subprocess
import sys
from pathlib import Path

import proxcheck as pc

package = Path(pc.__file__).parent
assert package.is_relative_to(sys.prefix)
assert importlib.metadata.version("proxcheck") == pc.__version__

result = pc.certify("builtin:diagonal", method="l-svrp", gamma="1/2", p="1/2").require()
try:
    result.plot()
    sys.exit("matplotlib should be missing")
except ImportError as error:
    assert "proxcheck[plot]" in str(error)

subprocess.run(["proxcheck", "verify", "--claim", "thm3", "--cases", "5", "--report", "r"],
               check=True, stdout=subprocess.DEVNULL)
assert "gnuplot did not run" in Path("r/index.html").read_text(encoding="utf-8")

# The system gives only what every Linux has.
EVERYWHERE = "libc.", "libm.", "libpthread.", "libstdc++.", "libgcc_s.", "libz."
for binary in (package / "_core.abi3.so", package.with_name("proxcheck_program") / "proxcheck"):
    linked = subprocess.check_output(["/usr/bin/ldd", binary], text=True).splitlines()
    outside = [line for line in linked if "=>" in line and "proxcheck.libs" not in line]
    assert all(line.strip().startswith(EVERYWHERE) for line in outside), outside

licences = {file.name for file in importlib.metadata.files("proxcheck") if "licenses" in file.parts}
assert {"LICENSE", "LGPL-3", "libgmp10", "libmpfr6", "libeigen3-dev"} <= licences, licences
