import numpy as np
import polars as pl
import pytest

from survlib.ingest.cells.labels import distinct, positions_among


@pytest.mark.parametrize("kind", [pl.String, pl.Float64])
def test_known_values_get_their_positions_and_unknown_ones_none(kind):
    numbers = np.random.default_rng(1).integers(0, 6000, 20_000)
    values = pl.Series([*numbers.tolist(), None]).cast(kind)
    expected = [*np.where(numbers < 5000, numbers, -1), -1]
    assert positions_among(pl.Series(range(5000)).cast(kind), values).tolist() == expected
    assert (positions_among(values.clear(), values) == -1).all()
    cells, codes = distinct(values)
    assert cells.gather(codes[:-1]).equals(values[:-1]) and codes[-1] == -1


@pytest.mark.parametrize("kind", [pl.String, pl.Float64])
@pytest.mark.parametrize("common", [0, 50, 100_000])
def test_a_value_that_one_row_of_a_long_column_holds_is_found(kind, common):
    cells = [row % common if common else None for row in range(100_000)]
    cells[1001:1012] = [*range(-10, 0), None]
    values = pl.Series(cells).cast(kind)
    seen, codes = distinct(values)
    assert seen.len() == len(set(cells) - {None})
    assert seen.append(pl.Series([None], dtype=kind)).gather(codes).equals(values)
