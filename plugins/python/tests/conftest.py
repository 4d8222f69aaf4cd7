"""The tests of solving need the program, in CUTWORK_BINARY or on the PATH."""

import os
import tempfile
from pathlib import Path

import pytest

from cutwork import _call

os.environ["PYTHONPATH"] = str(Path(__file__).resolve().parent.parent / "src")


@pytest.fixture(autouse=True)
def private_temp(monkeypatch):
    """Give each test a temporary folder, and hold it to leaving nothing there."""
    with tempfile.TemporaryDirectory() as folder:
        monkeypatch.setenv("TMPDIR", folder)
        yield Path(folder)
        assert not list(Path(folder).glob("cutwork*"))


@pytest.fixture(autouse=True)
def seeded(monkeypatch):
    """Seed a search that names no seed, so that no test fails by chance."""
    run = _call.Call.run

    def run_seeded(call, args, listeners, **options):
        first = ["--seed=1"] if args[0] == "solve" else []  # a later flag wins
        return run(call, [args[0], *first, *args[1:]], listeners, **options)

    monkeypatch.setattr(_call.Call, "run", run_seeded)
