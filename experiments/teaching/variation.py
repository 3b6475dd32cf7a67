"""The explanation of one crossover or mutation."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...analysis.figures.style import plain
from ...toolboxes import Repetition
from .chromosomes import Alphabet, Genes
from .cuts import find_cuts
from .explanation import Explanation, aligned
from .mapping import find_mapping, textbook_child
from .origins import Origin, crossover_origins, mutation_origins
from .replays import Replays, observe
from .strips import Row, draw_strips, meaning
from .subject import Subject, find_subject

_WIDTH = 90  # of the genes in a line of the terminal


class Variation(Explanation):
    """One call of a crossover or a mutation.

    Attributes:
        parents: The parents, as lists of labels.
        children: The children, likewise.
        cuts: For each cut, the number of genes to its left.
        mapping: For PMX, the pairs of labels that its segments map onto each other.
        seed: The seed under which the operator did this.
    """

    def __init__(
        self, subject: Subject, alphabet: Alphabet, parents: list[Genes], seed: int, cuts: Sequence[int] = ()
    ) -> None:
        genome = alphabet.genome
        outcome, self._draws, replays = observe(subject, alphabet, parents, seed)
        self.seed = seed
        self.title = f"{subject.name}{f' on the part {alphabet.part}' * bool(alphabet.part)}, seed {seed}"
        self.parents = list(map(alphabet.words, parents))
        self.children = list(map(alphabet.words, outcome.children))
        self._crossover = subject.kind == "crossover"
        self._parts = {places.start: part.part for places, part in alphabet.pieces() if alphabet.parts}
        self.cuts: tuple[int, ...] = ()
        self._origins: list[list[Origin]] = [[] for _ in outcome.children]
        for places, part in alphabet.pieces():
            own = replays.within(places) if replays else None
            if acting := _acting_on(part, subject, alphabet):
                self.cuts += tuple(places.start + cut for cut in find_cuts(acting, part, own))
            for number, child in enumerate(outcome.children):
                traced = self._trace(part, [each[places] for each in parents], child[places], own, number)
                self._origins[number] += [
                    each if each.place is None else each._replace(place=each.place + places.start)
                    for each in traced
                ]
        self.cuts = tuple(cut for cut in cuts if 0 < cut < genome.size) or self.cuts
        self.mapping: list[tuple[str, str]] = []
        self._textbook: list[Row] = []
        if replays and (pmx := find_mapping(subject, alphabet, replays)):
            self._show_mapping(pmx, alphabet, parents, outcome.children)
        self.notes = self._findings()
        if replays is None:
            self.notes.append(
                "It does not replay alike on other parents, so only plain comparisons are shown."
            )
        for number, child in enumerate(outcome.children, 1):
            if fault := alphabet.fault(child):
                self.notes.append(f"Child {number} is no valid {genome.representation}: {fault}.")

    @property
    def table(self) -> pd.DataFrame:
        """A row for each gene of each child: `how` it got there, `from_parent` and `from_place`."""
        rows = [
            (
                number,
                place,
                gene,
                how,
                None if parent is None else "AB"[parent],
                None if at is None else at + 1,
            )
            for number, (child, origins) in enumerate(zip(self.children, self._origins, strict=True), 1)
            for place, (gene, (how, parent, at)) in enumerate(zip(child, origins, strict=True), 1)
        ]
        columns = ["child", "place", "gene", "how", "from_parent", "from_place"]
        return pd.DataFrame(rows, columns=columns).astype({"from_place": "Int64"})

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw parents and children as strips of genes, coloured by origin.

        Args:
            ax: The Axes to draw in; by default those of a new figure.

        Returns:
            The Axes.
        """
        ax = draw_strips(self._rows(), self.cuts, self._parts, self.title, ax)
        if self.mapping:
            ax.set_xlabel(plain(f"mapping:   {self._mapping_text()}", 70))
        return ax

    def figure(self) -> Figure:
        """Draw the strips in a new figure."""
        figure = self.plot().figure
        assert isinstance(figure, Figure)
        return figure

    def _show_mapping(
        self, segment: slice, alphabet: Alphabet, parents: list[Genes], children: list[Genes]
    ) -> None:
        """Trace the genes through PMX's mapping; if the textbook's children differ, add them as rows."""
        self.mapping = list(zip(self.parents[0][segment], self.parents[1][segment], strict=True))
        textbook = [textbook_child(parents, own, segment) for own in (0, 1)]
        if sorted(genes for genes, _ in textbook) == sorted(children):
            in_order = textbook if textbook[0][0] == children[0] else textbook[::-1]
            self._origins = [origins for _, origins in in_order]
        else:
            self._textbook = [
                Row(f"textbook {number}", alphabet.words(genes), origins)
                for number, (genes, origins) in enumerate(textbook, 1)
            ]

    def _mapping_text(self) -> str:
        return ",  ".join(f"{a} ↔ {b}" for a, b in self.mapping)

    def _trace(
        self, part: Alphabet, parents: list[Genes], child: Genes, replays: Replays | None, number: int
    ) -> list[Origin]:
        if self._crossover:
            return crossover_origins(parents, child, replays, number)
        order = isinstance(part.genome, Repetition)
        return mutation_origins(parents[0], child, None if number else replays, order=order)

    def _rows(self) -> list[Row]:
        if not self._crossover:
            children = zip(self.children, self._origins, strict=True)
            return [Row("parent", self.parents[0]), *(Row("child", *each) for each in children)]
        rows = [Row(f"parent {name}", genes) for name, genes in zip("AB", self.parents, strict=True)]
        return (
            rows
            + [Row(f"child {i + 1}", genes, self._origins[i]) for i, genes in enumerate(self.children)]
            + self._textbook
        )

    def _findings(self) -> list[str]:
        starts = [f"{name} from place {start + 1}" for start, name in self._parts.items()]
        notes = [f"The parts are {', '.join(starts)}."] if starts else []
        if self.cuts:
            places = " and ".join(map(str, self.cuts))
            notes.append(f"Cuts after places {places}." if self.cuts[1:] else f"Cut after place {places}.")
        if self.mapping:
            notes.append(f"The segments give the mapping {self._mapping_text()}.")
        if self._textbook:
            notes.append(
                "DEAP swaps the pairs one after the other, which moves a gene that is in both segments "
                "twice. The textbook's PMX, cx_pmx, keeps the segments whole."
            )
        if all(child in self.parents for child in self.children):
            notes.append("Nothing new came of it this time. Try another seed.")
        if self._draws:
            more = f", and {len(self._draws) - 8} more" if len(self._draws) > 8 else ""
            notes.append(f"It drew (counting from 0): {', '.join(map(str, self._draws[:8]))}{more}.")
        else:
            notes.append("No draw from the random module was seen.")
        return notes

    def _lines(self) -> list[str]:
        size = max(map(len, self.parents + self.children))
        rows = [("place", [str(place + 1) for place in range(size)])]
        for row in self._rows():
            rows.append((row.name, row.genes))
            if row.origins:
                rows.append(("  from", list(map(_mark, row.origins))))
        lines, count = [], max(1, _WIDTH // (2 + max(len(cell) for _, cells in rows for cell in cells)))
        for start in range(0, size, count):
            lines += [*aligned([name, *self._piece(cells, start, count)] for name, cells in rows), ""]
        keys = {
            _mark(each._replace(place=None)): meaning(each) for row in self._rows() for each in row.origins
        }
        return lines + aligned(sorted(keys.items(), key=lambda each: each[1]), left=(0, 1))

    def _piece(self, cells: list[str], start: int, count: int) -> list[str]:
        piece = []
        for place, cell in enumerate(cells[start : start + count], start):
            piece += ["||"] * (place > 0 and place in self._parts) + ["|"] * (place in self.cuts) + [cell]
        return piece


def _acting_on(part: Alphabet, subject: Subject, whole: Alphabet) -> Subject | None:
    """Return the operator that varies a part, if it is known, and without that part's own bounds."""
    if part is whole:
        return subject
    bound = subject.arguments(whole.genome).get(part.part) if subject.listed else None
    if bound is None:
        return None
    arguments = {name: each for name, each in bound.keywords.items() if name not in ("low", "up")}
    return find_subject(bound.func, subject.kind, arguments)


def _mark(origin: Origin) -> str:
    letter = "" if origin.parent is None else "AB"[origin.parent]
    marks = {
        "copied": letter,
        "ordered": letter.lower(),
        "mapped": f"~{letter}",
        "same": f"={letter}",
        "kept": ".",
    }
    if origin.how == "moved":
        return "n" if origin.place is None else str(origin.place + 1)
    return marks.get(origin.how, "*")
