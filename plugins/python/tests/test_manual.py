"""Runs the manual's Python, and the example notebook."""

import asyncio
import re
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

CHECKOUT = Path(__file__).resolve().parents[3]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_a_page_prints_what_its_comments_say(page, tmp_path):
    code = "".join(re.findall(r"```python\n(.*?)```", (CHECKOUT / page).read_text(), re.DOTALL))
    printed = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=tmp_path)
    assert printed.splitlines() == re.findall(r"^print.*  # (.*)", code, re.MULTILINE) != []


def test_the_notebook_runs_in_a_kernel():
    notebook = nbformat.read(CHECKOUT / "plugins" / "examples" / "ablation.ipynb", as_version=4)
    client = nbclient.NotebookClient(notebook, timeout=600, startup_timeout=600)
    asyncio.run(client.async_execute())  # execute() never closes its event loop
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    result, report, plot = shown
    assert "<svg" in result["text/html"] and "image/png" in plot
    assert "“pipeline -polish” loses to “pipeline”" in report["text/html"]


def test_the_package_needs_no_optional_library():
    check = "import cutwork, sys; cutwork.solve([(0, 1)], seed=1); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", check], text=True).split()
    assert "numpy" in loaded and not {"networkx", "scipy", "pandas", "dimod", "pulp"} & set(loaded)
