"""Finding what the study file names in a data file: a column, and the rows that a `where` keeps."""

from collections.abc import Mapping, Sequence

import numpy as np

from survlib.errors import InputError, nearest
from survlib.ingest.cells.labels import gist, natural_key, read_labels, resolve, rows_with
from survlib.ingest.findings import Findings
from survlib.ingest.formats.grid import Column, Mask, Origin, listing


def find_column(key: str, name: str, origins: Sequence[Origin]) -> Column:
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
    doubt = any(origin.table.code_pages for origin in origins) and not name.isascii()
    raise InputError(
        f"{' and '.join(origin.file.data for origin in origins)}: `{key}` names the column {name!r}, which is not "
        f"there; did you mean {nearest(name, names)!r}? The columns are {listing(names, 30)}."
        + " If their letters look wrong, set `encoding`."
        * doubt
    )


def matches(column: Column, values: tuple[str, ...], letter_case: str | None, key: str = "where") -> Mask:
    factor = read_labels(column, values)
    wanted = resolve(column, values)
    gists = set(map(gist, wanted))
    variants = [level for level in factor.levels if level not in wanted and gist(level) in gists]
    if variants and letter_case is None:
        raise InputError(
            f"{column.place}: {listing(variants)} differs from the value in `{key}` only by letter case, accents "
            "or spacing: "
            f"{column.examples(rows_with(factor, variants))}. Set `letter_case: ignore` to select these rows, "
            "or `letter_case: distinguish` to leave them out."
        )
    variants = variants if letter_case == "ignore" else []
    present = {*factor.levels, *(value for value in wanted if gist(value) in map(gist, variants))}
    if absent := [value for value in wanted if value not in present]:
        raise InputError(
            f"{column.place}: `{key}` asks for {listing(absent)}, which no row holds. "
            f"Choose among {listing(sorted(factor.levels[:1000], key=natural_key), 20) or 'other columns'}."
        )
    return rows_with(factor, [*wanted, *variants])


def rows_where(origin: Origin, where: Mapping[str, tuple[str, ...]], letter_case: str | None, key: str) -> Mask:
    """The rows of one file that meet its own conditions."""
    kept = np.ones(origin.table.lines.size, dtype=bool)
    findings = Findings(origin.table.lines)
    for name, values in where.items():
        column = findings.attempt(find_column, key, name, [origin])
        if column and (rows := findings.attempt(matches, column, values, letter_case, key)) is not None:
            kept &= rows
    if findings.problems:
        raise InputError(*findings.problems)
    if not kept.any():
        raise InputError(f"{origin.file.data}: no row meets all the conditions of `{key}` together. Loosen them.")
    return kept
