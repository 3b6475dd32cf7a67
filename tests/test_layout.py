import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "toolboxes": set(),
    "analysis": set(),
    "problems": {"toolboxes"},
    "experiments": {"analysis", "problems", "toolboxes"},
}


def imported_packages(path):
    home = ["shopfront", *path.relative_to(ROOT).parts[:-1]]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            level, module = getattr(node, "level", 0), getattr(node, "module", None)
            start = (home[: len(home) - level + 1] if level else []) + (module.split(".") if module else [])
            names = (start + alias.name.split(".") for alias in node.names)
            yield from (name[1] for name in names if name[0] == "shopfront" and len(name) > 1)


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_point_one_way(package):
    used = {
        name
        for path in (ROOT / package).rglob("*.py*")
        if path.suffix in (".py", ".pyi")
        for name in imported_packages(path)
    }
    assert used - {package} == MAY_IMPORT[package]
