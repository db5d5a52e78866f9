"""The subjects as a forecast sees them: on the calendar, and without their arms."""

from dataclasses import dataclass

from survlib.stats.sample import Bools, Floats


@dataclass(frozen=True)
class OnTheCalendar:
    """In days, and in order of entry."""

    days_ago: Floats  # from the date of entry to that of the forecast
    since_entry: Floats  # the same on the scale of `time`, which may count the first day
    time: Floats
    event: Bools
    ongoing: Bools
    without_status: int  # the censored whose cell under `ongoing` is empty, and who count as lost for that alone
    unmet_values: tuple[int, ...]  # the positions of the `ongoing` values that are in no row
