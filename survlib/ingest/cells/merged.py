"""Times in merged cells. An arm merged over its subjects is each one's, but a merged time suggests one subject."""

from collections.abc import Sequence

from survlib.errors import InputError
from survlib.ingest.formats.grid import Column


def refuse_merged_times(columns: Sequence[Column]) -> None:
    """`columns` make one time together, so a start date alone may be shared."""
    if columns and all(column.whole.merged for column in columns):
        raise InputError(
            f"{columns[-1].place}: the cells {columns[-1].whole.merged} are merged, so their rows may be one subject "
            "or several. Unmerge them, and give each subject one row with its own time."
        )
