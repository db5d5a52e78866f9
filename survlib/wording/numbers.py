"""Numbers as a reader sees them. This is the only place where they are rounded."""

import math

from babel.lists import format_list

from survlib.wording.language import _, current

MOST_DECIMALS = 12


def fixed(number: float, decimals: int) -> str:
    """Halves round away from zero, as in SAS, including those that binary fractions miss by a hair."""
    if abs(number) >= 1e12:
        return _scientific(number, 3)
    language = current()
    units = math.floor(abs(number) * 10**decimals * (1 + 1e-14) + 0.5)
    whole, fraction = divmod(units, 10**decimals)
    text = f"{whole:,}".replace(",", language.thousands_mark) if whole >= 10_000 else str(whole)
    if decimals:
        text += f"{language.decimal_mark}{fraction:0{decimals}}"
    return f"-{text}" if number < 0 and units else text


def _scientific(number: float, digits: int) -> str:
    return f"{number:.{digits - 1}E}".replace(".", current().decimal_mark)


def whole(number: float) -> str:
    return fixed(number, 0)


def significant(number: float, digits: int = 4) -> str:
    """For quantities, such as rates, whose size depends on the unit of time."""
    if number == 0:
        return "0"
    magnitude = math.floor(math.log10(abs(number)))
    return fixed(number, max(0, digits - 1 - magnitude)) if -7 < magnitude < 9 else _scientific(number, digits)


def plain(number: float, digits: int = 6) -> str:
    """A time or a setting as one would write it, without trailing zeros."""
    if number == math.inf:
        return "∞"
    text, mark = significant(number, digits), current().decimal_mark
    return text.rstrip("0").removesuffix(mark) if mark in text and "E" not in text else text


def p_value(p: float, decimals: int = 4) -> str:
    floor = 10.0**-decimals
    return f"<{fixed(floor, decimals)}" if p < floor else fixed(p, decimals)


def beside(number: float, *thresholds: float, decimals: int = 4) -> int:
    """The decimals, at least these, with which a number can be told from each threshold that it does not equal."""
    others = [threshold for threshold in thresholds if threshold != number]
    while decimals < MOST_DECIMALS and any(fixed(number, decimals) == fixed(other, decimals) for other in others):
        decimals += 1
    return decimals


def _p_decimals(p: float, *thresholds: float) -> int:
    """A p-value below the last decimal reads "<0.0001", which says nothing about a threshold smaller still."""
    decimals = beside(p, *thresholds)
    while decimals < MOST_DECIMALS and any(0 < max(p, threshold) < 10.0**-decimals for threshold in thresholds):
        decimals = beside(p, *thresholds, decimals=decimals + 1)
    return decimals


def p_beside(p: float, *thresholds: float) -> str:
    return p_value(p, _p_decimals(p, *thresholds))


def threshold_beside(threshold: float, p: float | None = None) -> str:
    """Three significant digits, or as many decimals as its p-value needs; no trailing zeros."""
    if threshold <= 0:
        return "0"
    magnitude = math.floor(math.log10(threshold))
    decimals = 0 if p is None else _p_decimals(p, threshold)
    return plain(threshold, max(3, decimals + magnitude + 1))


def p_statement(p: float, *thresholds: float) -> str:
    text = p_beside(p, *thresholds)
    return f"p\u00a0<\u00a0{text[1:]}" if text.startswith("<") else f"p\u00a0=\u00a0{text}"


def percentage(share: float) -> str:
    """A level, such as 95%."""
    return _("{number}%", number=plain(100 * share))


def separator() -> str:
    """What stands between two numbers: never a comma where that is the decimal mark."""
    language = current()
    return ", " if language.decimal_mark == "." else "\u202f; " if language.code == "fr" else "; "


def listed(parts: list[str]) -> str:
    """As in "1, 2 and 3"."""
    code = current().code
    return format_list(parts, locale="en_GB" if code == "en" else code)


def alpha_text(alpha: float) -> str:
    return plain(alpha, 4)
