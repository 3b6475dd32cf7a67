"""The checker for an operator: small cases first, so that the first failure is the smallest."""

import copy
import html
import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...problems import Problem
from ...toolboxes.genomes import Genome
from ..results.terminal import printable
from ..solving.seeding import seeded
from .behaviour import ON_MANY_CALLS, check_behaviour
from .calling import EndlessError, RealValuedError
from .chromosomes import Alphabet, Genes, alphabet_of, choose_alphabet, make_genome
from .explanation import aligned
from .reals import REAL, is_declared_real, on_reals
from .subject import OperatorLike, Subject, find_subject
from .trials import CHECKS, Failure, try_selection, try_variation

_SIZES = (2, 3, 4, 5, 6, 7, 8, 10, 13, 20)
_CASES = 60
_FEWEST_GENES = 5  # an operator may need so many, to draw two cuts away from the ends


@dataclass(repr=False)
class Verdict:
    """The outcome of `check_operator`. It is true if no check failed.

    Attributes:
        title: The operator, and the representation on which it was tried.
        cases: On how many cases it ran.
        failures: The smallest failing case of each check that failed: "runs", "valid", "shared", "repeats",
            "varies" or "inherits".
        notes: Remarks that are no failures.
        real: Whether it was tried on real numbers.
    """

    title: str
    cases: int = 0
    failures: dict[str, Failure] = field(default_factory=dict)
    notes: set[str] = field(default_factory=set)
    real: bool = False
    _passed_on_many: set[str] = field(default_factory=set)  # of the checks that take many calls

    @property
    def passed(self) -> bool:
        """Whether no check failed."""
        return not self.failures

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        lines = [f"{self.title}: {'passed' if self else 'FAILED'} ({self.cases:,} cases ran)", ""]
        for check, claim in CHECKS.items():
            failure = self.failures.get(check)
            if check in ON_MANY_CALLS and not failure and check not in self._passed_on_many:
                continue
            lines.append(f"{'NO ' if failure else 'yes' if self.cases else '?  '}  {claim}")
            if failure:
                rows = [("given", *each) for each in failure.parents] + [
                    ("got", *each) for each in failure.children
                ]
                lines += [
                    f"       {failure.reason}",
                    f"       {'For example' if check in ON_MANY_CALLS else 'Smallest case found'}, with seed "
                    f"{failure.seed}:",
                ]
                lines += [f"         {line}" for line in aligned(rows)]
        return printable("\n".join(lines + [f"\nNote: {note}" for note in sorted(self.notes)]))

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"


def check_operator(
    operator: OperatorLike,
    *,
    problem: Problem | None = None,
    representation: str | Genome | None = None,
    seed: int = 0,
    kind: str | None = None,
    **arguments: Any,
) -> Verdict:
    """Check an operator, as one would mark homework.

    It must run, keep chromosomes valid, leave shared data alone and repeat under a seed. A crossover or a
    mutation must also make something new, and pass on more of its parents than chance would.

    Args:
        operator: A function, the name of one, or "file.py:function".
        problem: Try it on this instance's chromosomes; by default on 2 to 20 genes.
        representation: "permutation", "repetition", "vector", "parts", "real" or a genome. With a problem
            whose genome has parts, it may name one.
        seed: The seed from which the cases are drawn.
        kind: "crossover", "mutation" or "selection", if the operator's name and signature do not tell.
        **arguments: The operator's own.

    Returns:
        A verdict that is true if all is well, and otherwise holds a failing case for each check that failed.
    """
    subject = find_subject(operator, kind, arguments)
    varies = subject.kind != "selection"
    with seeded(seed):
        if problem is not None or not varies or not is_declared_real(subject, representation):
            verdict = _on_whole_numbers(subject, problem, representation)
            fractions = any(isinstance(each.error, RealValuedError) for each in verdict.failures.values())
            if not fractions or problem is not None or representation is not None:
                return verdict
        verdict = Verdict(f"{subject.name} on {REAL[1]}", real=True)
        subject, alphabets = on_reals(subject, _SIZES)
        _search(subject, alphabets, verdict)
        _check_many_calls(subject, alphabets[-1], verdict)
    return verdict


def _on_whole_numbers(
    subject: Subject, problem: Problem | None, representation: str | Genome | None
) -> Verdict:
    alphabet = choose_alphabet(subject, problem, representation, _SIZES[-1])
    kind = alphabet.genome.representation
    small = [alphabet_of(make_genome(kind, size)) for size in _SIZES]
    verdict = Verdict(subject.name if subject.kind == "selection" else f"{subject.name} on {kind}")
    fixed = problem is not None or isinstance(representation or subject.given.get("genome"), Genome)
    if not fixed or subject.kind == "selection":
        _search(subject, small, verdict)
        _check_many_calls(subject, small[-1], verdict)
        return verdict
    _search(subject, [alphabet], verdict)
    if verdict.passed:
        _check_many_calls(subject, alphabet, verdict)
    elif not alphabet.parts:
        # The operator may rely on this problem's size, so small cases only illustrate what failed on it.
        smaller = Verdict("")
        _search(subject, [each for each in small if each.genome.size < alphabet.genome.size], smaller)
        verdict.failures |= {key: each for key, each in smaller.failures.items() if key in verdict.failures}
    return verdict


def _search(subject: Subject, alphabets: Sequence[Alphabet], verdict: Verdict) -> None:
    """Try cases of each size in turn. An error that only the shortest chromosomes raise is just noted."""
    attempt = try_selection if subject.kind == "selection" else try_variation
    too_short = ""
    for alphabet in alphabets:
        arguments = subject.arguments(alphabet.genome)
        length = max(part.genome.size for _, part in alphabet.pieces())
        is_short = subject.kind != "selection" and length < _FEWEST_GENES and alphabet is not alphabets[-1]
        cases = list(itertools.islice(_cases(subject, alphabet), _CASES * len(_SIZES) // len(alphabets)))
        for parents, seed in zip(cases, random.sample(range(10_000), len(cases)), strict=True):
            failures, notes = attempt(subject, alphabet, parents, seed, copy.deepcopy(arguments))
            error = failures["runs"].error if "runs" in failures else None
            if is_short and error and not isinstance(error, RealValuedError):
                too_short = f"It needs more than {length} genes. With {length}, {error}"
                break
            verdict.cases += "runs" not in failures
            verdict.failures = failures | verdict.failures
            verdict.notes |= notes
            if isinstance(error, EndlessError | RealValuedError):
                return
    if too_short and "runs" not in verdict.failures:
        verdict.notes.add(too_short)


def _check_many_calls(subject: Subject, alphabet: Alphabet, verdict: Verdict) -> None:
    """Check what a sound crossover or mutation does on average."""
    if verdict.passed and subject.kind != "selection":
        for check, failure in check_behaviour(subject, alphabet):
            if failure:
                verdict.failures[check] = failure
            else:
                verdict._passed_on_many.add(check)


def _cases(subject: Subject, alphabet: Alphabet) -> Iterator[list[Genes]]:
    """Yield all parents in turn where they are few, else random ones; a selection's are objective values."""
    size = alphabet.genome.size
    while subject.kind == "selection":
        yield [[random.randint(1, 2 * size) for _ in range(2)] for _ in range(size)]
    if alphabet.genome.count() ** subject.arity <= _CASES:
        yield from itertools.cycle(
            map(list, itertools.product(map(list, alphabet.genome), repeat=subject.arity))
        )
    while True:
        yield alphabet.draw(subject.arity)
