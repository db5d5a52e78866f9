"""A response that the file holds for each subject: a best overall response, or a yes or a no."""

import re

import numpy as np

from survlib.ingest.cells.status_words import NO, YES
from survlib.ingest.drafting.adam import AdamFile
from survlib.ingest.drafting.proposal import Choice, DataToDraft, Key, Proposal, Value, counted
from survlib.ingest.drafting.rows import Rows
from survlib.ingest.formats.grid import bare

RESPONDING = ("CR", "PR")
NOT_PROGRESSING = (*RESPONDING, "SD", "NON-CR/NON-PD", "NED")
NOT_EVALUABLE = ("NE", "ND", "MISSING")
_CATEGORIES = (*NOT_PROGRESSING, "PD", *NOT_EVALUABLE)
_BEST = re.compile(r"bor\b|best|meilleur|nejlepsi")
_GOOD = re.compile(r"rsp\b|resp|\bc?cbr?\b|\borr\b|\bdcr\b|benefit|disease control|reponse|odpoved")


def called(file: AdamFile, rows: Rows) -> str:
    """A parameter's code and description, in lower case."""
    return bare(" ".join([*file.values("PARAMCD", rows), *file.values("PARAM", rows)]))


def holds_categories(file: AdamFile, rows: Rows) -> bool:
    values = [value.upper() for value in file.values("AVALC", rows)]
    return 2 * sum(value in _CATEGORIES for value in values) > len(values)


def _holds_answers(file: AdamFile, rows: Rows) -> bool:
    values = set(map(bare, file.values("AVALC", rows)))
    return bool(values) and values <= YES | NO


def is_subjects_response(file: AdamFile, rows: Rows, only_parameter: bool) -> bool:
    one_each = only_parameter and not file.recur(rows)
    if holds_categories(file, rows):
        return bool(_BEST.search(called(file, rows))) or (one_each and "ADT" not in file.own)
    return _holds_answers(file, rows) and bool(_GOOD.search(called(file, rows)) or one_each)


def propose_from_parameter(data: DataToDraft, file: AdamFile, parameter: Rows, proposal: Proposal) -> Proposal:
    column, held = file.own["AVALC"], file.values("AVALC", parameter)
    categorical = holds_categories(file, parameter)
    if categorical:  # those that no subject has yet are listed too, for later updates
        values = list(RESPONDING)
        others = [each for each in _CATEGORIES[2:] if each in ("SD", "PD", "NE") or each in map(str.upper, held)]
    else:
        values = [each for each in held if bare(each) in YES] or ["Y"]
        others = [each for each in held if bare(each) in NO] or ["N"]
    responders = column.rows(*(each for each in held if each.upper() in map(str.upper, values)))

    proposal.entries += data.reading
    rows = file.settle_subjects(proposal, parameter, responders)
    response: dict[str, Value] = {"column": column.name, "values": values, "others": others}
    _settle_missing(proposal, response, int(np.count_nonzero(rows.kept & (column.labels.codes < 0))))
    _settle_benefit(proposal, evident=categorical or bool(_GOOD.search(called(file, parameter))))
    file.settle_arms(proposal, rows, responders)
    _ask_about_absent_subjects(data, file, rows, proposal)
    return proposal


def _settle_missing(proposal: Proposal, response: dict[str, Value], missing: int) -> None:
    if not missing:
        proposal.add("response", response)
        return
    rules = {"non_responder": "they count as not responding", "exclude": "they are left out"}
    choices = [Choice(text, [Key("response", response | {"if_missing": rule})]) for rule, text in rules.items()]
    proposal.ask("response", f"{response['column']} is empty for {counted(missing, 'subject')}. What of them?", choices)


def _settle_benefit(proposal: Proposal, evident: bool) -> None:
    good = Choice("good, as a cure is", [Key("benefit", "more_events", "responding is good")])
    if evident:
        proposal.take(good)
    else:
        proposal.ask("benefit", "Is a yes good or bad?", [good, Choice("bad", [Key("benefit", "fewer_events")])])


def _ask_about_absent_subjects(data: DataToDraft, file: AdamFile, rows: Rows, proposal: Proposal) -> None:
    """A subject of the population who has no row would be missing from the denominator, and raise the rate."""
    if data.subject_level is None or file.identifier is None or file.unmatched:
        return
    everyone = AdamFile.read(data.subject_level, None)
    population = everyone.all_rows
    for name, level in rows.where.items():
        if name.upper() in everyone.own:
            population = population.having(everyone.own[name.upper()], level)
    if absent := set(everyone.values("USUBJID", population)) - set(file.values("USUBJID", rows)):
        text = (
            f"{data.subject_level.file.data} has {counted(len(absent), 'subject')} with no row for {proposal.name}, "
            "who would be missing from the denominator. If they belong in it, add their rows to the data."
        )
        proposal.ask("subjects", text, [Choice("they do not belong in this analysis")])
