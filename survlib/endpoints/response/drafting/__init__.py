"""Drafting a response from an ADaM file of responses, for `survlib init`."""

from survlib.endpoints.response.drafting.from_assessments import is_overall_assessment, propose_from_assessments
from survlib.endpoints.response.drafting.from_parameters import is_subjects_response, propose_from_parameter
from survlib.endpoints.response.subjects import Responses
from survlib.ingest.drafting.adam import AdamFile, has_columns
from survlib.ingest.drafting.arms import each_arm
from survlib.ingest.drafting.proposal import Asker, DataToDraft, Drafted, Proposal
from survlib.keys.analysis import Analysis


def draft(data: DataToDraft, asker: Asker) -> Drafted | None:
    """The responses that the file has derived already; or, if it has none, one derived from its assessments."""
    if not has_columns(data.origin, "USUBJID", "AVALC") or has_columns(data.origin, "CNSR"):
        return None
    file = AdamFile.read(data.origin, data.subject_level)
    parameters = file.parameters()
    derived = [rows for rows in parameters if is_subjects_response(file, rows, len(parameters) == 1)]
    assessed = (
        [] if derived else [rows for rows in parameters if is_overall_assessment(file, rows, len(parameters) == 1)]
    )
    proposals: list[Proposal] = []
    for rows in derived:
        proposals.append(propose_from_parameter(data, file, rows, Proposal(rows.name("response", proposals), asker)))
    for rows in assessed:
        proposals += propose_from_assessments(data, file, rows, asker, named_after_rows=len(assessed) > 1)
    if not proposals:
        return None
    others = [
        " ".join(rows.where.values()) for rows in parameters if not any(rows is each for each in derived + assessed)
    ]
    return Drafted(proposals, [f"Not analysed: {', '.join(others)}."] if others else [])


def table_by_arm(settings: Analysis, subjects: Responses) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [("Arm", "Subjects", "Responders")]
    return rows + [(arm, f"{own.sum():,}", f"{subjects.responded[own].sum():,}") for arm, own in each_arm(subjects.arm)]
