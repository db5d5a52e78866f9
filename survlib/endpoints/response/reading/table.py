"""From a response's keys to its checked table of subjects, and what `survlib check` says about that."""

from pathlib import Path

import numpy as np

from survlib.endpoints.response.keys import Response
from survlib.endpoints.response.reading.assessments import read_best_response
from survlib.endpoints.response.reading.column import read_column
from survlib.endpoints.response.subjects import CATEGORIES, Responses
from survlib.errors import InputError
from survlib.ingest.formats.grid import Mask
from survlib.ingest.overview import counted_as, grouping_lines, headed, row_lines
from survlib.ingest.subjects import Account


def read_responses(settings: Response, folder: Path, name: str) -> tuple[Responses, Account]:
    if settings.best_response:
        subjects, account = read_best_response(settings, settings.best_response, folder, name)
    else:
        assert settings.response is not None
        subjects, account = read_column(settings, settings.response, folder, name)
    if settings.against is not None and (arms := len(subjects.arm.levels)) > 1:
        raise InputError(
            f"analyses.{name}.against: tests a single arm, but {settings.data} gives {arms}. Select one with `where`, "
            "or remove `against` to compare them."
        )
    return subjects, account


def _outcomes(subjects: Responses, rows: Mask) -> str:
    text = f"{counted_as(int(rows.sum()), 'subject')}, {counted_as(int(subjects.responded[rows].sum()), 'responder')}"
    if subjects.missing is not None:
        text += f", {subjects.missing[rows].sum():,} missing and counted as not responding"
    if subjects.courses:
        counts = np.bincount(subjects.courses.category[rows], minlength=len(CATEGORIES))
        text += f" ({', '.join(f'{category} {count:,}' for category, count in zip(CATEGORIES, counts, strict=True))})"
    return text


def describe(name: str, settings: Response, subjects: Responses, account: Account) -> list[str]:
    lines = row_lines(settings, account)
    if settings.best_response:
        lines.append(f"Best overall response from the assessments of {settings.best_response.of}")
    else:
        yes, no = (", ".join(each) or "(none)" for each in (account.event_values, account.censored_values))
        lines.append(f"Read as a response: {yes}; as none: {no}")
    for code, arm in enumerate(subjects.arm.levels):
        role = " (reference)" if code == 0 and len(subjects.arm.levels) > 1 else ""
        outcomes = _outcomes(subjects, subjects.arm.codes == code)
        lines.append(f"{f'Arm {arm}' if settings.group else 'All'}{role}: {outcomes}")
    return headed(name, account, lines + grouping_lines(subjects))
