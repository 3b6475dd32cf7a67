"""Imports point one way: between the packages, between the folders of experiments, and between files."""

import ast
import graphlib
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "toolboxes": set(),
    "analysis": {"toolboxes"},
    "problems": {"toolboxes"},
    "experiments": {"analysis", "problems", "toolboxes"},
}
# From the ground up. A folder may import those on lower floors, and not its neighbours.
FLOORS = [{"results"}, {"solving"}, {"studies", "teaching"}, {"papers", "benchmarks"}, {"cli"}]


def imported_names(path, root):
    """All that a file imports, also inside functions and for type checkers, as names below `shopfront`."""
    home = ("shopfront", *path.relative_to(root).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            level, module = getattr(node, "level", 0), getattr(node, "module", None)
            start = (
                *(home[: len(home) - level + 1] if level else ()),
                *(module.split(".") if module else ()),
            )
            names = ((*start, *alias.name.split(".")) for alias in node.names)
            yield from (name[1:] for name in names if name[0] == "shopfront" and len(name) > 1)


def import_graph(root, packages):
    """Map each module to those that it imports. A name taken from a package counts for its `__init__`."""
    paths = [path for each in packages for path in (root / each).rglob("*") if path.suffix in (".py", ".pyi")]
    modules = {
        path: tuple(part for part in path.relative_to(root).with_suffix("").parts if part != "__init__")
        for path in paths
    }
    graph = {module: set() for module in modules.values()}
    for path, module in modules.items():
        graph[module] |= {name if name in graph else name[:-1] for name in imported_names(path, root)}
    return graph


def circle_in(graph):
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return [".".join(module) for module in reversed(error.args[1])]
    return []


@pytest.fixture(scope="module")
def graph():
    return import_graph(ROOT, MAY_IMPORT)


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_packages_import_one_way(graph, package):
    used = {name[0] for module, names in graph.items() if module[0] == package for name in names}
    assert used - {package} == MAY_IMPORT[package]


def test_the_folders_of_experiments_stand_on_each_other(graph):
    floor = {folder: level for level, folders in enumerate(FLOORS) for folder in folders}
    inside = [module for module in graph if module[0] == "experiments" and len(module) > 1]
    assert {module[1] for module in inside} == set(floor), "Every file belongs in one of the folders."
    upwards = [
        f"{'.'.join(module)} imports {'.'.join(name)}"
        for module in inside
        for name in graph[module]
        if name in inside and name[1] != module[1] and floor[name[1]] >= floor[module[1]]
    ]
    assert upwards == []


def test_no_files_import_each_other_in_a_circle(graph):
    assert circle_in(graph) == []


def between_neighbours(graph):
    """Count each import for the two files or folders that hold its ends and lie side by side."""
    neighbours = {}
    for module, names in graph.items():
        for name in names:
            parted = [depth for depth, (a, b) in enumerate(zip(module, name, strict=False), 1) if a != b]
            if parted:
                neighbours.setdefault(module[: parted[0]], set()).add(name[: parted[0]])
    return neighbours


def test_no_folders_import_each_other_in_a_circle(graph):
    assert circle_in(between_neighbours(graph)) == []


def test_a_circle_of_folders_is_found_where_the_files_form_none():
    graph = {("p", "a", "x"): {("p", "b", "x")}, ("p", "b", "y"): {("p", "a", "y")}}
    assert circle_in(graph) == []
    assert set(circle_in(between_neighbours(graph))) == {"p.a", "p.b"}


def test_a_circle_is_found_even_inside_a_function(tmp_path):
    (tmp_path / "shop" / "deep").mkdir(parents=True)
    (tmp_path / "shop" / "a.py").write_text("from .deep import thing")
    (tmp_path / "shop" / "deep" / "__init__.py").write_text("from .b import thing")
    (tmp_path / "shop" / "deep" / "b.py").write_text("def thing():\n    from .. import a")
    assert set(circle_in(import_graph(tmp_path, ["shop"]))) == {"shop.a", "shop.deep", "shop.deep.b"}


def test_no_two_classes_have_the_same_name():
    files = defaultdict(list)
    for path in (path for package in MAY_IMPORT for path in (ROOT / package).rglob("*.py")):
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.ClassDef):
                files[node.name].append(path.relative_to(ROOT).as_posix())
    assert {name: paths for name, paths in files.items() if len(paths) > 1} == {}
