"""The tests of solving need the program, in CUTWORK_BINARY or on the PATH."""

import os
import tempfile
from pathlib import Path

import pytest

os.environ["PYTHONPATH"] = str(Path(__file__).resolve().parent.parent / "src")


@pytest.fixture(autouse=True)
def private_temp(monkeypatch):
    """Give each test a temporary folder, and hold it to leaving nothing there."""
    with tempfile.TemporaryDirectory() as folder:
        monkeypatch.setenv("TMPDIR", folder)
        yield Path(folder)
        assert not list(Path(folder).glob("cutwork*"))
