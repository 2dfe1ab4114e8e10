"""Has CMake build the Python module and the `cnum` program. The rest is in pyproject.toml.

CMAKE_ARGS is passed to CMake. CNUM_BUILD_DIR names a build folder to use, in place of a new one.
"""

import functools
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Command, Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
WORK = "build-python"
NEEDS = (
    "g++ cmake pkg-config libboost-dev libcli11-dev libfmt-dev nlohmann-json3-dev libz3-dev python3-dev pybind11-dev"
)


def version() -> str:
    return str(re.findall(r"project\(cnum VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"))[0])


def sources() -> list[str]:
    """All that CMake reads, which a source distribution must hold."""
    files = [ROOT / "CMakeLists.txt", *ROOT.glob("python/*.[ch]pp"), ROOT / "python/CMakeLists.txt"]
    for folder in ("objects", "solver", "cli", "coq", "scripts/packaging", "docs", "examples"):
        files += (ROOT / folder).rglob("*")
    return sorted(file.relative_to(ROOT).as_posix() for file in files if file.is_file())


def pybind11_options() -> list[str]:
    """Without the Python package, CMake looks for the system's."""
    found = subprocess.run([sys.executable, "-m", "pybind11", "--cmakedir"], capture_output=True, text=True)
    return [f"-Dpybind11_DIR={found.stdout.strip()}"] if found.returncode == 0 else []


@functools.cache
def built() -> Path:
    folder = Path(os.environ.get("CNUM_BUILD_DIR") or ROOT / WORK / "cmake").resolve()
    if "CNUM_BUILD_DIR" not in os.environ:
        # It names an interpreter, and tools in pip's last build environment, which is gone.
        (folder / "CMakeCache.txt").unlink(missing_ok=True)
    options = [] if (folder / "CMakeCache.txt").exists() else pybind11_options()
    options += ["-DCNUM_PYTHON=ON", *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    if not (folder / "CMakeCache.txt").exists():
        options += [f"-DPython_EXECUTABLE={sys.executable}", *(["-GNinja"] if shutil.which("ninja") else [])]
    if not shutil.which("cmake") or subprocess.run(["cmake", "-S", ROOT, "-B", folder, *options]).returncode != 0:
        sys.exit(f"cnum: the build needs these (Debian's names): {NEEDS}")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    subprocess.run(["cmake", "--build", folder, "--parallel", jobs, "--target", "cnum", "cnum_python"], check=True)
    return folder


class BuildModule(build_ext):
    def build_extension(self, ext: Extension) -> None:
        target = Path(self.get_ext_fullpath(ext.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(built() / "python/cnum" / f"_core{sysconfig.get_config_var('EXT_SUFFIX')}", target)


class BuildProgram(Command):
    """The program itself is the wheel's script, so that it starts as fast as ever and gets its own signals."""

    user_options: list[tuple[str, str | None, str]] = []
    build_dir: str | None

    def initialize_options(self) -> None:
        self.build_dir = None

    def finalize_options(self) -> None:
        self.set_undefined_options("build", ("build_scripts", "build_dir"))

    def get_source_files(self) -> list[str]:
        return []

    def run(self) -> None:
        folder = Path(str(self.build_dir))
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(built() / "cnum", folder)


setup(
    version=version(),
    ext_modules=[Extension("cnum._core", sources())],
    scripts=["cnum"],
    cmdclass={"build_ext": BuildModule, "build_scripts": BuildProgram},
    options={"build": {"build_base": WORK}},
)
