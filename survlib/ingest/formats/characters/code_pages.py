"""Which code pages a text may be in, when it is not Unicode and does not say.

The study file's names choose first. Failing that, both Windows pages stay possible, and so does any other in which
the file's words are spelt better. The doubt is kept, and stops the run only if a label in use depends on it.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence

import polars as pl

from survlib.ingest.formats.grid import Table, Wanted

WINDOWS_PAGES = ("windows-1252", "windows-1250")
EITHER_CODE_PAGE = "windows-1250/1252"
_LATIN_2 = "iso-8859-2"
_RARER_PAGES = ("iso-8859-15", "mac-roman", "mac-latin2", "cp850", "cp852")

_ALPHABETS = {
    "French": "àâæçéèêëîïôœùûüÿ",
    "Czech": "áčďéěíňóřšťúůýž",
    "Slovak": "áäčďéíĺľňóôŕšťúýž",
    "Polish": "ąćęłńóśźż",
    "Hungarian": "áéíóöőúüű",
    "Croatian": "čćđšž",
    "Romanian": "ăâîşţ",
    "German": "äöüßé",
    "Nordic": "åäöæøé",
    "Spanish": "áéíñóúü",
    "Portuguese": "áàâãçéêíóôõú",
    "Italian": "àèéìòù",
}
_WORD = r"[0-9A-Za-z]*[^\x00-\x7f][0-9A-Za-z[^\x00-\x7f]]*"
_SIGNS_ANYWHERE = "\xa0’–—°ºµ±×·€≤≥"
_SIGNS_BEFORE = "«“„‘£•¿§"
_SIGNS_AFTER = "»”“®™²³…‰"
_MOST_WORDS = 2_000  # that are judged by their spelling


def possible_pages(text: bytes, wanted: Wanted, presumed: str | None = None) -> tuple[str, ...]:
    """The code pages that remain possible, the likeliest first. `presumed` stands unless another reads better."""
    words = "\n".join(_accented_words([text.decode("latin-1")])).encode("latin-1")
    readings = _readings(words, (*WINDOWS_PAGES, _LATIN_2, *_RARER_PAGES))
    named = {page: _names_in(reading, wanted) for page, reading in readings.items()}
    oddities = {page: _oddities(readings[page]) for page in readings if named[page] == max(named.values())}
    if presumed in oddities and oddities[presumed] == min(oddities.values()):
        return (presumed,)
    usual = min((oddities[page] for page in WINDOWS_PAGES if page in oddities), default=None)

    def possible(page: str) -> bool:
        if page in WINDOWS_PAGES:
            return True
        if usual is None:
            # If no page spells the words well, the text may be in another script.
            return oddities[page] == 0 or min(oddities.values()) > 0
        if page == _LATIN_2:
            # Its š and ž are the ą and ľ of Windows-1250, which can make words as good.
            return oddities[page] < usual or (oddities[page] == usual and bool({*"šž"} & {*readings[page]}))
        return oddities[page] < usual

    pages: list[str] = []
    for page in filter(possible, oddities):
        if page in WINDOWS_PAGES or readings[page] not in (readings[other] for other in pages):
            pages.append(page)
    return tuple(sorted(pages, key=oddities.__getitem__))


def name_of(pages: Sequence[str]) -> str:
    return EITHER_CODE_PAGE if set(pages) == set(WINDOWS_PAGES) else "/".join(pages)


def in_each_page(text: str, pages: Sequence[str]) -> dict[str, str]:
    """What a text that was read in the first of these pages says in each."""
    written = text.encode(pages[0], "replace")
    return {page: written.decode(page, "replace") for page in pages}


def clear_favourite(table: Table) -> str | None:
    """The code page in doubt that alone spells every word of the table as some one language does."""
    if not table.code_pages:
        return None
    texts = [cells.name for cells in table.columns]
    for cells in table.columns:
        texts += cells.values.drop_nulls().unique().to_list() if cells.values.dtype == pl.String else []
    readings = in_each_page("\n".join(_accented_words(texts)), table.code_pages)
    faultless = [page for page, reading in readings.items() if not _oddities(reading)]
    return faultless[0] if len({readings[page] for page in faultless}) == 1 else None


def _accented_words(texts: Iterable[str]) -> list[str]:
    found = pl.Series(list(texts), dtype=pl.String).str.extract_all(_WORD)
    return found.explode().drop_nulls().unique().sort().to_list()


def _readings(words: bytes, pages: Sequence[str]) -> dict[str, str]:
    """The words in each page that has a printable character for every byte."""
    readings = {page: words.decode(page, "replace") for page in pages}
    return {page: text for page, text in readings.items() if not re.search("[\x80-\x9f\ufffd]", text)}


def _names_in(reading: str, wanted: Wanted) -> int:
    text = unicodedata.normalize("NFC", reading).casefold()
    names = (name.casefold() for name in wanted.columns | wanted.labels if not name.isascii())
    return sum(all(word in text for word in _accented_words([name])) for name in names)


def _oddities(reading: str) -> int:
    """How many different characters are out of place: in their word, or beside the others in any one alphabet."""
    words = reading.split("\n")[:_MOST_WORDS]
    odd = {character for word in words for character in _misplaced(word)}
    if "»" in reading and "«" not in reading:
        odd.add("»")
    letters = {each.lower() for word in words for each in word if _is_accented(each) and each not in odd}
    return len(odd) + min(len(letters - set(alphabet)) for alphabet in _ALPHABETS.values())


def _is_accented(character: str) -> bool:
    return not character.isascii() and character.isalpha() and character not in _SIGNS_ANYWHERE


def _misplaced(word: str) -> Iterable[str]:
    for before, character, after in zip(" " + word, word, word[1:] + " ", strict=False):
        if character.isascii():
            continue
        if character in _SIGNS_ANYWHERE:
            # The ą and ľ of ISO 8859-2.
            fits = not (character in "±µ" and before.islower() and after.islower())
        elif character.isalpha():
            # Mac Roman's é is the Ž of Windows, but few consonants follow a Ž.
            fits = not (character.isupper() and before.islower()) and not (character == "Ž" and after in "cgmnpqstv")
        else:
            opens = character in _SIGNS_BEFORE and not before.isalnum()
            closes = character in _SIGNS_AFTER and not after.isalpha() and (before != " " or character in "»…")
            fits = opens or closes
        if not fits:
            yield character
