"""The subjects of several analyses, matched on `id`."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.formats.grid import SHOWN, Index, Mask, quoted
from survlib.ingest.rows.identifiers import partners_in
from survlib.ingest.subjects import Account, Subjects

Read = Mapping[str, tuple[Subjects, Account]]  # by the name of the analysis; the first gives the subjects' order


def _ids(subjects: Subjects) -> pl.Series:
    assert subjects.ids is not None
    return subjects.ids if isinstance(subjects.ids, pl.Series) else pl.Series(list(subjects.ids))


def _examples(subjects: Subjects, account: Account, rows: Mask) -> str:
    """The first few of these subjects, by their lines in the file."""
    assert subjects.lines is not None
    found = np.flatnonzero(rows)
    found = found[np.argsort(subjects.lines[found])]
    first = ", ".join(f"line {subjects.lines[row]} ({quoted(_ids(subjects)[row])})" for row in found[:SHOWN].tolist())
    return f"{account.data.name}, {first}" + (f" and {found.size - SHOWN:,} more" if found.size > SHOWN else "")


def _arms(subjects: Subjects) -> np.ndarray:
    return np.array(subjects.arm.levels)[subjects.arm.codes]


def matched_rows(place: str, read: Read) -> dict[str, Index]:
    """For each analysis, its row of each of the first one's subjects. `place` is the key that names them."""
    (first_name, (first, first_account)), *_others = read.items()
    rows, problems = {}, []
    for name, (subjects, account) in read.items():
        rows[name] = partners_in(_ids(subjects), _ids(first))
        unmatched = np.ones(subjects.arm.codes.size, dtype=bool)
        unmatched[rows[name][rows[name] >= 0]] = False
        for has, lacks, alone in ((first_name, name, rows[name] < 0), (name, first_name, unmatched)):
            if alone.any():
                problems.append(
                    f"{place}: {has!r} has subjects whom {lacks!r} lacks: {_examples(*read[has], alone)}. The "
                    "components must have the same subjects: check their `where`, and the rows that each excludes."
                )
        if (moved := (rows[name] >= 0) & (_arms(subjects)[rows[name]] != _arms(first))).any():
            problems.append(
                f"{place}: some subjects are in one arm in {first_name!r} and in another in {name!r} "
                f"({account.data.name}): {_examples(first, first_account, moved)}. Give all the components the same "
                "arms, spelt alike."
            )
    if problems:
        raise InputError(*problems)
    return rows


def common_fields(subjects: Subjects) -> dict[str, Any]:
    """What the subjects of any kind of endpoint have, apart from what describes their own outcome."""
    kept = (each.name for each in fields(Subjects) if each.name not in ("reasons", "derivation"))
    dates = {role: dates for role, dates in subjects.dates.items() if role in ("data", "join")}
    return {name: getattr(subjects, name) for name in kept} | {"dates": dates}


def common_account(read: Read) -> Account:
    """The first one's account of its rows, with every file that any of them reads."""
    accounts = {name: account for name, (_subjects, account) in read.items()}
    first = next(iter(accounts.values()))
    files = {role: reading for role, reading in first.other_files.items() if role == "join"}
    for name, account in accounts.items():
        for role, reading in account.readings().items():
            if reading.name not in (each.name for each in (first.data, *files.values())):
                files[f"{name}.{role}"] = reading
    of_its_rows = ("not_selected", "excluded", "after_cutoff", "further_rows", "variable_labels", "level_orders")
    return replace(
        Account(first.data, first.analysed, files, **{key: getattr(first, key) for key in of_its_rows}),
        columns=tuple(dict.fromkeys(column for account in accounts.values() for column in account.columns)),
        latest_date=max(filter(None, (account.latest_date for account in accounts.values())), default=None),
    )
