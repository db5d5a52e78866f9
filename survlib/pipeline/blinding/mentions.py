"""Find an arm's name or a subject's identifier in a text, whatever its letter case, accents and separators."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache

WITHHELD = "(withheld)"
# An arm may be called by one of these, which also have everyday uses.
COMMON_WORDS = {"active", "control", "drug", "experimental", "new", "none", "standard", "test", "treated", "treatment"}
_STOCK_PHRASES = (
    r"(?:disease|local|tumou?r|glyca?emic|quality)[\W_]+control",
    r"(?:rank|exact|wald|score|primary|ratio|s)[\W_]+test",
    r"(?:to|of|on|study)[\W_]+(?:treatment|drug)",
    r"treatment[\W_]+(?:failure|discontinuation|emergent|related|free)",
    r"standard[\W_]+(?:deviation|error)",
    r"new[\W_]+(?:anti\w*|therap\w*|lesions?)",
)
WORDS_AND_NUMBERS = r"[^\W\d_]+|\d+"
_LONGEST_CODE = 8  # words and numbers
_LOWER_TO_UPPER = r"(?<=[a-z])(?=[A-Z])"
_HYPHEN = "[-_‐-―]"


def _unaccented(letter: str) -> str:
    return unicodedata.normalize("NFD", letter)[0].lower()


@cache
def _accented() -> dict[str, str]:
    """Each Latin letter's forms, by the letter without its accent."""
    forms: dict[str, str] = defaultdict(str)
    for letter in filter(str.islower, map(chr, range(0xC0, 0x180))):
        forms[_unaccented(letter)] += letter
    return dict(forms)


def _however_written(word: str) -> str:
    plain = map(_unaccented, word)
    between = "" if word.isdecimal() else _HYPHEN + "?"
    return "(?i:" + between.join(f"[{letter}{_accented().get(letter, '')}]" for letter in plain) + ")"


def _pattern(name: str, in_any_case: bool) -> str:
    parts = re.findall(WORDS_AND_NUMBERS, re.sub(_LOWER_TO_UPPER, " ", unicodedata.normalize("NFC", name)))
    if name.casefold() in COMMON_WORDS and not in_any_case:
        words = f"(?:{name}|{name.upper()})"
    else:
        words = r"[\W_]*".join(map(_however_written, parts))
    starts = r"(?<!\d)" if parts[0].isdecimal() else rf"(?:(?<![^\W\d_])|{_LOWER_TO_UPPER})"
    ends = r"(?!\d)" if parts[-1].isdecimal() else rf"(?:(?![^\W\d_])|{_LOWER_TO_UPPER})"
    return starts + words + ends


def _can_be_told_from_other_words(name: str) -> bool:
    letters_and_digits = re.sub(r"[\W_]", "", name)
    wordlike = len(letters_and_digits) > 2 or re.fullmatch(r"[^\W\d_]\W\w", name)
    return bool(wordlike) and not letters_and_digits.isdecimal() and name.casefold() not in ("yes", "true", "false")


def mentions(names: Iterable[str], in_any_case: bool = False) -> re.Pattern[str]:
    """Finds these arms' names in a text. One such as A or 2 cannot be told from other words, and is not looked for.

    A name that is a common word is found as it is spelt, or in capitals, unless `in_any_case`.
    """
    longest_first = sorted(set(filter(_can_be_told_from_other_words, names)), key=lambda name: (-len(name), name))
    return re.compile("|".join(_pattern(name, in_any_case) for name in longest_first) or "(?!)")


def without_arms(text: str, names: Collection[str]) -> str:
    """A title or a file's name, less these names in any letter case. "Disease control rate" names no arm."""
    phrases = [found.span() for found in re.finditer(rf"(?i)(?<![^\W_])(?:{'|'.join(_STOCK_PHRASES)})", text)]

    def withheld(found: re.Match[str]) -> str:
        in_a_phrase = any(start <= found.start() and found.end() <= end for start, end in phrases)
        return found[0] if in_a_phrase and found[0] in COMMON_WORDS and found[0] not in names else WITHHELD

    return mentions(names, in_any_case=True).sub(withheld, text)


def _may_be_an_identifier(text: str, parts: list[str]) -> bool:
    """A shorter code or number, such as P53 or 2024, could be one by chance, and so could "week 12" or "a 100"."""
    numbers = [part for part in parts if part.isdecimal()]
    if not numbers or re.search(r"[^\w\s/.‐-―-]", text):
        return False
    if re.search(r"\s", text) and (max(map(len, numbers)) < 3 or min(map(len, parts)) < 2):
        return False
    return len(text) >= (7 if re.fullmatch(r"[\d.\s]+", text) else 4)


def _codes(text: str) -> Iterator[tuple[str, int, int]]:
    """Each stretch that may be an identifier, in the standard form `sim-0007`, with its start and its end."""
    found = list(re.finditer(WORDS_AND_NUMBERS, text))
    for first in range(len(found)):
        for last in range(min(first + _LONGEST_CODE, len(found)) - 1, first - 1, -1):
            start, end = found[first].start(), found[last].end()
            parts = [part[0].lower() for part in found[first : last + 1]]
            if _may_be_an_identifier(text[start:end], parts):
                yield "-".join(parts), start, end


def possible_identifiers(texts: Iterable[str]) -> set[str]:
    """In their standard form."""
    return {code for text in texts for code, _start, _end in _codes(text)}


def without_subjects(text: str, identifiers: Collection[str]) -> str:
    """The text less these identifiers, which are in their standard form."""
    kept, position = [], 0
    for code, start, end in _codes(text):
        if code in identifiers and start >= position:
            kept += [text[position:start], WITHHELD]
            position = end
    return "".join(kept) + text[position:]
