"""What ingest hands on: one checked table of subjects, and an account of every row that was read."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Factor:
    """A column of labels. `codes` index `levels`, whose first is the reference; -1 is a missing value."""

    levels: tuple[str, ...]
    codes: NDArray[np.int64]

    def counts(self) -> dict[str, int]:
        """How many rows have each level."""
        _missing, *counts = np.bincount(self.codes + 1, minlength=len(self.levels) + 1).tolist()
        return dict(zip(self.levels, counts, strict=True))


# Marks a field that traces a subject to the source. No result depends on it, so an analysis is not handed it.
TRACING = {"tracing": True}


@dataclass(frozen=True, kw_only=True)
class Subjects:
    """One row per subject, in an order that does not depend on the order of the file's rows.

    Each kind of endpoint adds its outcome. Without a `group` column there is one arm, labelled "".
    """

    arm: Factor
    strata: Factor | None = None
    covariates: dict[str, Factor | NDArray[np.float64]] = field(default_factory=dict)  # a missing number is NaN
    subgroups: dict[str, Factor] = field(default_factory=dict)
    # For a subgroup's column that is one of several under `strata`: the strata that the others form.
    other_strata: dict[str, Factor] = field(default_factory=dict)
    reasons: Factor | None = None  # such as `event=VALUE` or `censored=VALUE`; none is missing
    # As they were read: making a string of each takes longer than reading the file.
    ids: Iterable[str] | None = field(default=None, metadata=TRACING)
    lines: NDArray[np.int64] | None = field(default=None, repr=False, metadata=TRACING)  # in the data file
    derivation: Callable[[], bytes] | None = field(default=None, repr=False, metadata=TRACING)  # the derived rows

    # By the role of each file: each subject's first and last date in it before any cut-off, in days from 1970, or NaN.
    dates: dict[str, tuple[NDArray[np.float64], NDArray[np.float64]]] = field(
        default_factory=dict, repr=False, metadata=TRACING
    )

    DERIVED_AS: ClassVar[str] = "adtte"  # the ADaM data set that the derived rows resemble, for their file's name

    def information(self) -> NDArray[np.int64] | NDArray[np.bool_]:
        """What each subject adds to the count by which looks are planned."""
        return np.ones(len(self.arm.codes), dtype=bool)


@dataclass(frozen=True)
class DescribedSubjects:
    """The subjects of a table of characteristics. A missing number is NaN."""

    arm: Factor
    columns: dict[str, Factor | NDArray[np.float64]]


class Fault(StrEnum):
    """Why a row is invalid. The value is the wording of the report."""

    DUPLICATE = "The subject appears more than once"
    MISSING_ID = "The subject identifier is missing"
    NOT_JOINED = "The subject has no single row in the joined file"
    MISSING_TIME = "The time is missing"
    UNREADABLE_TIME = "The time is not a number or a date"
    PARTIAL_DATE = "A date is partial, known only to its month or year"
    NEGATIVE_TIME = "The time is negative"
    END_BEFORE_START = "The end comes before the start"
    ENTRY_NOT_BEFORE_EXIT = "Entry is at or after exit"
    MISSING_STATUS = "The status is missing"
    UNREADABLE_STATUS = "The status is not recognised"
    MISSING_RESPONSE = "The response is missing"
    UNREADABLE_RESPONSE = "The response is not recognised"
    EVENT_WITHOUT_END = "The event has no right end"
    UNREADABLE_COUNT = "The count is not a whole number of subjects"
    MISSING_ARM = "The arm is missing"
    UNREADABLE_COVARIATE = "A numeric covariate is not a number"
    UNDATED_VISIT = "An assessment has no whole date"
    UNLISTED_RESULT = "The result of an assessment is in none of the lists"
    EVENT_AT_BASELINE = "An assessment shows the event on or before the origin"
    VISIT_AFTER_DEATH = "An assessment is dated after death"
    TWO_RESULTS = "The subject has different results on one day"
    UNKNOWN_SUBJECT = "The subject of an assessment is not in the subject file"
    ROWS_OVERLAP = "The subject has rows that overlap"
    ROWS_DISAGREE = "The subject's rows disagree"
    ROW_AFTER_TERMINAL = "The subject has a row after a terminal event"
    EVENT_BEFORE_START = "An event comes before the start of follow-up"
    EVENT_AFTER_FOLLOW_UP = "An event comes after the end of follow-up"
    EVENTS_AT_ONE_TIME = "The subject has two events at one time"
    EVENT_OF_UNKNOWN_SUBJECT = "The subject of an event is not in the subject file"


@dataclass(frozen=True)
class Exclusion:
    """Rows left out, by their line in the file. A row is listed under its first fault."""

    fault: Fault
    lines: tuple[int, ...]

    @property
    def is_invalid(self) -> bool:
        """A subject without a response is left out by the plan's `if_missing`, and not by `on_invalid`."""
        return self.fault != Fault.MISSING_RESPONSE


@dataclass(frozen=True)
class Reading:
    """How a file was read. What does not apply to its format, or to the columns used, is None."""

    name: str  # as the study file gives it
    sha256: str
    format: str  # a proper name that needs no translation: "CSV", "XLSX", "SAS XPORT", ...
    rows: int
    empty_rows: int = 0
    header_line: int | None = None
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None  # these three as the study-file keys spell them
    decimal_mark: str | None = None
    date_order: str | None = None
    units_line: int | None = None  # a row of units under the header is not among the `rows`
    years_from: int | None = None
    serial_dates: str | None = None
    partial_dates: str | None = None
    completed_dates: dict[str, int] = field(default_factory=dict)  # how many were partial, by the name of their column
    confirmed_dates: tuple[str, ...] = ()
    first_date: str | None = None
    last_date: str | None = None  # both of a valid subject in the columns used, before any cut-off, as YYYY-MM-DD


@dataclass(frozen=True)
class Counted:
    """Under `count`, the rows behind the analysed subjects, and the subjects behind the rows that were left out."""

    rows: int
    zero_rows: int
    excluded_subjects: int  # as far as their counts could be read
    subjects_after_cutoff: int


@dataclass(frozen=True)
class VisitRows:
    """Every row of a file of assessments. The numbers down to `used` add up to the rows read."""

    not_selected: int
    of_unknown_subjects: int
    of_other_subjects: int  # not selected, excluded, or starting after the cut-off
    after_cutoff: int
    ignored: int
    baseline: int
    surplus: int  # after the event or the censoring, or a repeat of the same day's
    used: int
    unknown_subjects: int = 0
    invalid: tuple[Exclusion, ...] = ()  # the rows for which subjects were excluded, under each of their faults


@dataclass(frozen=True)
class Account:
    """Every row of the data file: read = not selected + excluded + after the cut-off + analysed.

    Under `count`, `analysed` is in subjects, and the rows of `counted` take its place in that sum.
    """

    data: Reading
    analysed: int
    other_files: dict[str, Reading] = field(default_factory=dict)  # by their role
    not_selected: int = 0
    excluded: tuple[Exclusion, ...] = ()
    after_cutoff: int = 0
    further_rows: int = 0  # of analysed subjects who have several, beyond the one that `analysed` counts
    censored_at_cutoff: int = 0  # among those analysed
    censored_at_own_cutoff: int = 0  # likewise, by `censor_at`
    event_values: tuple[str, ...] = ()  # the status values met, by how they were read
    censored_values: tuple[str, ...] = ()
    competing_values: tuple[str, ...] = ()
    counted: Counted | None = None
    visit_rows: VisitRows | None = None
    latest_date: str | None = None  # the last end date of a valid row, before any cut-off, as YYYY-MM-DD
    columns: tuple[str, ...] = ()  # of all the files read
    variable_labels: dict[str, str] = field(default_factory=dict)  # by the study file's name for the column
    level_orders: dict[str, list[str]] = field(default_factory=dict)  # likewise, where the file has ADaM's codes

    def readings(self) -> dict[str, Reading]:
        """By the role of the file."""
        return {"data": self.data} | self.other_files

    @property
    def invalid_rows(self) -> int:
        return sum(len(exclusion.lines) for exclusion in self.excluded if exclusion.is_invalid)

    @property
    def rows_without_a_response(self) -> int:
        return sum(len(exclusion.lines) for exclusion in self.excluded if not exclusion.is_invalid)

    @property
    def joined(self) -> Reading | None:
        return self.other_files.get("join")

    @property
    def visits(self) -> Reading | None:
        return self.other_files.get("visits")

    def with_readings(self, readings: Mapping[str, Reading]) -> Self:
        files = self.readings() | dict(readings)
        return replace(self, data=files.pop("data"), other_files=files)
