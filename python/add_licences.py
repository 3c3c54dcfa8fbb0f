"""Adds to an unpacked wheel the licence of each Debian package that has code in it.

Usage: add_licences.py WHEEL_FOLDER PROGRAM [PACKAGE...]

PROGRAM is the one that was built, which shows where the wheel's libraries came from. The packages
are those that were compiled in.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

NOTICE = """This wheel holds code from these Debian packages. The licence of each is in the file
of its name. `apt-get source PACKAGE=VERSION` on Debian fetches its source. The shared libraries are
separate files in proxcheck.libs, which may be replaced.

"""


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def origins(wheel: Path, program: str) -> set[str]:
    """The packages of the libraries that auditwheel copied, which it gave a hash in their names."""
    linked = [Path(path).resolve() for path in re.findall(r"=> (/\S+)", output_of("ldd", program))]
    paths = {path.name: path for path in linked}
    copied = [re.sub(r"-[0-9a-f]{8}\.", ".", path.name) for path in wheel.glob("*.libs/*")]
    # dpkg may know /usr/lib as /lib.
    return {output_of("dpkg-query", "--search", f"*{str(paths[name]).removeprefix('/usr')}")
            .split(":")[0] for name in copied}


def add_licence(package: str, folder: Path) -> str:
    """Returns a line that names its version."""
    # A package that could not be installed is unpacked in the build's folder.
    doc = f"usr/share/doc/{package}/copyright"
    source = next(Path("build").glob(f"*/{doc}"), Path("/", doc))
    if not source.exists():
        sys.exit(f"the licence of {package} was not found at {source}")
    shutil.copyfile(source, folder / package)
    for name in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", source.read_text()):
        if (common := Path("/usr/share/common-licenses", name)).exists():
            shutil.copyfile(common, folder / name)
    if not source.is_absolute():
        return f"{package}\n"
    return output_of("dpkg-query", "--show", "--showformat", "${Package}=${Version}\n", package)


def main(wheel: Path, program: str, compiled_in: list[str]) -> None:
    folder = next(wheel.glob("*.dist-info")) / "licenses/bundled"
    folder.mkdir(parents=True)
    lines = [add_licence(package, folder)
             for package in sorted({*origins(wheel, program), *compiled_in})]
    (folder / "README").write_text(NOTICE + "".join(lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], sys.argv[3:])
