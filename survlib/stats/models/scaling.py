"""Units in which one far outlier does not make a coefficient look infinite."""

from dataclasses import replace

import numpy as np

from survlib.stats.models.regression import Design
from survlib.stats.sample import Floats


def in_typical_units(matrix: Design, deviations: Floats) -> tuple[Design, Floats]:
    """The design and its rows' `deviations` from a median, in units of the median deviation that is not zero.

    Newton's method takes 1 for a large change, and a standard deviation can be that of the outlier alone.
    """
    sizes = (abs(row[abs(row) > 1e-13]) for row in deviations)
    unit = np.array([np.median(size) if len(size) else 1.0 for size in sizes])
    return replace(matrix, rows=matrix.rows / unit[:, None], scale=matrix.scale * unit), deviations / unit[:, None]
