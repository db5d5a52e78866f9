"""The one order of subjects that their values decide, whatever the order of the file's rows.

It is that of `numpy.lexsort`, reached ten times sooner: keys are packed into machine words beside each row's position,
and the words are sorted as plain integers, the least significant first.
"""

from collections.abc import Iterator, Sequence
from typing import TypeVar, cast

import numpy as np
import polars as pl
from numpy.typing import NDArray

from survlib.ingest.formats.grid import Floats, Index
from survlib.ingest.subjects import Factor

T = TypeVar("T", bound=Factor | Floats)
Words = NDArray[np.uint64]
_SCALES = (1, 10, 100, 1000, 10_000)


def canonical_order(columns: Sequence[NDArray | Factor], ids: pl.Series | None = None) -> Index:
    """The permutation that sorts on the columns, the first being the most significant, then the ids. NaN is last."""
    keys = [column.codes if isinstance(column, Factor) else column for column in columns]
    size = keys[0].size
    position_bits = size.bit_length()
    words = list(_words(keys, 64 - position_bits))
    positions = np.arange(size, dtype=np.uint64)
    order = None
    for word in reversed(words):
        packed = (word if order is None else word[order]) << position_bits
        packed |= positions
        packed.sort()
        packed &= (1 << position_bits) - 1
        order = packed.view(np.int64) if order is None else order[packed.view(np.int64)]
    assert order is not None
    return order if ids is None else _break_ties(order, words, ids)


def in_order(column: T, order: Index) -> T:
    if isinstance(column, Factor):
        # Narrow codes stay in the processor's cache while they are fetched out of order.
        return cast(T, Factor(column.levels, column.codes.astype(np.int16)[order].astype(np.int64)))
    return cast(T, column[order])


def _words(keys: Sequence[NDArray], room: int) -> Iterator[Words]:
    word, used = np.zeros(keys[0].size, dtype=np.uint64), 0
    for key in keys:
        ranks = _float_ranks(key) if key.dtype.kind == "f" else (key.astype(np.int64, copy=False) + 1).view(np.uint64)
        bits = int(ranks.max()).bit_length()
        while used + bits > room:
            bits -= room - used
            word <<= room - used
            word |= ranks >> bits
            yield word
            ranks &= (1 << bits) - 1
            word, used = np.zeros_like(word), 0
        word <<= bits
        word |= ranks
        used += bits
    yield word


def _float_ranks(values: Floats) -> Words:
    """Unsigned integers in the order of the values; small ones when the values have few decimals, as most do."""
    head = values[:200]
    if np.abs(values).max() < 1e12:  # false with a NaN or an infinity
        for scale in _SCALES:
            if (np.rint(head * scale) / scale == head).all():
                scaled = np.rint(values * scale)
                if (scaled / scale == values).all():
                    scaled -= scaled.min()
                    return scaled.astype(np.int64).view(np.uint64)
    bits = np.where(np.isnan(values), np.nan, values).view(np.uint64)  # one NaN, whatever its sign was
    return np.where(bits >> 63, ~bits, bits | (1 << 63))


def _break_ties(order: Index, words: list[Words], ids: pl.Series) -> Index:
    same = np.ones(order.size - 1, dtype=bool)
    for word in words:
        ordered = word[order]
        same &= ordered[1:] == ordered[:-1]
    tied = np.flatnonzero(np.append(same, False) | np.append(False, same))
    if tied.size:
        runs = np.cumsum(~np.append(False, same)[tied])
        by_id = ids.rechunk().gather(order[tied]).arg_sort().to_numpy()
        order[tied] = order[tied][by_id[canonical_order([runs[by_id]])]]
    return order
