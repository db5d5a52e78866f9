import numpy as np
import polars as pl
import pytest

from survlib.ingest.cells.labels import distinct, positions_among


@pytest.mark.parametrize("kind", [pl.String, pl.Float64])
def test_values_that_share_a_slot_or_are_unknown_get_their_own_positions(kind):
    """Among 5,000 values, some hundreds share one of the 65,536 slots."""
    numbers = np.random.default_rng(1).integers(0, 6000, 20_000)
    values = pl.Series([*numbers.tolist(), None]).cast(kind)
    expected = [*np.where(numbers < 5000, numbers, -1), -1]
    assert positions_among(pl.Series(range(5000)).cast(kind), values).tolist() == expected
    assert (positions_among(values.clear(), values) == -1).all()
    cells, codes = distinct(values)
    assert cells.gather(codes[:-1]).equals(values[:-1]) and codes[-1] == -1
