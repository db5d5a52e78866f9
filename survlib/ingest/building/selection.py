"""The rows and columns of an analysis: find its columns, apply `where`, and match the joined file on `id`."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from survlib.errors import InputError, nearest
from survlib.ingest.building.findings import Findings
from survlib.ingest.building.status import TELLING_WORDS
from survlib.ingest.cells.labels import as_labels, gist, label_text, natural_key, read_labels, resolve, rows_with
from survlib.ingest.formats.decoding import EITHER_CODE_PAGE
from survlib.ingest.formats.files import open_data
from survlib.ingest.formats.grid import Column, Index, Mask, Origin, Wanted, bare, listing, mask
from survlib.ingest.subjects import Fault
from survlib.study.source import Duration, Source


@dataclass(frozen=True)
class Selection:
    """The selected rows of each column that was found, under the study file's name for it."""

    columns: dict[str, Column]
    ids: pl.Series | None
    findings: Findings


def named_columns(source: Source) -> list[tuple[str, str]]:
    """Each column that the analysis names, after the key that names it."""
    time = [source.time.start, source.time.end] if isinstance(source.time, Duration) else [source.time]
    named = {
        "id": [source.id],
        "where": list(source.where),
        "time": time,
        "event": [source.event and source.event.column],
        "censor": [source.censor and source.censor.column],
        **{key: [getattr(source, key)] for key in ("entry", "left", "right", "group")},
        "strata": source.strata,
        "covariates": [covariate.column for covariate in source.covariates],
        "subgroups": source.subgroups,
    }
    return [(key, name) for key, names in named.items() for name in names if name]


def open_files(source: Source, folder: Path) -> list[Origin]:
    """The data file, then the joined file if there is one."""
    labels = [source.reference, *(covariate.reference for covariate in source.covariates), *TELLING_WORDS]
    labels += [value for values in source.where.values() for value in values]
    if status := source.event or source.censor:
        labels += [*(status.values or ()), *(status.others or ())]
    wanted = Wanted(
        frozenset(name for _, name in named_columns(source)),
        frozenset(label for label in labels if label and not label.isascii()),
        source.interval_censored,
    )
    findings = Findings(np.arange(0))
    origins = [findings.attempt(open_data, file, folder, wanted) for file in (source, source.join) if file]
    if findings.problems:
        raise InputError(*findings.problems)
    return [origin for origin in origins if origin]


def select(source: Source, origins: list[Origin]) -> Selection:
    data = origins[0]
    early = Findings(data.table.lines)
    columns = _find_columns(source, origins, early)
    joined_ids = early.attempt(_find, "id", source.id, origins[1:]) if source.join and source.id else None
    if any(name not in columns for name in (*source.where, *([source.id] if source.join and source.id else []))):
        raise InputError(*early.problems)

    kept = np.ones(data.table.lines.size, dtype=bool)
    unjoined = np.zeros_like(kept)
    if source.join and source.id:
        if joined_ids is None:
            raise InputError(*early.problems)
        partners = _partners(_identifiers(columns[source.id]), _identifiers(joined_ids))
        unjoined = partners < 0
    known = len(early.problems)
    for name, values in source.where.items():
        matches = early.attempt(_matches, columns[name], values, source.letter_case)
        if matches is not None:
            # A subject that the joined file lacks must be reported, not quietly left unselected.
            kept &= matches if columns[name].origin is data else matches[partners] | unjoined
    if len(early.problems) > known:
        raise InputError(*early.problems)
    if not kept.any():
        raise InputError(
            *early.problems, f"{source.data}: no row meets all the conditions of `where` together. Loosen them."
        )

    rows = None if kept.all() else np.flatnonzero(kept)
    for name, column in columns.items():
        if column.origin is not data:
            columns[name] = column.take(partners[kept])
        elif rows is not None:
            columns[name] = column.take(rows)
    findings = Findings(data.table.lines if rows is None else data.table.lines[rows])
    findings.problems += early.problems
    ids = None
    if source.id in columns:
        ids = _check_identifiers(columns[source.id], unjoined[kept], source, findings)
    elif not source.id:
        findings.attempt(_refuse_pooled_endpoints, data, np.flatnonzero(kept) if rows is None else rows)
    return Selection(columns, ids, findings)


def _find_columns(source: Source, origins: list[Origin], findings: Findings) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    roles: dict[int, str] = {}
    for key, name in named_columns(source):
        column = findings.attempt(_find, key, name, origins[:1] if key == "id" else origins)
        if column is None:
            continue
        columns[name] = column
        if key in ("time", "entry", "left", "right", "covariates"):
            column.origin.numeric.append(column.whole)
        if key == "where":
            continue
        # The identifier must reach no delivery, and no column can be both an outcome and what explains it.
        earlier = roles.get(id(column.whole))
        if earlier in ("id", "time", "event", "censor", "group"):
            findings.problems.append(f"{column.place}: is named by `{earlier}` and again by `{key}`. Correct one.")
        roles.setdefault(id(column.whole), key)
    return columns


def _find(key: str, name: str, origins: list[Origin]) -> Column:
    """The data file's column goes before the joined file's of the same name."""
    for origin in origins:
        found = origin.table.matching(name)
        if len(found) > 1:
            line = f", {origin.line_word} {origin.table.header_line}" if origin.table.header_line else ""
            raise InputError(
                f"{origin.file.data}{line}: `{key}` names {name!r}, and {len(found)} columns have that name. "
                "Rename all but one."
            )
        if found:
            return origin.column(found[0])
    names = [cells.name for origin in origins for cells in origin.table.columns]
    doubt = any(origin.table.encoding == EITHER_CODE_PAGE for origin in origins) and not name.isascii()
    raise InputError(
        f"{' and '.join(origin.file.data for origin in origins)}: `{key}` names the column {name!r}, which is not "
        f"there; did you mean {nearest(name, names)!r}? The columns are {listing(names, 30)}."
        + " If their letters look wrong, set `encoding`."
        * doubt
    )


def _matches(column: Column, values: tuple[str, ...], letter_case: str | None) -> Mask:
    factor = read_labels(column, values)
    wanted = resolve(column, values)
    gists = set(map(gist, wanted))
    variants = [level for level in factor.levels if level not in wanted and gist(level) in gists]
    if variants and letter_case is None:
        raise InputError(
            f"{column.place}: {listing(variants)} differs from the value in `where` only by letter case, accents "
            "or spacing: "
            f"{column.examples(rows_with(factor, variants))}. Set `letter_case: ignore` to select these rows, "
            "or `letter_case: distinguish` to leave them out."
        )
    variants = variants if letter_case == "ignore" else []
    present = {*factor.levels, *(value for value in wanted if gist(value) in map(gist, variants))}
    if absent := [value for value in wanted if value not in present]:
        raise InputError(
            f"{column.place}: `where` asks for {listing(absent)}, which no row holds. "
            f"Choose among {listing(sorted(factor.levels[:1000], key=natural_key), 20) or 'other columns'}."
        )
    return rows_with(factor, [*wanted, *variants])


def _identifiers(column: Column) -> pl.Series:
    ids = label_text(column.values)
    missing = as_labels(column.origin.missing)
    if (ids.str.len_bytes() > max(len(word.encode()) for word in missing)).all():
        return ids
    return ids.set(ids.is_in(missing).fill_null(False), None)


def _partners(ids: pl.Series, joined: pl.Series) -> Index:
    """For each identifier, its one row in the joined file, or -1 if it has none or several."""
    single = np.flatnonzero(mask(joined.is_unique() & joined.is_not_null()))
    if not single.size:
        return np.full(ids.len(), -1)
    return ids.replace_strict(joined.gather(single), single, default=-1, return_dtype=pl.Int64).to_numpy()


def _repeated(ids: pl.Series) -> Mask:
    hashes = np.sort(ids.hash().to_numpy())  # far cheaper than comparing texts, and nearly always enough
    if (hashes[1:] != hashes[:-1]).all():
        return np.zeros(ids.len(), dtype=bool)
    return mask(ids.is_duplicated() & ids.is_not_null())


def _check_identifiers(column: Column, unjoined: Mask, source: Source, findings: Findings) -> pl.Series:
    """Every row of a repeated subject is at fault, since keeping the first would depend on the order of rows."""
    ids = _identifiers(column)
    findings.fault(Fault.DUPLICATE, _repeated(ids), column)
    findings.fault(Fault.MISSING_ID, mask(ids.is_null()), column)
    if source.join:
        remedy = f"Give {source.join.data} exactly one row for each subject"
        findings.fault(Fault.NOT_JOINED, unjoined, column, remedy=remedy)
    return ids


def _refuse_pooled_endpoints(data: Origin, rows: Index) -> None:
    """USUBJID identifies a subject in every CDISC file, whether or not `id` says so."""
    for cells in data.table.columns:
        if bare(cells.name) == "usubjid":
            column = data.column(cells).take(rows)
            if (repeated := _repeated(_identifiers(column))).any():
                raise InputError(
                    f"{column.place}: subjects appear more than once: {column.examples(repeated)}. "
                    f"Select one endpoint with `where`, and set `id: {cells.name}`."
                )
