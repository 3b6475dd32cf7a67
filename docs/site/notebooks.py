"""Run notebooks. `python docs/site/notebooks.py examples/1-first-schedule.ipynb` tries one, on a copy."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient


def run_notebook(path: Path) -> None:
    """Run a notebook in its folder and store its outputs in it. It must draw, and neither fail nor warn."""
    print(f"running {path.name}", flush=True)
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, timeout=600, resources={"metadata": {"path": str(path.parent)}})
    with tempfile.TemporaryDirectory() as profile:
        environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
        client.execute(env=environment | {"IPYTHONDIR": profile})
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    if not any("image/png" in output.get("data", ()) for output in outputs):
        raise SystemExit(f"{path.name} draws no figure.")
    if warnings := [output.text for output in outputs if "Warning" in output.get("text", "")]:
        raise SystemExit(f"{path.name} warns: {warnings[0]}")
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for given in map(Path, sys.argv[1:]):
        with tempfile.TemporaryDirectory() as scratch:
            run_notebook(shutil.copytree(given.parent, Path(scratch, "examples")) / given.name)
