"""Dates that a spreadsheet opened in the wrong order of day and month.

It makes a date of 03/04/2011, with the two swapped, and leaves 25/04/2011 as text. Afterwards no stored date has a day
over 12, where three in five should.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from survlib.errors import InputError
from survlib.ingest.formats.grid import Column, Mask, mask

_STORED = r"^[0-9]{4}-(?<month>[0-9]{2})-(?<day>[0-9]{2})"
_LATE_SHARE = 1 - 12 * 12 / 365.25  # of all days, those after the 12th of their month
_BEYOND_CHANCE = -3.0  # standard deviations


@dataclass(frozen=True)
class Mixture:
    """The rows of one column, by how their dates are written."""

    column: Column
    left_as_text: Mask  # with a number over 12, so that only one order can read them
    other_text: Mask
    swappable: Mask  # stored dates that would be other dates if swapped
    late: Mask  # stored dates with a day over 12, which no swap can give


def stored_days(text: pl.Series) -> tuple[Mask, Mask]:
    """Which cells are swappable stored dates, and which are late ones."""
    parts = text.str.extract_groups(_STORED).struct.unnest().cast(pl.Int32)
    return mask((parts["day"] <= 12) & (parts["day"] != parts["month"])), mask(parts["day"] > 12)


def refuse_swapped(mixtures: Sequence[Mixture]) -> None:
    """Each column is judged alone, and then all together."""
    for group in (*([each] for each in mixtures), mixtures):
        if _looks_swapped(group):
            stored = next(each for each in group if each.swappable.any())
            text = next(each for each in group if each.left_as_text.any())
            raise InputError(
                f"{stored.column.place}: a spreadsheet seems to have swapped day and month where it could, as in "
                f"{stored.column.examples(stored.swappable)}, and left the other dates as text, as in column "
                f"{text.column.name!r}, {text.column.examples(text.left_as_text)}. Read the file that it was made "
                "from, or import that again with the right order of day and month. If every date is right, write "
                "them all in one way."
            )


def _looks_swapped(group: Sequence[Mixture]) -> bool:
    left_as_text = sum(int(each.left_as_text.sum()) for each in group)
    other_text = sum(int(each.other_text.sum()) for each in group)
    swappable = sum(int(each.swappable.sum()) for each in group)
    late = sum(int(each.late.sum()) for each in group)
    if not (left_as_text and swappable):
        return False
    if group[0].column.origin.table.sheet and not late and not other_text:
        return True
    # Some cells may have been typed again since, or the sheet exported as text.
    stored = swappable + late
    shortfall = (late - _LATE_SHARE * stored) / math.sqrt(stored * _LATE_SHARE * (1 - _LATE_SHARE))
    return shortfall < _BEYOND_CHANCE and 4 * late < stored and 4 * other_text < left_as_text
