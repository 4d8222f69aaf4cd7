"""Puts the cutwork program into the wheel.

It builds that with Go, for GOOS and GOARCH if they are set, unless CUTWORK_BINARY names one.
The source archive carries the Go code, so that a wheel can be built from it too.
"""

import os
import shutil
import subprocess
import warnings
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
# The Go module is a folder of the source archive, or else the checkout around this package.
MODULE = HERE / "go" if (HERE / "go" / "go.mod").is_file() else HERE.parent.parent
GO_FOLDERS = ["cmd", "configs", "framework", "internal", "operators", "plugins"]

# The program is static, so any Linux will do. Go 1.26 needs macOS 12.
TAGS = {
    "linux/amd64": "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def obstacle() -> str | None:
    """Say why the program cannot be built here, if it cannot."""
    if not (MODULE / "cmd" / "cutwork").is_dir():
        return "this folder was copied without the Go code"
    return None if shutil.which("go") else "Go is missing"


def go_platform() -> str | None:
    """Return what Go builds for, or None if the program cannot be built here."""
    if obstacle():
        return None
    return "/".join(subprocess.check_output(["go", "env", "GOOS", "GOARCH"], text=True).split())


PLATFORM = go_platform()


class BuildWithProgram(build_py):
    """Adds bin/cutwork to the package."""

    def run(self) -> None:
        """Without Go it leaves that out, since a plugin needs only the Python code."""
        super().run()
        folder = Path(self.build_lib, "cutwork", "bin").resolve()
        shutil.rmtree(folder, ignore_errors=True)  # it may be another platform's
        if PLATFORM is None:
            warnings.warn(f"{obstacle()}, so solving will need cutwork on the PATH", stacklevel=1)
            return
        folder.mkdir(parents=True)
        program = folder / ("cutwork.exe" if PLATFORM.startswith("windows") else "cutwork")
        if given := os.environ.get("CUTWORK_BINARY"):
            shutil.copy(given, program)
            return
        build = ["go", "build", "-trimpath", "-ldflags=-s -w", "-o", program, "./cmd/cutwork"]
        subprocess.run(build, cwd=MODULE, env={**os.environ, "CGO_ENABLED": "0"}, check=True)


class SourceWithGo(sdist):
    """Adds the Go module, without its tests, as the folder go."""

    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        """Lay out the archive."""
        super().make_release_tree(base_dir, files)
        if not (MODULE / "go.mod").is_file():
            return
        unneeded = ["*_test.go", "testdata", "tests", "examples", "*.egg-info", "__pycache__", ".*"]
        built = ["build", "dist", Path(base_dir).name]

        def left_out(folder: str, names: list[str]) -> set[str]:
            patterns = unneeded + built if Path(folder) == HERE else unneeded
            return shutil.ignore_patterns(*patterns)(folder, names)

        for name in GO_FOLDERS:
            shutil.copytree(MODULE / name, Path(base_dir, "go", name), ignore=left_out)
        for name in "go.mod", "go.sum":
            shutil.copy(MODULE / name, Path(base_dir, "go"))


class WithProgram(Distribution):
    """Is no pure Python if it holds the program."""

    def has_ext_modules(self) -> bool:
        """Say whether it does."""
        return PLATFORM is not None


class WheelForAnyPython(bdist_wheel):
    """Depends on the platform, and on no version of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        """Return the three parts of the wheel's tag."""
        return "py3", "none", TAGS.get(PLATFORM) or super().get_tag()[2]


setup(
    distclass=WithProgram,
    cmdclass={
        "build_py": BuildWithProgram,
        "bdist_wheel": WheelForAnyPython,
        "sdist": SourceWithGo,
    },
)
