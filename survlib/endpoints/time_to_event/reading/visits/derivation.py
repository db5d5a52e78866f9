"""The derived rows under ADTTE's names, with the lines that decided each, for a second programmer to check."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from survlib.endpoints.time_to_event.keys.visits import VisitRules
from survlib.endpoints.time_to_event.reading.visits import rules as decided
from survlib.endpoints.time_to_event.reading.visits.records import Assessments, Milestones
from survlib.endpoints.time_to_event.reading.visits.rules import Decisions, intervals
from survlib.endpoints.time_to_event.subjects import VISIT_REASONS
from survlib.ingest.formats.grid import Column, Floats, Index, Mask
from survlib.keys.fields import shown_path
from survlib.spreadsheet import write_csv

_DESCRIPTIONS = {
    decided.VISIT: "Event seen at an assessment",
    decided.DEATH: "Death",
    decided.THERAPY: "New therapy",
    decided.NO_BASELINE: "No baseline assessment",
    decided.BEFORE_THERAPY: "New therapy before any event",
    decided.GAP: "Event after too long a gap",
    decided.LAST_VISIT: "No event",
    decided.NO_VISIT: "No event and no assessment after baseline",
    decided.OWN_CUTOFF: "No event up to the subject's own cut-off",
}
_ORIGIN, _CLEAR = -1, -2  # what a date can come from, beside VISIT, DEATH and THERAPY


@dataclass(frozen=True)
class Derivation:
    """Everything is by selected row of the subject file, as `dates` are: its columns, by their keys under `visits`."""

    rules: VisitRules
    ids: pl.Series
    dates: dict[str, Column]
    visit_dates: Column
    visits: Assessments
    milestones: Milestones
    decisions: Decisions

    def as_csv(self, name: str, rows: Index | None) -> bytes:
        """Of these rows, in the order of their identifiers. It holds no arm."""
        table = pl.DataFrame(self._columns(name))
        table = (table if rows is None else table[rows]).sort("USUBJID")
        return write_csv([table.columns, *table.cast(pl.String).fill_null("").iter_rows()])

    def _columns(self, name: str) -> dict[str, object]:
        decisions, rules = self.decisions, self.rules
        event, reason, seen_clear = decisions.event, decisions.reason, decisions.last_clear >= 0
        censored_at = np.where(seen_clear, "Last clear assessment", "Origin")
        clear = self._sources(np.full(reason.size, _CLEAR), seen_clear)
        # What made a censoring of it: the therapy, or the event that came too late.
        by_therapy, overruled = reason == decided.BEFORE_THERAPY, np.isin(reason, (decided.BEFORE_THERAPY, decided.GAP))
        cause = self._sources(np.where(by_therapy, decided.THERAPY, decisions.candidate), overruled)
        cause_day = np.where(by_therapy, self.milestones.therapy, decisions.candidate_day)
        source = self._sources(np.where(event, reason, np.where(seen_clear, _CLEAR, _ORIGIN)), np.ones_like(event))
        columns: dict[str, object] = {
            "USUBJID": self.ids,
            "PARAMCD": name,
            "STARTDT": self._dates(np.zeros(reason.size)),
            "ADT": self._dates(decisions.day),
            "AVAL": _whole(decisions.day + rules.count_first_day),
            "AVALU": "DAYS",
            "CNSR": (~event).astype(np.int8),
            "EVNTDESC": np.array([_DESCRIPTIONS[code] for code in range(len(VISIT_REASONS))])[reason],
            "CNSDTDSC": np.where(event, "", censored_at),
            "REASON": np.array([term.partition("=")[2] for term in VISIT_REASONS])[reason],
        }
        if rules.form == "interval":
            left, right = intervals(decisions, self.visits, rules)
            columns |= {"LEFT": _whole(left), "RIGHT": _whole(right)}
        if rules.schedule:
            assessment = np.where(
                event, np.where(reason == decided.VISIT, decisions.first_event, -1), decisions.last_clear
            )
            columns["VISITDT"] = self._dates(self.visits.days_at(assessment, np.nan))
        return columns | {
            **dict(zip(("SRCDOM", "SRCVAR", "SRCLINE"), source, strict=True)),
            "CLEARDT": self._dates(self.visits.days_at(decisions.last_clear, np.nan)),
            "CLEARLN": clear[2],
            "CAUSEDT": self._dates(np.where(overruled, cause_day, np.nan)),
            **dict(zip(("CAUSEDOM", "CAUSEVAR", "CAUSELN"), cause, strict=True)),
        }

    def _dates(self, days: Floats) -> pl.Series:
        return _whole(self.milestones.origin + days).cast(pl.Date)

    def _sources(self, what: Index, wanted: Mask) -> tuple[pl.Series, pl.Series, pl.Series]:
        """The file, the column and the line of each subject's date of this kind."""
        files, names = np.full(what.size, "", dtype=object), np.full(what.size, "", dtype=object)
        lines = np.full(what.size, np.nan)
        assessments = {decided.VISIT: self.decisions.first_event, _CLEAR: self.decisions.last_clear}
        keys = {_ORIGIN: "origin", decided.DEATH: "death", decided.THERAPY: "new_therapy"}
        for kind in np.unique(what[wanted]).tolist():
            rows = wanted & (what == kind)
            column = self.visit_dates if kind in assessments else self.dates[keys[kind]]
            files[rows], names[rows] = shown_path(column.origin.file.data), column.name
            lines[rows] = column.lines[self.visits.row[assessments[kind][rows]] if kind in assessments else rows]
        return pl.Series(files.tolist()), pl.Series(names.tolist()), _whole(lines)


def _whole(numbers: Floats) -> pl.Series:
    """Null where there is no finite number."""
    return pl.Series(numbers).cast(pl.Int64, strict=False)
