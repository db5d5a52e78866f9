"""Everything that is wrong with one analysis's data, gathered so that it can be told at once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import ParamSpec, TypeVar

import numpy as np

from survlib.errors import InputError
from survlib.ingest.cells.dates import Dates
from survlib.ingest.formats.characters.spelling import label_text
from survlib.ingest.formats.grid import Column, Index, Mask
from survlib.ingest.subjects import Exclusion, Fault

P = ParamSpec("P")
T = TypeVar("T")

OR_EXCLUDE = "; or set `on_invalid: exclude`."
_REMEDIES = {
    Fault.DUPLICATE: "Keep one row per subject; `where` can select an endpoint",
    Fault.MISSING_ID: "Fill it in",
    Fault.NOT_JOINED: "Give the joined file exactly one row for each subject",
    Fault.MISSING_TIME: "Fill it in",
    Fault.UNREADABLE_TIME: "Correct it",
    Fault.NEGATIVE_TIME: "Correct it",
    Fault.END_BEFORE_START: "Correct it, and check that the two columns are not swapped",
    Fault.ENTRY_NOT_BEFORE_EXIT: "Correct it: a subject must be at risk for some time",
    Fault.MISSING_STATUS: "Fill it in",
    Fault.UNREADABLE_STATUS: "Correct it, or say what the values mean with `values` and `others`",
    Fault.UNREADABLE_RESPONSE: "Correct it, or list it under `values` or `others` of `response`",
    Fault.EVENT_WITHOUT_END: "Give the time at which the event was first seen, or correct the status",
    Fault.UNREADABLE_COUNT: "Give 0, 1, 2 and so on: a count is not a weight",
    Fault.MISSING_ARM: "Fill it in",
    Fault.UNREADABLE_COVARIATE: "Correct it, or list it under `missing`",
}


def partial_date_remedy(column: Column) -> str:
    return (
        f"Complete it, or say which day it takes, beside `data: {column.origin.file.data}`: `partial_dates: first`, "
        "`partial_dates: middle` or `partial_dates: last`"
    )


def date_remedy(column: Column, rows: Mask) -> str:
    """For the cells of these rows, which are not dates."""
    numbers = label_text(column.values.filter(rows).head(100)).str.contains(r"^[0-9]{2}[ ,.]?[0-9]{3}([.,][0-9]+)?$")
    if numbers.fill_null(False).all() and not column.origin.file.serial_dates:
        return (
            f"Give the cells a date format, or say whose days these numbers count, beside "
            f"`data: {column.origin.file.data}`: `serial_dates: excel` or `serial_dates: sas`"
        )
    return "Write a whole date that exists, such as 2011-02-17, or give the cells a date format"


class Findings:
    """Problems always stop the run. Faults belong to rows, which `on_invalid: exclude` may leave out."""

    def __init__(self, lines: Index) -> None:
        self.lines = lines
        self.problems: list[str] = []
        self.subjects: Index | None = None  # where a subject has several rows, a code for each row's
        self._faults: list[tuple[Fault, Mask, str]] = []
        self._left_out: list[tuple[Fault, Mask]] = []
        self._unjoined = np.zeros(lines.size, dtype=bool)

    def attempt(self, step: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T | None:
        """The result of `step`; or None, with its problems noted."""
        try:
            return step(*args, **kwargs)
        except InputError as error:
            self.problems.extend(error.problems)
            return None

    def fault(self, fault: Fault, rows: Mask, column: Column, *beside: Column, remedy: str | None = None) -> None:
        rows = rows & ~self._unjoined  # their cells from the joined file are empty for that reason alone
        if not rows.any():
            return
        if fault in (Fault.MISSING_ID, Fault.NOT_JOINED):
            self._unjoined |= rows
        place = column.place + "".join(f" and {other.name!r}" for other in beside)
        message = f"{place}: {fault[0].lower()}{fault[1:]}: {column.examples(rows, *beside)}. "
        self.note(fault, rows, message + (remedy or _REMEDIES[fault]))

    def unreadable_dates(self, dates: Dates, column: Column, rows: Mask | None = None) -> None:
        """The faults of the cells that are no whole dates, among the `rows` that need them."""
        unreadable = dates.unreadable if rows is None else dates.unreadable & rows
        if unreadable.any():
            others = unreadable & ~dates.partial
            self.fault(Fault.PARTIAL_DATE, unreadable & dates.partial, column, remedy=partial_date_remedy(column))
            self.fault(Fault.UNREADABLE_TIME, others, column, remedy=date_remedy(column, others))

    def note(self, fault: Fault, rows: Mask, message: str) -> None:
        """A fault of these rows, with a message that says where it lies and ends in the remedy."""
        if self.subjects is not None:  # a subject is analysed whole, or not at all
            rows = np.isin(self.subjects, self.subjects[rows])
        self._faults.append((fault, rows, message))

    def leave_out(self, fault: Fault, rows: Mask) -> None:
        """Rows that a key of the study file excludes for this fault, whatever `on_invalid` says."""
        self._left_out.append((fault, rows))

    def settle(
        self, on_invalid: str, outcomes: Mapping[str, Mask] | None = None, counts: Index | None = None
    ) -> tuple[Mask, tuple[Exclusion, ...]]:
        """The valid rows and the account of the others, unless something stops the run.

        `outcomes` are the rows known to be events and known not to be, each under its name in a message.
        """
        valid = np.ones(self.lines.size, dtype=bool)
        exclusions = []
        for fault in Fault:
            found = [rows for kind, rows, _ in self._faults if kind is fault]
            found += [rows for kind, rows in self._left_out if kind is fault]
            if found and (first := valid & np.logical_or.reduce(found)).any():
                exclusions.append(Exclusion(fault, tuple(self.lines[first].tolist())))
                valid &= ~first
        problems = list(self.problems)
        if not valid.any():
            problems += [f"{message}. No valid row is left." for _, _, message in self._faults]
        elif self._faults:
            losses = losses_by_outcome(valid, outcomes or {}, counts)
            if on_invalid == "stop":
                harmful = next((loss for loss in losses if loss.is_most), None)
                ending = f". {harmful}" if harmful else OR_EXCLUDE
                # A death's date is the likeliest to be partial, so leaving such rows out is never suggested.
                problems += [
                    message + ("." if fault is Fault.PARTIAL_DATE else ending) for fault, _, message in self._faults
                ]
            elif wiped := wiped_out(losses):
                problems += [f"{message}. {wiped}" for _, _, message in self._faults]
        if problems:
            raise InputError(*dict.fromkeys(problems))
        return valid, tuple(exclusions)


_FEWEST_FOR_A_PATTERN = 5


@dataclass(frozen=True)
class Loss:
    """Of the subjects with one outcome, how many are invalid. The `unknown` have no readable outcome at all."""

    outcome: str
    kept: int
    lost: int
    unknown: int

    @property
    def at_worst(self) -> int:
        return self.lost + self.unknown

    @property
    def is_most(self) -> bool:
        return self.at_worst > self.kept

    def __str__(self) -> str:
        verb = "could" if self.unknown else "would"
        return (
            f"Leaving the invalid rows out {verb} drop {self.at_worst:,} of the {self.at_worst + self.kept:,} "
            f"{self.outcome}, and bias every estimate."
        )


def losses_by_outcome(valid: Mask, outcomes: Mapping[str, Mask], counts: Index | None) -> list[Loss]:
    def subjects(rows: Mask) -> int:
        return int(np.count_nonzero(rows) if counts is None else counts[rows].sum())

    if not outcomes:
        return []
    unknown = subjects(~valid & ~np.logical_or.reduce(list(outcomes.values())))
    return [Loss(name, subjects(rows & valid), subjects(rows & ~valid), unknown) for name, rows in outcomes.items()]


def wiped_out(losses: list[Loss]) -> Loss | None:
    """An outcome that all but vanishes while another stays. That is the file's layout misread, not a few slips."""
    kept = sum(loss.kept for loss in losses)
    for loss in losses:
        many = loss.at_worst >= max(_FEWEST_FOR_A_PATTERN, kept / 10) and loss.at_worst >= 4 * loss.kept
        if many and any(other.kept > other.lost for other in losses if other is not loss):
            return loss
    return None
