"""Options as a user can paste them. Each repeats what the option already holds, since it replaces that."""

import re
from collections.abc import Iterable, Mapping, Sequence

from .cells import looks_numeric
from .columns import Column, rate_unit, split_words
from .grid import Grid

PLACEHOLDER = "HEADING"


def plain_name(name: str) -> str:
    """A name without the characters that an option or a shell would act on. Matching ignores them."""
    return " ".join(re.sub(r'[,:="$`!%\\\x00-\x1f]', " ", name).split()) or name


def list_option(option: str, names: Iterable[str]) -> str:
    """An option that takes a list, such as ignore="Status,Colour"."""
    return f'{option}="{",".join(dict.fromkeys(map(plain_name, names)))}"'


def pairs_option(option: str, pairs: Mapping[str, str]) -> str:
    """An option that takes our names with the user's, such as tables="downtime:repairs"."""
    return (
        f'{option}="{",".join(f"{plain_name(ours)}:{plain_name(theirs)}" for ours, theirs in pairs.items())}"'
    )


def columns_option(named: Sequence[tuple[Grid, str, str]]) -> str:
    """The option `columns` for these grids, our names and their headings."""
    source = named[0][0].source
    pairs = {
        f"{grid.name}.{ours}" if len(source.grids) > 1 else ours: heading for grid, ours, heading in named
    }
    return pairs_option("columns", source.options.headings | pairs)


def likely_headings(missing: Sequence[Column], free: Mapping[str, Sequence[str]]) -> list[str]:
    """For each missing column the free heading that it most likely has, or the placeholder.

    A heading is likely if it alone has one of the column's words. Failing that, names and numbers are
    paired with the remaining headings in their order, if there are just as many of them.
    """
    found: dict[Column, str] = {}
    free = {heading: cells for heading, cells in free.items() if not rate_unit(heading)}
    for column in missing:
        for words in ({column.name}, {word for word in column.synonyms if " " not in word}):
            fitting = [
                heading
                for heading in free
                if heading not in found.values()
                and any({word, word.removesuffix("s")} & words for word in split_words(heading))
            ]
            if len(fitting) == 1:
                found.setdefault(column, fitting[0])
    for are_names in (True, False, None):
        columns = [each for each in missing if each not in found and are_names in (each.label, None)]
        headings = [
            heading
            for heading, cells in free.items()
            if heading not in found.values() and are_names in (not any(map(looks_numeric, cells[:50])), None)
        ]
        if len(columns) == len(headings):
            found.update(zip(columns, headings, strict=True))
    return [found.get(column, PLACEHOLDER) for column in missing]
