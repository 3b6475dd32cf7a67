"""Bytes to text."""

import codecs
import re

from .wording import quote

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    f"cp{page}" for page in (1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950)
]
# Western text in its own code page has neither long runs of accents nor symbols within words.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{3}|[a-zA-Z][£¥³¹¼¾¿¯ŒŸ\ufffd][a-zA-Z]|[£¥³¹¿¯][a-z]{2}|\ufffd|[ƒ„†‡ˆ‰][^\x00-\x7f]"
)


def decode(content: bytes, place: str, encoding: str | None) -> tuple[str, list[str]]:
    """The text of a file with \\n for its line ends, and a note if its code page had to be inferred."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    known = marked or encoding or _unicode_form(content, place)
    chosen = str(known or _code_page(content))
    try:
        text = content.decode(chosen)
    except LookupError:
        raise ValueError(f"encoding={quote(chosen)} is unknown. Try utf-8, utf-16 or cp1252.") from None
    except UnicodeError:
        raise ValueError(
            f"{place}: this is not {chosen} text, or it is cut short. Save it as UTF-8, or set encoding."
        ) from None
    if "\0" in text:
        raise ValueError(f"{place}: this is not a text file or an xlsx workbook. Save it as CSV or xlsx.")
    notes = [] if known else [f"read as {chosen} (set encoding if names look wrong)"]
    return re.sub("\r+\n?", "\n", text).rstrip("\x1a"), notes


def _unicode_form(content: bytes, place: str) -> str | None:
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if 10 * abs(even - odd) > len(content[:2000]):
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError as error:
        text = content.decode(errors="replace")
        if len(re.findall(r"[^\x00-\x7f]", text)) > 3 * text.count("\ufffd"):
            line = content.count(b"\n", 0, error.start) + 1
            raise ValueError(
                f"{place}, line {line}: a character here is not UTF-8, as the others are. "
                "Type it again, or set encoding."
            ) from None
        return None
    return "utf-8"


def _code_page(content: bytes) -> str:
    # Detectors are unreliable on a few accented words, so the commonest code page is tried first.
    if not _NOT_WESTERN.search(content.decode("cp1252", errors="replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = dict.fromkeys(cell for cell in re.split(rb"[,;\t\r\n]", content[:200_000]) if not cell.isascii())
    best = from_bytes(b" ".join(words) or content, cp_isolation=_CODE_PAGES).best()
    page = best.encoding if best else "cp1252"
    # Two Cyrillic letters also make one Chinese or Korean character, but those do not fall into cased words.
    cyrillic = re.findall(r"[^\x00-\x7f]+", b" ".join(words).decode("cp1251", errors="replace"))
    is_russian = all(re.fullmatch(r"[\u0410-\u042f]?[\u0430-\u044f]+", word) for word in cyrillic)
    return "cp1251" if is_russian and page.startswith("cp9") else page
