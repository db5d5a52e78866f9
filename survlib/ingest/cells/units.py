"""The unit of a column of times, where the file itself states one."""

from dataclasses import replace

from survlib.errors import InputError
from survlib.ingest.cells.merged import refuse_merged_times
from survlib.ingest.cells.numbers import Numbers, read_numbers
from survlib.ingest.formats.grid import Cells, Column
from survlib.ingest.formats.units_row import time_unit
from survlib.keys.cohort import DAYS_IN


def stated_unit(cells: Cells) -> str | None:
    """The unit of time in which `read_numbers` gives this column, if the file tells."""
    return "days" if cells.duration else time_unit(cells.unit_note or "")


def read_in_unit(column: Column, unit: str | None) -> Numbers:
    """Times in the study's `unit`. A stored duration is converted to it; a row of units must agree with it."""
    refuse_merged_times([column])
    numbers = read_numbers(column)
    stated = stated_unit(column.whole)
    if unit is None or stated is None or stated == unit:
        return numbers
    if column.whole.duration:
        seconds = (numbers.values * 86_400).round(6)  # whole hours stay whole
        return replace(numbers, values=seconds / (DAYS_IN[unit] * 86_400))
    remedy = f"Set `unit: {stated}`; to report in {unit}, use `show_in`" if stated in DAYS_IN else "Convert the times"
    raise InputError(
        f"{column.place}: the row of units on {column.origin.line_word} {column.origin.table.units_line} gives "
        f"{stated}, but `unit` says {unit}. {remedy}."
    )
