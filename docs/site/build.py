"""Build the site: the README, the manual, the notebooks with their outputs, and the reference."""

import argparse
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from notebooks import run_notebook
from reference import write_reference
from sphinx.cmd.build import build_main

HERE = Path(__file__).resolve().parent
_GENERATED = ("build", "dist", "results")


def build(root: Path, *, run_notebooks: bool) -> int:
    """Write build/site, and return Sphinx's status. Any warning fails it, and so any broken link."""
    source, site = root / "build" / "site-source", root / "build" / "site"
    for folder in (source, site):
        shutil.rmtree(folder, ignore_errors=True)
    # A copy of the whole tree: links lead where they do in a clone, and the notebooks may write files.
    hidden = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info")
    shutil.copytree(
        root, source, ignore=lambda at, names: {*hidden(at, names), *_GENERATED * (at == str(root))}
    )

    readme = (source / "README.md").read_text("utf-8")
    # The README ends on a table of the pages, which gives their order.
    pages = sorted(source.glob("docs/*.md"), key=lambda page: readme.rfind(f"(docs/{page.name})"))
    notebooks = sorted(source.glob("examples/*.ipynb"), key=lambda path: path.stem.partition("-")[0].zfill(3))
    with ThreadPoolExecutor(2) as threads:  # each notebook runs in a process of its own
        list(threads.map(run_notebook, reversed(notebooks) if run_notebooks else ()))
    contents = {
        "Manual": [f"docs/{page.stem}" for page in pages],
        "Notebooks": [f"examples/{notebook.stem}" for notebook in notebooks],
        "Reference": [f"reference/{name}" for name in write_reference(source / "reference")],
    }
    menus = (
        ["```{toctree}", ":hidden:", f":caption: {name}", *each, "```"] for name, each in contents.items()
    )
    (source / "README.md").write_text("\n\n".join([readme, *map("\n".join, menus)]), "utf-8")
    options = ["--quiet", "--fail-on-warning", "--conf-dir", HERE, "--doctree-dir", source / ".doctrees"]
    status = build_main(list(map(str, [*options, source, site])))
    if status == 0:
        print("Open", shutil.copy(site / "README.html", site / "index.html"))
    return status


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="show the notebooks without running them")
    parser.add_argument("--root", type=Path, default=HERE.parents[1], help="the tree that holds the README")
    arguments = parser.parse_args()
    raise SystemExit(build(arguments.root.resolve(), run_notebooks=not arguments.quick))
