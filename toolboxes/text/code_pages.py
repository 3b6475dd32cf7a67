"""Bytes to text, for the readers of tables and of fronts alike."""

import codecs
import locale
import os
import re

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = "cp1252"
# By Latin code page: the languages written in it, each with its letters beyond ASCII.
_LANGUAGES = {
    _WESTERN: "de:äöüßé fr:àâçéèêëîïôùûüœ es:áéíóúñü pt:áàâãçéêíóôõú it:àèéìòù ca:àçèéíïòóúü nl:éèëïöü "
    "sv:åäöé fi:äöåšž da:æøåé nb:æøåé is:áðéíóúýþæö et:äöõüšž",
    "cp1250": "cs:áčďéěíňóřšťúůýž sk:áäčďéíĺľňóôŕšťúýž pl:ąćęłńóśźż hu:áéíóöőúüű ro:ăâîşţ hr:čćđšž sl:čšž",
    "cp1254": "tr:âçğıîöşûü",
    "cp1257": "lt:ąčęėįšųūž lv:āčēģīķļņšūž et:äöõüšž",
}
# What another code page's letters become stands where it never would: Czech ě as ì, Turkish ş as þ or ţ.
_MISPLACED = re.compile(
    r"[ìòù][a-z]|\wþ|\bð|õ\b|[aeiouáé][a-z]*õ(?!e)|ã(?![oes]|\b)|[aeo]è|œ(?![ui])|ţ[b-df-hj-np-tv-z]"
    r"|[^\W\d][£¥³¹¼¾¿¯ºª¡¢¦©«¬®±¶»][^\W\d]|[£¥³¹¼¾¿¯][a-z]{2}|[a-z]{2}[¹¾¿¥£]"
    r"|(?<![a-z])[^\x00-\x7f\xa0]{3,}(?![a-z])|[^\x00-\x7f\xa0]{5}"
)
# The detector takes a hint as the country of a web address.
_COUNTRIES = {"cs": "cz", "sl": "si", "et": "ee", "uk": "ua", "be": "by", "el": "gr", "he": "il", "ar": "sa"}
_COUNTRIES |= {"fa": "ir", "ja": "jp", "ko": "kr", "zh": "cn", "vi": "vn"}
_ON_WINDOWS = {"cp1250": "cz", "cp1251": "ru", "cp1253": "gr", "cp1254": "tr", "cp1255": "il", "cp1256": "sa"}
_ON_WINDOWS |= {"cp1257": "lt", "cp874": "th", "cp932": "jp", "cp936": "cn", "cp949": "kr", "cp950": "tw"}
_PAGES = {"shift_jis": "cp932", "euc-kr": "cp949", "big5": "cp950"}
_PAGES |= dict.fromkeys(("gbk", "gb18030", "euc-jp"), "cp936")  # short Chinese text passes for EUC-JP
_FEW = 24  # bytes beyond ASCII, below which the locale tells more about the script than they do


def decode(
    content: bytes, place: str, encoding: str | None = None, *, way_out: str = "set encoding"
) -> tuple[str, list[str]]:
    """Return a file's text with \\n for its line ends, and a note if its code page had to be guessed."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    known = marked or encoding or _unicode_form(content, place, way_out)
    chosen = str(known or _code_page(content))
    try:
        text = content.decode(chosen)
    except LookupError:
        raise ValueError(f"encoding={chosen[:60]!r} is unknown. Try utf-8, utf-16 or cp1252.") from None
    except UnicodeError:
        fault = f"not {chosen} text, or it is cut short" if known else "not a text file in a known code page"
        raise ValueError(f"{place}: this is {fault}. Check it, or {way_out}.") from None
    if "\0" in text:
        raise ValueError(f"{place}: this is not a text file. Save it as CSV.")
    text = re.sub("\r+\n|\r", "\n", text).rstrip("\x1a")
    return text, [] if known else [f'read as {chosen} (if "{_sample(text)}" looks wrong, {way_out})']


def _sample(text: str) -> str:
    """The label that depends most on the code page."""
    labels = re.findall(r'[^,;|"\t\n]{1,30}', text[:200_000])
    label = max(labels, key=lambda label: sum(not c.isascii() for c in set(label)), default="")
    return "".join(filter(str.isprintable, label)).strip()


def _unicode_form(content: bytes, place: str, way_out: str) -> str | None:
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
                f"Type it again, or {way_out}."
            ) from None
        return None
    return "utf-8"


def _code_page(content: bytes) -> str:
    """The first of these that spells a language: the user's own, the commonest, the detector's, any Latin."""
    cells = dict.fromkeys(cell for cell in re.split(rb"[,;\t\r\n]", content) if not cell.isascii())
    sample, country = b" ".join(list(cells)[:5000]) + b" ", _country()
    guess = _detect(sample, None)
    own = [
        page for page, languages in _LANGUAGES.items() if country in [*map(_country_of, languages.split())]
    ]
    if country and not own and (guess in _LANGUAGES or sum(byte > 127 for byte in sample) < _FEW):
        own = [_detect(sample, country)]
    own += [guess] * (guess == "cp1254")  # it differs from the Western page only in Icelandic letters
    pages = [*own, _WESTERN, guess, *_LANGUAGES, "cp1251"]
    return next((page for page in pages if _spells(sample, page, mixed=page == guess == _WESTERN)), guess)


def _detect(sample: bytes, country: str | None) -> str:
    from chardetng_py import detect  # type: ignore[import-untyped]

    name: str = detect(sample, tld=country.encode() if country else None).lower()
    if name == "euc-kr" and not country and _is_odd_korean(sample.decode("cp949", "replace")):
        return "cp936"
    return _PAGES.get(name, name.replace("windows-", "cp"))


def _is_odd_korean(text: str) -> bool:
    """Common Chinese characters are Korean syllables too, but many end as Korean nouns seldom do."""
    endings = [(ord(syllable) - ord("가")) % 28 for syllable in set(re.findall("[가-힣]", text))]
    usual = (0, 1, 4, 8, 16, 17, 21)  # a vowel, k, n, l, m, p, ng
    return 4 * sum(ending not in usual for ending in endings) > len(endings)


def _country() -> str | None:
    """The country of the user's locale, unless that is a Western one, which is tried first anyway."""
    setting = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "")
    if not (match := re.match(r"([a-z]{2})(?:_(TW|HK)|_|\.|$)", setting)):
        return _ON_WINDOWS.get(locale.getencoding())
    if match[1] == "en" or f"{match[1]}:" in _LANGUAGES[_WESTERN]:
        return None
    return "tw" if match[2] else _country_of(match[1])


def _country_of(language: str) -> str:
    return _COUNTRIES.get(language[:2], language[:2])


def _spells(sample: bytes, page: str, *, mixed: bool) -> bool:
    """Whether the letters are those of one language (or of several, if `mixed`), or of another script."""
    try:
        text = sample.decode(page)
    except (UnicodeError, LookupError):
        return False
    if page not in _LANGUAGES:
        mixes_scripts = re.search(r"[a-z][^\W\x00-\xff]|[^\W\x00-\xff][a-z]", text)
        return not mixes_scripts and not page.startswith("iso-8859")
    text = re.sub(r"Ø(?![^\W\d])|µ|[ºª](?![a-z])", "", text.replace("İ", "ı")).lower()  # signs, not letters
    letters = {letter for letter in text if letter.isalpha() and not letter.isascii()}
    alphabets = [_LANGUAGES[page]] if mixed else _LANGUAGES[page].split()
    return not _MISPLACED.search(text) and any(letters <= set(alphabet) for alphabet in alphabets)
