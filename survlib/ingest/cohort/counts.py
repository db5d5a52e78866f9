"""Rows that each stand for several subjects."""

import numpy as np

from survlib.errors import InputError
from survlib.ingest.cells.numbers import read_numbers
from survlib.ingest.findings import Findings
from survlib.ingest.formats import limits
from survlib.ingest.formats.grid import Column, Index
from survlib.ingest.subjects import Fault


def read_counts(column: Column, findings: Findings) -> Index:
    """The subjects behind each row; 0 where its count is invalid."""
    values = read_numbers(column).values
    whole = np.isfinite(values) & (values >= 0) & (values == np.rint(values))
    findings.fault(Fault.UNREADABLE_COUNT, ~whole, column)
    counts = np.where(whole, values, 0)
    if (total := np.minimum(counts, 1e18).sum()) > limits.MOST_ROWS:
        raise InputError(
            f"{column.place}: the counts add up to {total:,.0f} subjects, and the limit is {limits.MOST_ROWS:,}; the "
            f"largest is on {column.examples(counts == counts.max())}. Check that `count` names the right column."
        )
    return counts.astype(np.int64)
