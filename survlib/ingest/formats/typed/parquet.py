"""Parquet."""

import io
import re

import numpy as np
import polars as pl
from polars.exceptions import PanicException, PolarsError

from survlib.ingest.formats import limits
from survlib.ingest.formats.grid import Table, Wanted, damaged
from survlib.ingest.formats.stored import decoded, typed_cells
from survlib.keys.data_file import DataFile

_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1f]")


def read_parquet(content: bytes, file: DataFile, wanted: Wanted) -> Table:
    try:
        # The footer gives the shape, so a small file that unpacks to a huge table is refused unread.
        scan = pl.scan_parquet(io.BytesIO(content))
        limits.check_shape(file.data, scan.select(pl.len()).collect().item(), len(scan.collect_schema()))
        frame = scan.collect()
    except (PolarsError, PanicException, OSError) as error:
        raise damaged(file.data, "Parquet", error) from None
    frame = frame.with_columns(_plain(values) for values in frame)
    binary = [values for values in frame if values.dtype == pl.Binary and _is_text(values)]
    texts, encoding = decoded(binary, file, wanted)
    return Table(
        "Parquet",
        tuple(map(typed_cells, frame.with_columns(texts))),
        np.arange(1, frame.height + 1),
        encoding=encoding.name if binary else None,
        code_pages=encoding.doubt,
    )


def _plain(values: pl.Series) -> pl.Series:
    """An extension type gives its values a meaning that only its writer knows, unless they are text."""
    if isinstance(values.dtype, pl.BaseExtension) and values.dtype.ext_storage() == pl.String:
        return values.ext.storage()
    return values


def _is_text(values: pl.Series) -> bool:
    """Older writers store text as binary. Anything else that is stored so holds control characters."""
    return not any(_CONTROL.search(cell.rstrip(b"\0")) for cell in values.drop_nulls().unique())
