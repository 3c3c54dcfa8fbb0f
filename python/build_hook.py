"""Gives hatchling the package that CMake builds."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The module keeps to the stable ABI of this version, as python/CMakeLists.txt says.
OLDEST_PYTHON = "cp311"


def debian_packages(root: str) -> str:
    script = '. scripts/lib/common.sh && echo "${build_packages[@]}" "$boost_package" python3-dev'
    if bash := shutil.which("bash"):
        return subprocess.run([bash, "-c", script], cwd=root, capture_output=True, text=True).stdout
    return "those that scripts/lib/common.sh lists\n"


def build_package(root: str, folder: str) -> Path:
    try:
        subprocess.run(["cmake", "--preset", "default", "-B", folder, "--log-level=WARNING",
                        "-DPROXCHECK_BUILD_TESTS=OFF", f"-DPROXCHECK_PYTHON={sys.executable}",
                        *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
                       cwd=root, check=True)
    except (FileNotFoundError, subprocess.CalledProcessError) as error:
        cause = "cmake is missing" if isinstance(error, OSError) else "see what is missing above"
        sys.exit(f"proxcheck cannot be built from source here: {cause}.\n"
                 f"On Debian or Ubuntu it needs these packages: {debian_packages(root)}"
                 "docs/install.md says what to do elsewhere. A wheel needs none of them.")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    subprocess.run(["cmake", "--build", folder, "--parallel", jobs, "--target", "proxcheck_python"],
                   check=True)
    return Path(folder, "python/package")


class CMakeBuild(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.folder = tempfile.TemporaryDirectory()
        built = os.environ.get("PROXCHECK_BUILT_PACKAGE")
        package = Path(built) if built else build_package(self.root, self.folder.name)
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"{OLDEST_PYTHON}-abi3-{platform}")
        for file in package.glob("*/*"):
            if file.is_file():
                build_data["force_include"][str(file)] = str(file.relative_to(package))

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.folder.cleanup()
