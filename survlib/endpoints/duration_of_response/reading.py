"""Each responder's duration of response, from the subjects of the best overall response."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import polars as pl
from numpy.typing import NDArray

from survlib.endpoints.duration_of_response.keys import DurationOfResponse
from survlib.endpoints.response.reading.derived_rows import by_subject, whole
from survlib.endpoints.response.subjects import Courses, Responses, common_fields
from survlib.errors import InputError
from survlib.ingest.overview import counted_as, grouping_lines, headed, row_lines
from survlib.ingest.subjects import Account, Subjects


@dataclass(frozen=True, kw_only=True)
class Durations(Subjects):
    """Every subject of the response, whether they respond or not, so that an arm without responders is still there."""

    courses: Courses

    @property
    def responded(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.courses.onset)

    @property
    def time(self) -> NDArray[np.float64]:
        """In days; NaN without a response. One who is censored before the response, as for a gap, is censored at it."""
        return np.maximum(self.courses.end - self.courses.onset, 0) + self.courses.count_first_day

    @property
    def event(self) -> NDArray[np.bool_]:
        ending = self.courses.ending
        return self.responded & np.char.startswith(ending.levels, "event=")[ending.codes]


def _as_csv(name: str, subjects: Durations) -> bytes:
    """The responders under ADTTE's names. It holds no arm."""
    courses = subjects.courses
    assert courses.origin is not None and subjects.ids is not None
    start = courses.origin + courses.onset - courses.count_first_day
    table = {
        "USUBJID": pl.Series(subjects.ids),
        "PARAMCD": name,
        "STARTDT": whole(start).cast(pl.Date),
        "ADT": whole(start + subjects.time - courses.count_first_day).cast(pl.Date),
        "AVAL": whole(subjects.time),
        "AVALU": "DAYS",
        "CNSR": (~subjects.event).astype(np.int8),
        "REASON": np.array([term.partition("=")[2] for term in courses.ending.levels])[courses.ending.codes],
        "ONSET": whole(courses.onset),
    }
    return by_subject(pl.DataFrame(table).filter(subjects.responded))


def durations(name: str, settings: DurationOfResponse, responses: Subjects) -> Durations:
    rules = settings.progression.visits
    assert rules is not None
    if rules.form == "interval" or rules.schedule:
        raise InputError(
            f"analyses.{name}.duration_of: {settings.duration_of!r} is derived from an endpoint with "
            f"`{'schedule' if rules.schedule else 'as: interval'}`, which does not date the end of a response as the "
            "assessments date its start. Derive it from an endpoint without that key."
        )
    assert isinstance(responses, Responses) and responses.courses is not None
    subjects = Durations(**common_fields(responses), courses=responses.courses)
    return replace(subjects, derivation=partial(_as_csv, name, subjects))


def describe(name: str, settings: DurationOfResponse, subjects: Durations, account: Account) -> list[str]:
    lines = [*row_lines(settings, account), f"Duration of the responses of {settings.duration_of}"]
    for code, arm in enumerate(subjects.arm.levels):
        rows = subjects.arm.codes == code
        responders, events = (int(each[rows].sum()) for each in (subjects.responded, subjects.event))
        outcomes = f"{counted_as(responders, 'responder')}, {counted_as(events, 'event')}"
        lines.append(f"{f'Arm {arm}' if settings.group else 'All'}: {outcomes}, {responders - events:,} censored")
    return headed(name, account, lines + grouping_lines(subjects))
