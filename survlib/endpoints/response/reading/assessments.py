"""A best overall response, from the assessments that an endpoint from visits has read and checked."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from survlib.endpoints.response.keys import BestResponse, Response, has_onset
from survlib.endpoints.response.reading.column import spelling
from survlib.endpoints.response.reading.derived_rows import as_csv
from survlib.endpoints.response.reading.recist import NONE, BestResponses, Criteria, Timepoints, best_responses
from survlib.endpoints.response.subjects import CATEGORIES, CR, PD, Courses, Responses, common_fields
from survlib.endpoints.time_to_event.keys.reading import Source
from survlib.endpoints.time_to_event.reading.table import read_in_full
from survlib.endpoints.time_to_event.reading.visits.derivation import Derivation
from survlib.endpoints.time_to_event.reading.visits.from_visits import Derived
from survlib.endpoints.time_to_event.reading.visits.records import Kind
from survlib.endpoints.time_to_event.subjects import VISIT_REASONS
from survlib.errors import InputError
from survlib.ingest.cells.labels import read_labels, resolve
from survlib.ingest.cohort.analysis_set import problems_of
from survlib.ingest.formats.grid import Column, Index, Mask, quoted
from survlib.ingest.subjects import Account, Factor, VisitRows

_UNCODED = -1


def _codes(column: Column, rules: BestResponse, derivation: Derivation, letter_case: str | None) -> NDArray[np.int8]:
    """For each row of results, its place among the CATEGORIES."""
    spelt, listed = spelling(letter_case), derivation.rules.result
    given: dict[str, int] = {}
    for category, spellings in rules.codes.items():
        for label in resolve(column, spellings):
            if given.setdefault(spelt(label), CATEGORIES.index(category)) != CATEGORIES.index(category):
                raise InputError(
                    f"{column.place}: `best_response.codes` gives {quoted(label)} two meanings, in two spellings. "
                    "Keep one, or set `letter_case: distinguish`."
                )
    known = {spelt(label): code for code, label in enumerate(resolve(column, CATEGORIES))} | given
    factor = read_labels(column, [value for value in (*listed.event, *listed.clear, *listed.ignore) if value])
    labels = [*factor.levels, ""]  # the code of a missing value, -1, takes the last
    return np.array([known.get(spelt(label), _UNCODED) for label in labels], dtype=np.int8)[factor.codes]


def _timepoints(derived: Derived, analysed: Mask, rules: BestResponse, case: str | None) -> tuple[Timepoints, Index]:
    """The analysed subjects' assessments after the origin, one a day; and the row of each among the results."""
    visits, columns = derived.derivation.visits, derived.columns
    kept = (visits.day > 0) & analysed[visits.subject] & ~visits.repeats()
    chosen = slice(None) if kept.all() else np.flatnonzero(kept)
    rows = visits.row[chosen]
    code = _codes(columns.result, rules, derived.derivation, case)[rows]

    def examples(wrong: Mask) -> str:
        return columns.result.examples(columns.marked(rows[wrong]))

    if (uncoded := code == _UNCODED).any():
        raise InputError(
            f"{columns.result.place}: a result is none of {', '.join(CATEGORIES)}: {examples(uncoded)}. Say which it "
            'is under `best_response.codes`, as in `codes: {CR: [Complete response]}`, where "" is an empty cell.'
        )
    if (at_odds := (code == PD) != (visits.kind[chosen] == Kind.EVENT.value)).any():
        raise InputError(
            f"{columns.result.place}: the results that are PD must be those that are the event of {rules.of!r}, and "
            f"these are only one of the two: {examples(at_odds)}. Correct `best_response.codes` or `visits.result`."
        )
    return Timepoints(visits.subject[chosen], visits.day[chosen], code), rows


def _courses(derivation: Derivation, visits: Timepoints, best: BestResponses, onset: Index, rows: Index) -> Courses:
    """Of these selected rows, in their order."""
    first_day, decisions = derivation.rules.count_first_day, derivation.decisions
    times = np.append(visits.day + first_day, np.nan)  # NONE takes the last
    return Courses(
        why=best.why[rows],
        worse_after_cr=best.worse_after_cr[rows],
        onset=times[onset[rows]],
        complete=times[np.where(best.category == CR, best.deciding, NONE)[rows]],
        end=decisions.day[rows] + first_day,
        ending=Factor(VISIT_REASONS, decisions.reason[rows]),
        count_first_day=first_day,
        origin=derivation.milestones.origin[rows],
    )


def _recounted(rows: VisitRows, derivation: Derivation, analysed: Mask, used: int) -> VisitRows:
    """Here an assessment that is not evaluable counts too, so only one without a date is ignored."""
    days = derivation.visits.day[analysed[derivation.visits.subject]]
    baseline = int(np.count_nonzero(days <= 0))
    undated = rows.ignored + rows.baseline + rows.surplus + rows.used - days.size
    return replace(rows, ignored=undated, baseline=baseline, surplus=days.size - baseline - used, used=used)


def read_best_response(settings: Response, rules: BestResponse, folder: Path, name: str) -> tuple[Responses, Account]:
    source = settings.named[rules.of]
    assert isinstance(source, Source)
    times, account, derived, rows = read_in_full(source, folder, rules.of)
    assert derived is not None and account.visit_rows is not None
    derivation = derived.derivation
    analysed = np.zeros(derivation.milestones.origin.size, dtype=bool)
    analysed[rows] = True
    with problems_of(f"analyses.{name}"):
        visits, result_rows = _timepoints(derived, analysed, rules, settings.letter_case)

    criteria = Criteria(rules.confirm_after, rules.stable_after, rules.between.not_evaluable, rules.between.stable)
    best = best_responses(visits, derivation.milestones.therapy, derivation.decisions.no_baseline, criteria)
    responded = np.isin(CATEGORIES, rules.responders)[best.category]
    first = best.first_response if "PR" in rules.responders else best.deciding
    courses = _courses(derivation, visits, best, np.where(responded & has_onset(rules), first, NONE), rows)

    common = common_fields(times)
    common["derivation"] = partial(as_csv, name, derivation, visits, result_rows, best, responded, rows)
    visit_rows = _recounted(account.visit_rows, derivation, analysed, int(best.assessments.sum()))
    return Responses(**common, responded=responded[rows], courses=courses), replace(account, visit_rows=visit_rows)
