"""Where the cutwork program is."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from ._errors import Error


def find() -> str:
    """Return the one in CUTWORK_BINARY, or else the package's own, or else the one on the PATH."""
    if given := os.environ.get("CUTWORK_BINARY"):
        return given
    for folder in [str(Path(__file__).parent / "bin"), *os.get_exec_path()]:
        found = shutil.which(os.path.join(folder, "cutwork.exe" if os.name == "nt" else "cutwork"))
        if found is not None and not _is_launcher(found):
            return found
    raise Error(
        "the cutwork program is missing; install a wheel, put the program on the PATH,"
        " or name it in CUTWORK_BINARY"
    )


def _is_launcher(path: str) -> bool:
    """Tell the small script that pip makes for `main` from the program, which it would call."""
    return os.path.getsize(path) < 1 << 20


def main() -> None:
    """Become the program."""
    try:
        command = [find(), *sys.argv[1:]]
    except Error as error:
        sys.exit(f"cutwork: {error}")
    if sys.platform == "win32":
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the program gets it too
        sys.exit(subprocess.call(command))
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(command[0], command)
