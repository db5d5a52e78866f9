"""A response that a column gives."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from survlib.endpoints.response.keys import Response, ResponseColumn
from survlib.endpoints.response.subjects import Responses
from survlib.endpoints.time_to_event.reading.status import doubtful
from survlib.errors import InputError
from survlib.ingest.cells.labels import gist, natural_key, read_labels, resolve, rows_with
from survlib.ingest.cells.status_words import NO, YES
from survlib.ingest.cohort.analysis_set import problems_of, settle_analysis_set
from survlib.ingest.cohort.factors import held_by
from survlib.ingest.cohort.groupings import ordered_subjects, read_groupings
from survlib.ingest.findings import Findings
from survlib.ingest.formats.grid import Column, Mask, bare, listing
from survlib.ingest.formats.limits import MOST_LEVELS
from survlib.ingest.rows.selection import open_files, select
from survlib.ingest.subjects import Account, Factor, Fault


@dataclass(frozen=True)
class _Answers:
    """The labels met, and those of them that mean yes and no."""

    factor: Factor
    yes: list[str]
    no: list[str]

    @property
    def responded(self) -> Mask:
        return rows_with(self.factor, self.yes)

    @property
    def missing(self) -> Mask:
        return self.factor.codes < 0

    def outcomes(self) -> dict[str, Mask]:
        return {"responders": self.responded, "non-responders": rows_with(self.factor, self.no)}


def spelling(letter_case: str | None) -> Callable[[str], str]:
    """What labels are compared by. Letter case is ignored unless the study distinguishes it, as for a status."""
    return str if letter_case == "distinguish" else gist if letter_case else str.casefold


def _by_the_lists(column: Column, factor: Factor, given: ResponseColumn, letter_case: str | None) -> _Answers:
    """Without `others`, whatever is not among `values` is no response, unless it is much like one of them."""
    spelt = spelling(letter_case)
    values, others = ({spelt(label) for label in resolve(column, each or ())} for each in (given.values, given.others))
    yes = [label for label in factor.levels if spelt(label) in values]
    no = [label for label in factor.levels if label not in yes and (spelt(label) in others or not given.others)]
    if both := [label for label in yes if spelt(label) in others]:
        raise InputError(
            f"{column.place}: `response` has {listing(both)} under both `values` and `others`, in two spellings. "
            "Keep one, or set `letter_case: distinguish`."
        )
    if not given.others and (near := doubtful(no, resolve(column, given.values or ()))):
        raise InputError(
            f"{column.place}: {listing(near)} may or may not belong with `values` ({listing(given.values or ())}): "
            f"{column.examples(rows_with(factor, near))}. Correct the cells or `values`, or list every value that is "
            "no response under `others`."
        )
    return _Answers(factor, yes, no)


def _by_the_usual_words(column: Column, factor: Factor) -> _Answers:
    """NE is no in Czech, but without ANO beside it, it is more likely to mean not evaluable."""
    codes = {label: code for code, label in column.whole.value_labels.items()}
    words = {label: bare(label) if bare(label) in YES | NO else codes.get(label) for label in factor.levels}
    noes = NO if "ano" in words.values() else NO - {"ne"}
    yes, no = ([label for label, word in words.items() if word in meaning] for meaning in (YES, noes))
    return _Answers(factor, yes, no)


def _read_answers(column: Column, given: ResponseColumn, letter_case: str | None, findings: Findings) -> _Answers:
    factor = read_labels(column, (*(given.values or ()), *(given.others or ())))
    if not 0 < len(factor.levels) <= MOST_LEVELS:
        raise InputError(
            f"{column.place}: has {len(factor.levels):,} different values, and a response has from 1 to {MOST_LEVELS}. "
            "Check that `response` names the right column."
        )
    answers = _by_the_lists(column, factor, given, letter_case) if given.values else _by_the_usual_words(column, factor)
    findings.fault(Fault.UNREADABLE_RESPONSE, ~rows_with(factor, answers.yes + answers.no) & ~answers.missing, column)
    if given.if_missing == "exclude":
        findings.leave_out(Fault.MISSING_RESPONSE, answers.missing)
    elif given.if_missing is None and answers.missing.any():
        raise InputError(
            f"{column.place}: the response is missing: {column.examples(answers.missing)}. Fill it in, or say what "
            "the plan does with such a subject: under `response`, give `if_missing: non_responder` or `exclude`."
        )
    return answers


def read_column(settings: Response, given: ResponseColumn, folder: Path, name: str) -> tuple[Responses, Account]:
    origins = open_files(settings, folder)
    with problems_of(f"analyses.{name}"):
        selection = select(settings, origins)
        column, findings = selection.columns.get(given.column), selection.findings
        answers = findings.attempt(_read_answers, column, given, settings.letter_case, findings) if column else None
        groupings = read_groupings(settings, selection)
        analysis_set = settle_analysis_set(settings, selection, answers.outcomes() if answers else None)
        assert answers is not None
        responded, missing = analysis_set.of(answers.responded), analysis_set.of(answers.missing)
        common, order = ordered_subjects(settings, selection, groupings, analysis_set, (responded, missing))

    imputed = missing[order] if given.if_missing == "non_responder" else None
    met = sorted(held_by(answers.factor, analysis_set.rows).levels, key=natural_key)
    account = replace(
        analysis_set.account,
        event_values=tuple(label for label in met if label in answers.yes),
        censored_values=tuple(label for label in met if label in answers.no),
    )
    return Responses(**common, responded=responded[order], missing=imputed), account
