"""Subject identifiers: reading them, finding repeats, and matching two files on them."""

import numpy as np
import polars as pl

from survlib.ingest.cells.labels import positions_among
from survlib.ingest.formats.characters.spelling import as_labels, label_text
from survlib.ingest.formats.grid import Column, Index, Mask, mask


def read_identifiers(column: Column) -> pl.Series:
    ids = label_text(column.values)
    missing = as_labels(column.origin.missing)
    if (ids.str.len_bytes() > max(len(word.encode()) for word in missing)).all():
        return ids
    return ids.set(ids.is_in(missing).fill_null(False), None)


def partners_in(joined: pl.Series, ids: pl.Series) -> Index:
    """For each identifier, its one row in the joined file, or -1 if it has none or several."""
    single = np.flatnonzero(~repeated(joined) & mask(joined.is_not_null()))
    return np.append(single, -1)[positions_among(joined.gather(single), ids)]


def repeated(ids: pl.Series) -> Mask:
    hashes = np.sort(ids.hash().to_numpy())  # far cheaper than comparing texts, and nearly always enough
    if (hashes[1:] != hashes[:-1]).all():
        return np.zeros(ids.len(), dtype=bool)
    return mask(ids.is_duplicated() & ids.is_not_null())
