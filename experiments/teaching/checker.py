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
from .calling import EndlessError, RealValuedError
from .chromosomes import Alphabet, Genes, alphabet_of, choose_alphabet, make_genome
from .explanation import aligned
from .reals import REAL, is_declared_real, on_reals
from .subject import OperatorLike, Subject, find_subject
from .trials import CHECKS, Failure, try_selection, try_variation

_SIZES = (2, 3, 4, 5, 6, 7, 8, 10, 13, 20)
_CASES = 60


@dataclass(repr=False)
class Verdict:
    """The smallest failure of each check that failed: "runs", "valid", "shared" or "repeats"."""

    title: str
    cases: int = 0
    failures: dict[str, Failure] = field(default_factory=dict)
    notes: set[str] = field(default_factory=set)
    real: bool = False  # whether it was tried on real numbers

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
            lines.append(f"{'NO ' if failure else 'yes' if self.cases else '?  '}  {claim}")
            if failure:
                rows = [("given", *each) for each in failure.parents] + [
                    ("got", *each) for each in failure.children
                ]
                lines += [
                    f"       {failure.reason}",
                    f"       Smallest case found, with seed {failure.seed}:",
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
    """Tell whether an operator keeps chromosomes valid, leaves shared data alone and repeats under a seed.

    It is tried on the chromosomes of the `problem`, or on 2 to 20 genes of the `representation`.
    The verdict is true if all is well, and otherwise holds the smallest failing case that was found.
    The other arguments are those of `explain`.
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
        _search(*on_reals(subject, _SIZES), verdict)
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
        return verdict
    _search(subject, [alphabet], verdict)
    if verdict.failures and not alphabet.parts:
        # The operator may rely on this problem's size, so small cases only illustrate what failed on it.
        smaller = Verdict("")
        _search(subject, [each for each in small if each.genome.size < alphabet.genome.size], smaller)
        verdict.failures |= {key: each for key, each in smaller.failures.items() if key in verdict.failures}
    return verdict


def _search(subject: Subject, alphabets: Sequence[Alphabet], verdict: Verdict) -> None:
    attempt = try_selection if subject.kind == "selection" else try_variation
    for alphabet in alphabets:
        arguments = subject.arguments(alphabet.genome)
        cases = list(itertools.islice(_cases(subject, alphabet), _CASES * len(_SIZES) // len(alphabets)))
        for parents, seed in zip(cases, random.sample(range(10_000), len(cases)), strict=True):
            failures, notes = attempt(subject, alphabet, parents, seed, copy.deepcopy(arguments))
            verdict.cases += "runs" not in failures
            verdict.failures = failures | verdict.failures
            verdict.notes |= notes
            if any(isinstance(each.error, EndlessError | RealValuedError) for each in failures.values()):
                return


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
