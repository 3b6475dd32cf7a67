"""The site's guards, on a small tree. `make docs` builds the real one, and runs the real notebooks."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

SITE = Path(__file__).parents[1] / "docs" / "site"
PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="
DRAW = f"display({{'image/png': '{PIXEL}'}}, raw=True)"


def write_notebook(root, code):
    (root / "examples").mkdir()
    cells = [new_markdown_cell("# A lesson"), new_code_cell(code)]
    nbformat.write(
        new_notebook(cells=cells, metadata={"language_info": {"name": "python"}}), root / "examples/1-a.ipynb"
    )
    return root / "examples/1-a.ipynb"


def run(script, *arguments):
    return subprocess.run([sys.executable, SITE / script, *arguments], capture_output=True, text=True)


def test_it_finds_pages_notebooks_and_names_and_fails_on_each_broken_link(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "README.md").write_text("# Home\n\n[sound](docs/new.md#a-part) [lesson](examples/1-a.ipynb)")
    links = "[a](no-page.md) [b](../README.md#no-heading) [c](../examples/no-file.csv) ![d](no-image.png)"
    (tmp_path / "docs/new.md").write_text(f"# New\n\n## A part\n\nZymurgy. {links}")
    write_notebook(tmp_path, DRAW)
    done, site = run("build.py", "--root", tmp_path), tmp_path / "build/site"

    faults = [line for line in done.stderr.splitlines() if "site-source" in line]
    assert (done.returncode, len(faults)) == (1, 4), done.stderr
    assert all(name in done.stderr for name in ("no-page", "no-heading", "no-file", "no-image"))
    assert '<img alt="../_images/' in (site / "examples/1-a.html").read_text("utf-8")
    index = (site / "searchindex.js").read_text("utf-8")
    assert all(word in index for word in ("zymurgi", "ea_mefi", "check_operator", "shopfront reproduce"))


@pytest.mark.parametrize(
    ("code", "complaint"),
    [
        ("1", "draws no figure"),
        (f"{DRAW}; import warnings; warnings.warn('x')", "warns"),
        ("1 / 0", "Division"),
    ],
    ids=["blank", "warning", "error"],
)
def test_a_notebook_must_draw_and_neither_warn_nor_fail(code, complaint, tmp_path):
    done = run("notebooks.py", write_notebook(tmp_path, code))
    assert done.returncode == 1
    assert complaint in done.stderr
