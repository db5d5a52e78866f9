"""Parquet."""

import io

import numpy as np
import polars as pl
from polars.exceptions import PanicException, PolarsError

from survlib.ingest.formats import limits
from survlib.ingest.formats.grid import Table, Wanted, damaged, typed_cells
from survlib.study.data_file import DataFile


def read_parquet(content: bytes, file: DataFile, wanted: Wanted) -> Table:
    try:
        # The footer gives the shape, so a small file that unpacks to a huge table is refused unread.
        scan = pl.scan_parquet(io.BytesIO(content))
        limits.check_shape(file.data, scan.select(pl.len()).collect().item(), len(scan.collect_schema()))
        frame = scan.collect()
    except (PolarsError, PanicException, OSError) as error:
        raise damaged(file.data, "Parquet", error) from None
    return Table("Parquet", tuple(map(typed_cells, frame)), np.arange(1, frame.height + 1))
