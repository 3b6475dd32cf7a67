"""The words of a benchmark file one after the other, with errors that name their line."""

from bisect import bisect_right
from itertools import accumulate, chain
from typing import Self

from ....toolboxes.text.cells import readings
from ..cells import check_range, is_whole
from ..grid import Grid
from ..limits import MAX_CELLS, check_shop_size
from ..wording import quote


class Numbers:
    """A position in the words of a grid. Numbers are returned as text, as the cells of a table are."""

    def __init__(self, grid: Grid) -> None:
        rows = [" ".join(row).split() for row in grid.rows]
        self.grid, self.position = grid, 0
        self._words = list(chain.from_iterable(rows))
        self._row_ends = list(accumulate(map(len, rows)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, raised: object, *_: object) -> None:
        """Refuse words that are left over."""
        if raised is None and self.position < len(self._words):
            raise self.error(f"the instance is complete before {quote(self.word('word'))}.")

    def word(self, noun: str) -> str:
        """The next word, which an error calls `noun`."""
        if self.position == len(self._words):
            raise self.error(f"the file ends where a {noun} should follow.")
        self.position += 1
        return self._words[self.position - 1]

    def whole(self, noun: str, least: int = 1, most: int = MAX_CELLS) -> int:
        """The next word as a count or an index."""
        if not is_whole(word := self.word(noun)) or not least <= int(word) <= most:
            raise self.error(f"{quote(word)} is not a valid {noun} from {least} to {most:,}.")
        return int(word)

    def time(self) -> str:
        """The next word, which must be a number from 0."""
        if (word := self.word("time")).isdecimal() and len(word) < 12:
            return word
        if "." not in (values := readings(word)):
            raise self.error(f"{quote(word)} is not a time.")
        try:
            check_range(values["."], word, negative=False)
        except ValueError as error:
            raise self.error(str(error)) from None
        return word

    def times(self, count: int) -> list[str]:
        """The next `count` times."""
        return [self.time() for _ in range(count)]

    def size(self) -> tuple[int, int]:
        """The next two words as the numbers of jobs and machines."""
        jobs, machines = self.whole("number of jobs"), self.whole("number of machines")
        check_shop_size(self.grid.place, jobs, machines, 0)
        return jobs, machines

    def rest_of_line(self) -> int:
        """How many words are left in the line of the next word."""
        row = bisect_right(self._row_ends, self.position)
        return self._row_ends[row] - self.position if row < len(self._row_ends) else 0

    def accept(self, caption: str) -> bool:
        """Move past these words if they come next, and say whether they did."""
        words = caption.split()
        is_next = self._words[self.position : self.position + len(words)] == words
        self.position += len(words) * is_next
        return is_next

    def expect(self, caption: str) -> None:
        """Move past these words, which must come next."""
        if not self.accept(caption):
            raise self.error(f"{quote(self.word(quote(caption)))} stands where {quote(caption)} should.")

    def skip_to(self, caption: str) -> None:
        """Move past the next occurrence of these words."""
        while not self.accept(caption):
            self.word(quote(caption))

    def error(self, message: str) -> ValueError:
        """An error at the line of the word that was read last."""
        way_out = f"Check that the file is whole, and has the layout {self.grid.options.layout}."
        return self.grid.error(
            bisect_right(self._row_ends, max(self.position - 1, 0)), f"{message} {way_out}"
        )
