"""The one spelling in which cells, value labels and the study file's names are compared."""

from collections.abc import Iterable
from functools import lru_cache

import polars as pl

from survlib.ingest.formats.grid import number_text, on_all_cores


def label_text(values: pl.Series) -> pl.Series:
    """Each cell as a label: 1.0 is `1`, 0,5 is `0.5`, and the apostrophe that disarms a formula is dropped."""
    if values.dtype != pl.String:
        return number_text(values)
    if not on_all_cores(values, pl.first().str.contains(r"[^0-9A-Za-z_/-]").any()).item():
        return values
    return (
        values.str.replace_all(r"[\p{Cf}\x{FFFE}\x{FFFF}]", "")
        .str.replace_all(r"[\s\p{Cc}]+", " ")
        .str.strip_chars()
        .str.normalize("NFC")
        .str.replace(r"^'([-=+@])", "$1")
        .str.replace(r"^(-?[0-9]+)[.,]00?$", "$1")
        .str.replace(r"^(-?[0-9]+),([0-9]{1,2})$", "$1.$2")
    )


def as_labels(texts: Iterable[str]) -> list[str]:
    """Labels from the study file, spelt as those from cells are."""
    return list(_spelt(tuple(texts)))


@lru_cache(maxsize=64)  # each column asks for the same few missing values
def _spelt(texts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(label_text(pl.Series(texts, dtype=pl.String)))
