"""From an analysis's keys to its checked table of subjects."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np

from survlib.ingest.building.cohort.factors import combine, held_by, read_covariate, read_factor, with_levels
from survlib.ingest.building.cohort.ordering import canonical_order, in_order
from survlib.ingest.building.cohort.roster import Roster, problems_of, settle_roster
from survlib.ingest.building.outcomes.from_visits import account_for, derive
from survlib.ingest.building.outcomes.outcome import Outcome, read_outcome
from survlib.ingest.building.outcomes.reasons import reason_terms
from survlib.ingest.building.rows.selection import Selection, open_files, select
from survlib.ingest.formats.grid import Floats, Index, Mask
from survlib.ingest.subjects import Account, Factor, Subjects
from survlib.study.keys.source import Source


@dataclass
class _Groupings:
    """The other columns of the selected rows. One is absent if a problem is going to stop the run."""

    strata: dict[str, Factor] = field(default_factory=dict)
    covariates: dict[str, Factor | Floats] = field(default_factory=dict)
    subgroups: dict[str, Factor] = field(default_factory=dict)
    reasons: Factor | None = None


def ingest(source: Source, folder: Path, name: str) -> tuple[Subjects, Account]:
    """Read the subjects of the analysis `name`, whose paths are relative to `folder`.

    Raises InputError with every problem found. Those of a whole file do not name the analysis, so that they can be
    told once for all the analyses that share it.
    """
    origins = open_files(source, folder)
    with problems_of(f"analyses.{name}"):
        selection = select(source, origins)
        derived = derive(source, source.visits, selection) if source.visits else None
        outcome = derived.outcome if derived else None if source.visits else read_outcome(source, selection)
        groupings = _read_groupings(source, selection)
        roster = settle_roster(source, selection, *((outcome.kinds(), outcome.late) if outcome else ()))
        assert outcome is not None
        subjects, order = _subjects(source, selection, outcome, groupings, roster)
    account = _account(outcome, roster)
    if derived:
        attendance, visit_rows = account_for(derived, roster, order)
        subjects = replace(
            subjects, visits=attendance, derivation=partial(derived.derivation.as_csv, name, roster.rows)
        )
        account = replace(account, visit_rows=visit_rows)
    return subjects, account


def _read_groupings(source: Source, selection: Selection) -> _Groupings:
    columns, findings, case = selection.columns, selection.findings, source.letter_case
    groupings = _Groupings()
    for key, factors in (("strata", groupings.strata), ("subgroups", groupings.subgroups)):
        for name in getattr(source, key):
            if name in columns and (factor := findings.attempt(read_factor, columns[name], key, case)):
                factors[name] = factor
    for covariate in source.covariates:
        if covariate.column in columns:
            read = findings.attempt(read_covariate, columns[covariate.column], covariate, case, findings)
            if read is not None:
                groupings.covariates[covariate.column] = read
    if source.reasons in columns:
        groupings.reasons = findings.attempt(read_factor, columns[source.reasons], "reasons", case)
    return groupings


def _subjects(
    source: Source, selection: Selection, outcome: Outcome, groupings: _Groupings, roster: Roster
) -> tuple[Subjects, Index]:
    """The table, and the place in the roster of each of its rows."""

    def levelled(name: str, factor: Factor, reference: str | None = None) -> Factor:
        return with_levels(factor, roster.rows, selection.columns[name], reference)

    left, right = roster.of(outcome.left), roster.of(outcome.right)
    entry = None if outcome.entry is None else roster.of(outcome.entry)
    competing = None if outcome.competing is None else roster.of(outcome.competing)
    ids = selection.ids if roster.rows is None or selection.ids is None else selection.ids.gather(roster.rows)
    strata = [levelled(name, factor) for name, factor in groupings.strata.items()]
    stratum = combine(strata, source.data) if strata else None
    references = {covariate.column: covariate.reference for covariate in source.covariates}
    covariates = {
        name: levelled(name, read, references[name]) if isinstance(read, Factor) else roster.of(read)
        for name, read in groupings.covariates.items()
    }
    subgroups = {name: levelled(name, factor) for name, factor in groupings.subgroups.items()}
    terms = reason_terms(groupings.reasons, outcome) if groupings.reasons else outcome.reasons
    reasons = held_by(terms, roster.rows) if terms else None

    # Without intervals, right is left or infinite, so one bit orders it.
    times = (left, right if source.interval_censored else right > left, entry)
    keys = (roster.arm, *times, stratum, *covariates.values(), *subgroups.values(), competing, reasons)
    order = canonical_order([key for key in keys if key is not None], ids)
    subjects = Subjects(
        left=left[order],
        right=right[order],
        arm=in_order(roster.arm, order),
        entry=None if entry is None else entry[order],
        ids=None if ids is None else ids.rechunk().gather(order),
        strata=stratum and in_order(stratum, order),
        covariates={name: in_order(values, order) for name, values in covariates.items()},
        subgroups={name: in_order(factor, order) for name, factor in subgroups.items()},
        competing=None if competing is None else competing[order],
        reasons=reasons and in_order(reasons, order),
        lines=roster.of(selection.findings.lines)[order],
    )
    return subjects, order


def _latest(days: Floats | None, valid: Mask) -> str | None:
    known = np.empty(0) if days is None else days[valid & ~np.isnan(days)]
    return str(np.datetime64(int(known.max()), "D")) if known.size else None


def _account(outcome: Outcome, roster: Roster) -> Account:
    account = replace(roster.account, censored_at_cutoff=int(np.count_nonzero(roster.of(outcome.cut))))
    account = replace(account, latest_date=_latest(outcome.last_dates, roster.valid))
    if (statuses := outcome.statuses) is None:
        return account
    met = statuses.factor.levels if roster.rows is None else held_by(statuses.factor, roster.rows).levels
    return replace(
        account,
        event_values=tuple(label for label in statuses.labels(True) if label in met),
        censored_values=tuple(label for label in statuses.labels(False) if label in met),
        competing_values=tuple(label for label in statuses.competing if label in met),
    )
