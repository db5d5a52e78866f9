"""R's .rds and .RData files. The data frames of a workspace are chosen among as the sheets of a workbook are."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from survlib.errors import InputError
from survlib.ingest.formats import limits
from survlib.ingest.formats.characters.decoding import unmarked_encoding
from survlib.ingest.formats.characters.spelling import as_labels, label_text
from survlib.ingest.formats.choice import choose_table, named_table
from survlib.ingest.formats.grid import Cells, Table, Wanted, damaged, number_text, quoted, tidy
from survlib.ingest.formats.header import names_found
from survlib.ingest.formats.stored import DAY, decode, duration_cells, moment_cells, typed_cells, unusable
from survlib.ingest.formats.typed.r_objects import RObject, attribute, pairs, parse, type_of, words
from survlib.keys.data_file import DataFile

Texts = Callable[[RObject], pl.Series]

_START = re.compile(rb"(RD[XAB][23]\r?\n)?(?:X\n\0\0\0[\x02\x03]|B\n[\x02\x03]\0\0\0|A\r?\n[23]\r?\n[0-9]+\r?\n)")
_LATIN_1, _UTF_8 = 1 << 2, 1 << 3  # the marks that a string may carry
_SECONDS_IN = {"secs": 1, "mins": 60, "hours": 3_600, "days": DAY, "weeks": 7 * DAY}
# Classes that leave the meaning of the values as it is.
_PLAIN = {"AsIs", "labelled", "haven_labelled", "haven_labelled_spss", "vctrs_vctr", "glue", "noquote", "matrix"}
_PLAIN |= {"array", "numeric", "double", "integer", "character", "logical"}


def is_r_file(content: bytes) -> bool:
    return _START.match(content) is not None


def read_r(content: bytes, file: DataFile, wanted: Wanted) -> Table:
    top, native = parse(content, file.data)
    try:
        return _table(top, content.startswith(b"RD"), native, file, wanted)
    except (AttributeError, TypeError, ValueError, IndexError, OverflowError) as error:  # objects that R cannot make
        raise damaged(file.data, "R", error) from None


def _table(top: RObject, workspace: bool, native: str | None, file: DataFile, wanted: Wanted) -> Table:
    objects = dict(pairs(top)) if workspace else _members(top)
    frames = {name: item for name, item in objects.items() if "data.frame" in words(item, "class")}
    if not frames:
        raise InputError(f"{file.data}: holds no data frame. Save one, as with `saveRDS(as.data.frame(x), file)`.")
    names = named_table(list(frames), file, "data frame") if "" not in frames else [""]
    merit = {name: names_found(words(frames[name], "names"), wanted) for name in names}
    chosen = choose_table(merit, lambda name: _height(frames[name]), file, wanted, "data frame")
    frame = frames[chosen]
    height = _height(frame)
    limits.check_shape(file.data, height, len(frame.value))

    unmarked = b"\n".join({text.value for text in _strings(frame) if text.value and not _marked(text)})
    encoding = unmarked_encoding(unmarked, file, wanted, native and native.lower().replace("cp125", "windows-125"))

    def text(item: RObject) -> str | None:
        if item.value is None:
            return None
        if _marked(item):  # R takes Latin-1 to mean Windows-1252
            return str(item.value.decode("utf-8" if item.info.gp & _UTF_8 else "windows-1252"))
        return decode(item.value, encoding, file.data)

    def texts(item: RObject) -> pl.Series:
        return pl.Series([text(each) for each in item.value], dtype=pl.String)

    columns = []
    for name, item in zip(texts(attribute(frame, "names")), frame.value, strict=True):
        label = attribute(item, "label")
        shown = tidy(" ".join(texts(label).drop_nulls())) if label and type_of(label) == "STR" else None
        if name:
            columns.append(replace(_cells(item, height, texts), name=name, label=shown or None))
    return Table(
        "RData" if workspace else "RDS",
        tuple(columns),
        np.arange(1, height + 1),
        sheet=chosen or None,
        encoding=encoding.name,
        code_pages=encoding.doubt,
        other_sheets=tuple(name for name in frames if name != chosen),
    )


def _members(top: RObject) -> dict[str, RObject]:
    """What an .rds file holds: one object, or those of a named list."""
    names = words(top, "names")
    if type_of(top) == "VEC" and not words(top, "class") and all(names) and len(set(names)) == len(top.value):
        return dict(zip(names, top.value, strict=True))
    return {"": top}


def _height(frame: RObject) -> int:
    """R writes the row names 1 to n as a missing value and then n."""
    names = attribute(frame, "row.names")
    rows: Any = () if names is None else names.value
    return abs(int(rows[1])) if len(rows) == 2 and rows[0] is np.ma.masked else len(rows)


def _marked(text: RObject) -> bool:
    return bool(text.info.gp & (_LATIN_1 | _UTF_8))


def _strings(frame: RObject) -> Iterator[RObject]:
    holders = [attribute(frame, "names"), *frame.value]
    holders += [attribute(item, name) for item in frame.value for name in ("levels", "label", "labels")]
    holders += [attribute(labels, "names") for item in frame.value if (labels := attribute(item, "labels"))]
    for holder in holders:
        if holder is not None and type_of(holder) == "STR":
            yield from holder.value


def _cells(item: RObject, height: int, texts: Texts) -> Cells:
    classes = [name for name in words(item, "class") if name not in _PLAIN]
    kind = f"is of the R class {quoted(classes[0])}" if classes else "holds lists, matrices or complex numbers"
    if type_of(item) not in ("LGL", "INT", "REAL", "STR") or len(item.value) != height:
        return unusable("", height, kind)
    values = _vector(item, texts)
    if not classes:
        return _labelled(item, values, texts)
    if "factor" in classes:
        # As in R itself, the codes of a factor are no values: factor(c(0, 1)) has the codes 1 and 2.
        return Cells("", texts(attribute(item, "levels")).gather(values.cast(pl.UInt32) - 1))
    if "Date" in classes:
        return moment_cells(values.cast(pl.Float64).floor() * DAY, whole_days=True)
    if "POSIXct" in classes:
        return _moments(values, words(item, "tzone"))
    if "difftime" in classes and (unit := "".join(words(item, "units"))) in _SECONDS_IN:
        return duration_cells(values.cast(pl.Float64) * _SECONDS_IN[unit])
    if classes == ["Duration"]:  # lubridate's
        return duration_cells(values)
    if classes == ["integer64"]:  # bit64 keeps its integers in the bits of doubles
        whole = pl.Series(item.value.view(np.int64))
        return typed_cells(whole.set(whole == np.iinfo(np.int64).min, None))
    return unusable("", height, kind)


def _vector(item: RObject, texts: Texts) -> pl.Series:
    if type_of(item) == "STR":
        return texts(item)
    values = pl.Series(np.ma.getdata(item.value))
    values = values.set(pl.Series(np.ma.getmaskarray(item.value)), None)
    return values.fill_nan(None) if values.dtype.is_float() else values


def _labelled(item: RObject, values: pl.Series, texts: Texts) -> Cells:
    """haven keeps the value labels and the user-defined missing values of SPSS and Stata in attributes."""
    if codes := attribute(item, "na_values"):
        values = values.set(values.is_in(_vector(codes, texts).cast(values.dtype).implode()).fill_null(False), None)
    if limits_of_missing := attribute(item, "na_range"):
        values = values.set(values.is_between(*limits_of_missing.value).fill_null(False), None)
    labels = attribute(item, "labels")
    if labels is None or (names := attribute(labels, "names")) is None:
        return typed_cells(values)
    given = _vector(labels, texts)
    spelt = label_text(given) if given.dtype == pl.String else number_text(given.cast(pl.Float64))
    named = zip(spelt, as_labels(texts(names)), strict=True)
    return typed_cells(values, {code: label for code, label in named if code and label})


def _moments(seconds: pl.Series, zones: list[str]) -> Cells:
    """Without a zone, R means that of the computer that reads the file, where the day may not be the writer's."""
    zone = zones[0] if zones and zones[0] else None
    if zone is None and (seconds.drop_nulls() % DAY != 0).any():
        problem = (
            "holds date-times without a time zone, so their days are in doubt. "
            'In R, convert it with `as.Date(x, tz = "")`, or set its `tzone` attribute.'
        )
        return replace(moment_cells(seconds, whole_days=False), problem=problem)
    try:
        return moment_cells(seconds, whole_days=False, zone=zone)
    except pl.exceptions.PolarsError:
        return unusable("", seconds.len(), f"is in the time zone {quoted(zone or '')}")
