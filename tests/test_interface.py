"""The public interface is a promise: interface.txt may gain lines, and never loses or changes one.

`python -m tests.test_interface` prints the lines that the file lacks.
"""

import dataclasses
import inspect
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path
from types import UnionType

import pytest
import typer

from shopfront import problems, toolboxes
from shopfront.experiments import Result, StudyResult
from shopfront.experiments.cli import app

PACKAGES = ("toolboxes", "problems", "problems.planning", "analysis", "experiments", "experiments.teaching")
PINNED = set(Path(__file__).with_name("interface.txt").read_text("utf-8").splitlines())
ONLY_RETURNED = (Result, StudyResult)  # users get these from a call or from `load`, and never build one


def public_objects():
    """Each exported name, and the public members of exported classes and of what functions return."""
    for package in PACKAGES:
        module = import_module(f"shopfront.{package}")
        for name in module.__all__:
            thing = getattr(module, name)
            yield f"{package}.{name}", thing
            if inspect.isclass(thing):
                yield from ((f"{package}.{name}.{key}", member) for key, member in members(thing).items())
            elif inspect.isfunction(thing):
                for kind in returned_classes(thing):
                    yield from ((f"{package}.{name}().{key}", each) for key, each in members(kind).items())


def returned_classes(function):
    """Those that a function returns and that have no exported name."""
    returned = inspect.signature(function).return_annotation
    returned = function.__globals__.get(returned) if isinstance(returned, str) else returned
    exported = {name for package in PACKAGES for name in import_module(f"shopfront.{package}").__all__}
    kinds = returned.__args__ if isinstance(returned, UnionType) else [returned]
    return [kind for kind in kinds if inspect.isclass(kind) and kind.__name__ not in exported]


def members(kind):
    ours = [each for each in reversed(kind.__mro__) if each.__module__.startswith("shopfront.")]
    names = [name for each in ours for name in vars(each)]
    names += [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return {name: getattr(kind, name, None) for name in names if not name.startswith("_")}


def parameter_lines(name, function):
    """A line a parameter: its place if it has one, `keyword` if it has a name, and whether it is needed."""
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    for place, each in enumerate(parameters, 1):
        kind = {
            each.POSITIONAL_ONLY: f"position {place}",
            each.POSITIONAL_OR_KEYWORD: f"position {place} or keyword",
            each.VAR_POSITIONAL: f"positions from {place}",
            each.KEYWORD_ONLY: "keyword",
            each.VAR_KEYWORD: "other keywords",
        }[each.kind]
        needed = each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        if not each.name.startswith("_"):
            yield f"{name}({each.name}): {kind}{', required' * needed}"


def command_lines():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"shopfront {name}"
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        for place, each in enumerate(arguments, 1):
            yield f"shopfront {name}: argument {place}{', required' * each.required}"
        for each in (each for each in command.params if each not in arguments):
            kind = "switch" if each.is_flag else "repeated value" if each.multiple else "value"
            for flag in (*each.opts, *each.secondary_opts):
                yield f"shopfront {name} {flag}: {kind}{', required' * each.required}"


def interface():
    lines = set(command_lines())
    for name, thing in public_objects():
        lines.add(name)
        if callable(thing) and thing not in ONLY_RETURNED:
            lines.update(parameter_lines(name, thing))
    tables = {
        "problem": problems.PROBLEMS,
        "algorithm": toolboxes.ALGORITHMS,
        "operator": toolboxes.OPERATORS,
    }
    return lines | {f"{kind} {name}" for kind, names in tables.items() for name in names}


def test_nothing_promised_has_gone():
    gone = sorted(PINNED - interface())
    assert not gone, "Users rely on these. Bring them back:\n" + "\n".join(gone)


def test_everything_public_is_promised():
    new = sorted(interface() - PINNED)
    assert not new, "Keep these private, or add them to tests/interface.txt:\n" + "\n".join(new)


def test_everything_public_has_a_docstring():
    def lacks(thing):
        if inspect.isclass(thing):  # a dataclass without one is given its signature
            return not thing.__doc__ or thing.__doc__.startswith(f"{thing.__name__}(")
        is_code = callable(thing) or inspect.ismodule(thing) or isinstance(thing, property | cached_property)
        return is_code and not inspect.getdoc(thing)

    assert [name for name, thing in public_objects() if lacks(thing)] == []


def undocumented_parameters(thing):
    """Those that `Args:` does not list. A method may leave to `Problem` what it documents there."""
    is_override = issubclass(owner_of(thing), problems.Problem)
    inherited = getattr(problems.Problem, thing.__name__, None) if is_override else None
    text = "\n\n".join(inspect.getdoc(each) or "" for each in (thing, inherited) if each)
    sections = "".join(re.findall(r"^Args:\n((?: .*\n?)+)", text, re.MULTILINE))
    entries = re.findall(r"^    (\S[^:\n]*):", sections, re.MULTILINE)
    listed = {name.lstrip("*") for entry in entries for name in entry.split(", ")}
    names = inspect.signature(thing).parameters
    return [name for name in names if name not in (*listed, "self") and not name.startswith("_")]


def owner_of(thing):
    """The class that defines a method, or `object` for anything else."""
    owner = getattr(inspect.getmodule(thing), thing.__qualname__.rpartition(".")[0], None)
    return owner if inspect.isclass(owner) else object


def test_everything_public_documents_its_parameters():
    lacking = {
        name: undocumented_parameters(thing)
        for name, thing in public_objects()
        if (inspect.isfunction(thing) or inspect.ismethod(thing) or inspect.isclass(thing))
        and thing not in ONLY_RETURNED
    }
    assert {name: parameters for name, parameters in lacking.items() if parameters} == {}


def test_a_parameter_counts_as_documented_only_under_args():
    def evaluate(first, second, solution, **options):
        """Use `second`.

        Args:
            first: Its text goes on
                second: in the next line.
            **options: Any.

        Returns:
            solution: One that `Problem.evaluate` documents, which this does not override.
        """

    assert undocumented_parameters(evaluate) == ["second", "solution"]


@pytest.mark.parametrize(
    ("changed", "breaks"),
    [
        (lambda a, b=1, *, c=2, d=3: 0, False),
        (lambda a, b=1: 0, True),
        (lambda a, b=1, *, d=2: 0, True),
        (lambda a, *, b=1, c=2: 0, True),
        (lambda a, b, *, c=2: 0, True),
        (lambda a, d=3, b=1, *, c=2: 0, True),
    ],
    ids=["added", "removed", "renamed", "keyword only", "required", "moved"],
)
def test_only_a_change_that_breaks_callers_loses_a_line(changed, breaks):
    before = set(parameter_lines("f", lambda a, b=1, *, c=2: 0))
    assert bool(before - set(parameter_lines("f", changed))) == breaks


if __name__ == "__main__":
    for line in sorted(interface() - PINNED):
        print(line)
