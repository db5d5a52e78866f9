"""A best overall response from dated assessments, with the progression-free survival whose rules it shares."""

import re

from survlib.endpoints.response.drafting.from_parameters import NOT_EVALUABLE, NOT_PROGRESSING, called, holds_categories
from survlib.ingest.drafting.adam import AdamFile
from survlib.ingest.drafting.proposal import Asker, Choice, DataToDraft, Key, Proposal, Question, Value, counted
from survlib.ingest.drafting.rows import Rows

_OVERALL = re.compile(r"\bovr|overall|global|celkov")
_ORIGINS = ("RANDDT", "TRTSDT", "TR01SDT")
_NEW_THERAPY = re.compile(r"NACT\w*DT|NCTXSDT|NEWTHDT")
_RECIST = ("CR", "PR", "SD", "NON-CR/NON-PD")


def is_overall_assessment(file: AdamFile, rows: Rows, only_parameter: bool) -> bool:
    overall = only_parameter or bool(_OVERALL.search(called(file, rows)))
    return overall and "ADT" in file.own and holds_categories(file, rows)


def propose_from_assessments(
    data: DataToDraft, file: AdamFile, assessments: Rows, asker: Asker, *, named_after_rows: bool
) -> list[Proposal]:
    """Progression-free survival, the response and its duration."""
    ending = f"_{assessments.name('', [])}" * named_after_rows
    of = f" – {', '.join(assessments.where.values())}" * named_after_rows
    pfs, response, duration = (Proposal(name + ending, asker) for name in ("pfs", "response", "duration"))
    pfs.add("label", "Progression-free survival" + of)
    response.add("label", "Objective response" + of)
    duration.add("label", "Duration of response" + of)
    _settle_progression(data, file, assessments, pfs)
    _settle_confirmation(response, pfs.name, _other_codes(file.values("AVALC", assessments)))
    duration.add("duration_of", response.name)
    return [pfs, response, duration]


def _settle_progression(data: DataToDraft, file: AdamFile, assessments: Rows, proposal: Proposal) -> None:
    subjects = AdamFile.read(data.subject_level, None) if data.subject_level else None
    origin = next((subjects.own[name] for name in _ORIGINS if name in subjects.own), None) if subjects else None
    if data.subject_level is None or subjects is None or origin is None or file.unmatched:
        text = (
            f"{data.origin.file.data} holds assessments. To derive a response from them, put beside it an ADSL with "
            f"USUBJID and the date of {' or '.join(_ORIGINS[:2])}, and draft the study file again."
        )
        proposal.ask("subjects", text)
        return
    proposal.add("data", data.subject_level.file.data, "one row for each subject")
    proposal.entries += [entry for entry in data.reading if isinstance(entry, Question)]
    rows = subjects.settle_subjects(proposal, subjects.all_rows, None)

    visits: dict[str, Value] = {key.name: key.value for key in data.reading if isinstance(key, Key)}
    if where := file.flagged_for_analysis(assessments).where:
        visits["where"] = where
    visits |= {"date": file.own["ADT"].name, "result": _result(file, assessments), "origin": origin.name}
    if "DTHDT" in subjects.own:
        visits["death"] = subjects.own["DTHDT"].name
    _settle_new_therapy(proposal, visits | {"count_first_day": "true"}, subjects, rows)
    subjects.settle_arms(proposal, rows, None)
    proposal.add("show_in", "months", "report in another unit", active=False)


def _result(file: AdamFile, assessments: Rows) -> dict[str, Value]:
    """A value that is no code of RECIST stays out of the lists, so that reading the data names it."""
    held = [value.upper() for value in file.values("AVALC", assessments)]
    clear = [each for each in NOT_PROGRESSING if each in _RECIST[:3] or each in held]
    ignore = [each for each in NOT_EVALUABLE if each == "NE" or each in held]
    return {"column": file.own["AVALC"].name, "event": ["PD"], "clear": clear, "ignore": ignore}


def _other_codes(held: list[str]) -> dict[str, Value]:
    not_done = [each for each in NOT_EVALUABLE if each != "NE" and each in map(str.upper, held)]
    return {"codes": {"NE": ["NE", *not_done]}} if not_done else {}


def _settle_new_therapy(proposal: Proposal, visits: dict[str, Value], subjects: AdamFile, rows: Rows) -> None:
    column = next((each for name, each in subjects.own.items() if _NEW_THERAPY.fullmatch(name)), None)
    if column is None:
        proposal.add("visits", visits)
        return
    rules = {"censor": "it censors the subject", "ignore": "nothing", "event": "it is an event"}
    choices = [
        Choice(text, [Key("visits", visits | {"new_therapy": {"column": column.name, "rule": rule}})])
        for rule, text in rules.items()
    ]
    treated = counted(int((rows.kept & (column.labels.codes >= 0)).sum()), "subject")
    proposal.ask(
        "therapy", f"{column.name} dates a new therapy for {treated}. What does one before progression do?", choices
    )


def _settle_confirmation(proposal: Proposal, of: str, codes: dict[str, Value]) -> None:
    def choice(text: str, days: int) -> Choice:
        rules: dict[str, Value] = {"of": of, "confirm_after": str(days), "stable_after": "42"}
        return Choice(text, [Key("best_response", rules | codes, "in days; check them against the analysis plan")])

    text = "Must a response be confirmed? Either way, stable disease is drafted as counting from day 42."
    proposal.ask("confirmation", text, [choice("yes, at least 28 days later", 28), choice("no", 0)])
