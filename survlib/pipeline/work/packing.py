"""Subjects, accounts, results and images as the members of a bundle, and back."""

import io
import json
from collections.abc import Iterable
from dataclasses import asdict, fields
from typing import Any

import numpy as np

from survlib.analysis.results import Results
from survlib.ingest.subjects import (
    Account,
    Attendance,
    Counted,
    DescribedSubjects,
    Exclusion,
    Factor,
    Fault,
    Reading,
    Subjects,
    VisitRows,
)
from survlib.pipeline.work.bundles import Members
from survlib.report.model import Image


def _pack_columns(table: Subjects | DescribedSubjects, names: Iterable[str]) -> Members:
    arrays = io.BytesIO()

    def described(column: Any) -> Any:
        if column is None:
            return None
        if isinstance(column, Attendance):
            column = vars(column)
        if isinstance(column, dict):
            return {name: described(values) for name, values in column.items()}
        np.save(arrays, column.codes if isinstance(column, Factor) else column, allow_pickle=False)
        return column.levels if isinstance(column, Factor) else "numbers"

    layout = {name: described(getattr(table, name)) for name in names}
    return {"subjects.json": json.dumps(layout).encode(), "subjects.npy": arrays.getvalue()}


def _unpack_columns(members: Members) -> dict[str, Any]:
    arrays = io.BytesIO(members["subjects.npy"])

    def restored(description: Any) -> Any:
        if isinstance(description, dict):
            return {name: restored(item) for name, item in description.items()}
        if isinstance(description, list):
            return Factor(tuple(description), np.load(arrays))
        return description and np.load(arrays)

    return restored(json.loads(members["subjects.json"]))


def pack_subjects(subjects: Subjects) -> Members:
    """Without what traces a subject to the source, on which no result depends."""
    tracing = ("ids", "lines", "derivation")
    return _pack_columns(subjects, (each.name for each in fields(subjects) if each.name not in tracing))


def unpack_subjects(members: Members) -> Subjects:
    columns = _unpack_columns(members)
    columns["visits"] = columns["visits"] and Attendance(**columns["visits"])
    return Subjects(**columns)


def pack_described(subjects: DescribedSubjects) -> Members:
    return _pack_columns(subjects, ("arm", "columns"))


def unpack_described(members: Members) -> DescribedSubjects:
    return DescribedSubjects(**_unpack_columns(members))


def pack_account(account: Account) -> Members:
    return {"account.json": json.dumps(asdict(account)).encode()}


def unpack_account(members: Members) -> Account:
    stored = json.loads(members["account.json"])
    stored = {name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()}
    kinds = {"data": Reading, "joined": Reading, "visits": Reading, "counted": Counted}
    parts = {name: stored[name] and kind(**stored[name]) for name, kind in kinds.items()}
    if rows := stored["visit_rows"]:
        parts["visit_rows"] = VisitRows(**rows | {"invalid": _exclusions(rows["invalid"])})
    parts["excluded"] = _exclusions(stored["excluded"])
    return Account(**stored | parts)


def _exclusions(stored: Iterable[dict[str, Any]]) -> tuple[Exclusion, ...]:
    return tuple(Exclusion(Fault(item["fault"]), tuple(item["lines"])) for item in stored)


def unpack_results(bundles: list[Members]) -> Results:
    """One analysis, or all the scenarios of one simulation."""
    results, *others = map(Results.unpack, bundles)
    for other in others:
        results.values |= other.values
    return results


def pack_images(images: dict[str, Image]) -> Members:
    members = {"widths.json": json.dumps({name: image.width for name, image in images.items()}).encode()}
    for name, image in images.items():
        members |= {f"{name}.svg": image.svg} | ({f"{name}.png": image.png} if image.png else {})
    return members


def unpack_images(bundles: list[Members]) -> dict[str, Image]:
    return {
        name: Image(members[f"{name}.svg"], members.get(f"{name}.png"), width)
        for members in bundles
        for name, width in json.loads(members["widths.json"]).items()
    }
