"""Which table to read, in a file that holds several."""

from collections.abc import Callable, Mapping
from typing import Any

from survlib.errors import InputError, nearest
from survlib.ingest.formats.grid import Wanted, fold, listing
from survlib.keys.data_file import DataFile


def named_table(names: list[str], file: DataFile, kind: str) -> list[str]:
    """The one that `sheet` names, or all of them."""
    if not file.sheet:
        return names
    named = [name for name in names if fold(name) == fold(file.sheet)]
    if not named:
        raise InputError(
            f"{file.data}: has no {kind} {file.sheet!r}; did you mean {nearest(file.sheet, names)!r}? "
            f"Set `sheet` to one of {listing(names, 20)}."
        )
    return [file.sheet] if file.sheet in named else named[:1]


def choose_table(
    merit: Mapping[str, Any], height: Callable[[str], int], file: DataFile, wanted: Wanted, kind: str
) -> str:
    """The only one that holds the study's columns. A draft has no names to go by, and takes the longest."""
    best = [name for name in merit if merit[name] == max(merit.values())]
    if len(best) > 1 and wanted.columns:
        raise InputError(
            f"{file.data}: the data may be in any of the {kind}s {listing(best, 20)}. Name one in `sheet`."
        )
    return best[0] if len(best) == 1 else max(best, key=height)
