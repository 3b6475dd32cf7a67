"""Chromosomes as users write them, in labels, and as operators need them, in genes from 0."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from ...problems import Problem, solutions
from ...problems.problem import Solution
from ...toolboxes import Individual, IntegerVector, Permutation, Repetition
from ...toolboxes.checks import check_whole, unknown
from ...toolboxes.genomes import Genome, Parts
from .subject import Subject

Genes = list[int]
_PART_NAMES = ("order", "machines", "people")  # those of the flexible shop
REPRESENTATIONS = {
    "permutation": Permutation.representation,
    "repetition": Repetition.representation,
    "vector": IntegerVector.representation,
    "parts": Parts.representation,
}


@dataclass(frozen=True)
class Alphabet:
    """The valid chromosomes, and the labels of their genes; without labels, genes count from 1.

    A genome of parts has an alphabet for each in `parts`. `part` names the one that this is, if it is one.
    """

    genome: Genome
    labels: Sequence[str] = ()
    parts: Sequence["Alphabet"] = ()
    part: str = ""

    def pieces(self) -> list[tuple[slice, "Alphabet"]]:
        """List the places and the alphabet of each part, or of the whole. The last is open at its end."""
        starts = [
            sum(each.genome.size for each in self.parts[:count]) for count in range(len(self.parts))
        ] or [0]
        return list(zip(map(slice, starts, [*starts[1:], None]), self.parts or [self], strict=True))

    def words(self, genes: Genes, *, bars: bool = False) -> list[str]:
        """Name each gene, if asked with a bar between the parts."""
        pieces = [[*["|"] * bars, *map(each.label, genes[places])] for places, each in self.pieces()]
        return [word for piece in pieces for word in piece][bars:]

    def label(self, gene: int) -> str:
        """Name a gene, even one that a faulty operator has made up."""
        if not self.labels:
            return str(gene + 1)
        return self.labels[gene] if 0 <= gene < len(self.labels) else f"?{gene}"

    def draw(self, count: int) -> list[Genes]:
        """Draw random chromosomes."""
        return [self.genome.random().tolist() for _ in range(count)]

    def fault(self, genes: Genes) -> str | None:
        """Say why a chromosome is not valid, or return None if it is."""
        if len(genes) != self.genome.size:
            return f"its length is {len(genes)}, not {self.genome.size}"
        if self.parts:
            found_in = ((each.part, each.fault(genes[places])) for places, each in self.pieces())
            return "; ".join(f"in {part}, {fault}" for part, fault in found_in if fault) or None
        if isinstance(self.genome, IntegerVector):
            beyond = [i for i, gene in enumerate(genes) if not 0 <= gene < self.genome.choices[i]]
            return (
                f"{self.label(genes[beyond[0]])} is out of range at place {beyond[0] + 1}" if beyond else None
            )
        found, needed = Counter(genes), Counter(next(iter(self.genome)))
        faults = [f"{self.label(gene)} occurs too often" for gene in found - needed]
        faults += [f"{self.label(g)} {'is too rare' if found[g] else 'is missing'}" for g in needed - found]
        return ", ".join(faults[:6]) + (", ..." if len(faults) > 6 else "") or None


def make_genome(representation: str, size: int) -> Genome:
    """Make a genome of this length, in which repeated genes come about as often as there are jobs."""
    if representation == Permutation.representation:
        return Permutation(size)
    if representation == IntegerVector.representation:
        return IntegerVector([4] * size)
    if representation == Parts.representation:  # each part has this length
        order, machines = (make_genome(each.representation, size) for each in (Repetition, IntegerVector))
        return Parts(order=order, machines=machines)
    jobs = max(2, round(size**0.5))
    return Repetition(Counter(place % jobs for place in range(size)).values())


def alphabet_of(genome: Genome, labels: Sequence[str] = ()) -> Alphabet:
    """Label an order, or a first part that is one. A vector's gene numbers its own place's choices."""
    if not isinstance(genome, Parts):
        return Alphabet(genome, () if isinstance(genome, IntegerVector) else labels)
    parts = [
        replace(alphabet_of(part, () if place else labels), part=name)
        for place, (name, part) in enumerate(genome.parts.items())
    ]
    return Alphabet(genome, parts=parts)


def choose_alphabet(
    subject: Subject, problem: Problem | None, representation: str | Genome | None, size: int
) -> Alphabet:
    """Take the problem's chromosomes, else the representation's, else the first that the operator serves."""
    if problem is None:
        genome = representation or subject.given.get("genome")
        if isinstance(genome, Genome):
            return _part_for(subject, alphabet_of(genome), None)
        check_whole(2, size=size)
        served = subject.listed.representations[0] if subject.listed else Permutation.representation
        return alphabet_of(make_genome(_full_name(str(representation or served)), size))
    if not isinstance(problem, Problem):
        raise ValueError(f'problem must be a problem, such as JobShop.load("ft06"), not {problem!r}.')
    if representation is not None and not isinstance(problem.genome, Parts):
        raise ValueError("Give a problem or a representation, not both: a problem has its own.")
    return _part_for(subject, alphabet_of(problem.genome, problem.labels), representation)


def _part_for(subject: Subject, whole: Alphabet, name: object) -> Alphabet:
    """Take the part that is named, or for a listed operator the first that it serves, or else the whole."""
    parts = {each.part: each for each in whole.parts}
    if name is not None:
        if name not in parts:
            raise unknown("part", name, parts)
        return parts[str(name)]
    served = subject.listed.representations if subject.listed else (Parts.representation,)
    if not parts or Parts.representation in served:
        return whole
    return next((each for each in whole.parts if each.genome.representation in served), whole.parts[0])


def problem_genes(problem: Problem, alphabet: Alphabet, parent: Solution) -> Genes:
    """Read a solution of the problem, or its parts with bars between them, and take the alphabet's genes."""
    genome = problem.genome
    if not isinstance(genome, Parts):
        return problem.parse(parent).tolist()
    if not isinstance(parent, Individual) and "|" in (words := solutions.split(parent)):
        parent = problem.new_individual(solutions.read(words, problem.labels, genome, problem.noun))
    return problem.parse(parent).tolist()[genome.slices.get(alphabet.part, slice(None))]


def read_parents(
    subject: Subject, parents: Sequence[Solution], representation: str | None
) -> tuple[Alphabet, list[Genes]]:
    """Turn the user's parents into genes, and tell their representation from them unless it is given."""
    rows = [_words(parent) for parent in parents]
    for_parts = subject.listed is not None and subject.listed.representations == (Parts.representation,)
    if for_parts or representation in ("parts", Parts.representation):
        return _read_parts(subject, rows)
    if len({len(row) for row in rows}) > 1 or len(rows[0]) < 2:
        lengths = " and ".join(str(len(row)) for row in rows)
        raise ValueError(f'Parents need one length, of two genes or more, as in "3 1 2"; found {lengths}.')
    same_genes = Counter(rows[0]) == Counter(rows[-1])
    distinct = same_genes and len(set(rows[0])) == len(rows[0])
    served = subject.listed.representations if subject.listed else tuple(REPRESENTATIONS.values())
    if representation is not None:
        served = (_full_name(representation),)
    only_vectors = served == (IntegerVector.representation,)
    # A vector's crossover is left to spoil permutations: that is the first lesson on them.
    spoils = distinct and representation is None and subject.kind == "crossover"
    vector = not same_genes or (only_vectors and not spoils)
    if vector and IntegerVector.representation not in served:
        odd = (Counter(rows[0]) - Counter(rows[-1])) + (Counter(rows[-1]) - Counter(rows[0]))
        raise ValueError(
            f"{subject.name} needs two orders of the same genes; these differ in {', '.join(odd)}."
        )
    labels = _labels({word for row in rows for word in row}, fill=vector)
    genes = [[labels.index(word) for word in row] for row in rows]
    if vector:
        return Alphabet(IntegerVector([len(labels)] * len(rows[0])), labels), genes
    counts = [rows[0].count(label) for label in labels]
    return Alphabet(Permutation(len(labels)) if distinct else Repetition(counts), labels), genes


def _read_parts(subject: Subject, rows: list[list[str]]) -> tuple[Alphabet, list[Genes]]:
    """Read an order and one or more vectors, with bars between them."""
    pieces = [[list(words) for is_bar, words in groupby(row, "|".__eq__) if not is_bar] for row in rows]
    if len(pieces[0]) < 2 or len(pieces[0]) != len(pieces[-1]):
        raise ValueError(f'{subject.name} needs parents with an order and a vector, such as "A B A | 2 1 1".')
    unlisted = replace(subject, listed=None, kind="mutation")
    parts, genes = [], [Genes() for _ in rows]
    for place, words in enumerate(zip(*pieces, strict=True)):
        alphabet, own = read_parents(unlisted, words, "vector" if place else "repetition")
        parts.append(
            replace(alphabet, part=_PART_NAMES[place] if place < len(_PART_NAMES) else f"part{place + 1}")
        )
        genes = [earlier + more for earlier, more in zip(genes, own, strict=True)]
    return Alphabet(Parts(**{each.part: each.genome for each in parts}), parts=parts), genes


def _words(parent: Solution) -> list[str]:
    if isinstance(parent, Individual):
        return [str(gene + 1) for gene in parent]
    if not isinstance(parent, Iterable):
        raise ValueError(f'A parent is a text or a list of labels, such as "3 1 2", not {parent!r}.')
    return solutions.split(parent.replace(",", " ") if isinstance(parent, str) else parent)


def _labels(words: set[str], *, fill: bool) -> list[str]:
    if not all(word.isdecimal() and str(int(word)) == word for word in words):
        return sorted(words)
    numbers = sorted(map(int, words))
    whole_range = fill and numbers[-1] <= 1000
    return [str(n) for n in (range(min(1, numbers[0]), numbers[-1] + 1) if whole_range else numbers)]


def _full_name(representation: str) -> str:
    if representation not in (*REPRESENTATIONS, *REPRESENTATIONS.values()):
        raise unknown("representation", representation, [*REPRESENTATIONS, "real"])
    return REPRESENTATIONS.get(representation, representation)
