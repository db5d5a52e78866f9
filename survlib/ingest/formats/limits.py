"""How much input is accepted. Each limit is well above real use, and docs/input-formats.md states it."""

from survlib.errors import InputError

MOST_BYTES = 1_000_000_000  # of a file, and of what it unpacks to
MOST_ROWS = 5_000_000
MOST_COLUMNS = 5_000
MOST_CELLS = 200_000_000
MOST_SHEET_CELLS = 30_000_000  # a sheet is held whole, empty cells included
MOST_R_TEXTS = 10_000_000  # in an R file; each takes some hundred bytes and ten microseconds to parse
MOST_TITLE_ROWS = 100
MOST_ARMS = 20
MOST_LEVELS = 50  # of a categorical covariate, a subgroup or a status
MOST_STRATA = 1_000
MOST_LABEL_LENGTH = 200


def check_shape(name: str, rows: int, columns: int, most_cells: int = MOST_CELLS) -> None:
    sizes = (("rows", rows, MOST_ROWS), ("columns", columns, MOST_COLUMNS), ("cells", rows * columns, most_cells))
    for what, count, most in sizes:
        check_count(name, what, count, most)


def check_count(name: str, what: str, count: int, most: int) -> None:
    if count > most:
        raise InputError(
            f"{name}: has {count:,} {what}, and the limit is {most:,}. "
            "Export only the rows and columns that the study uses."
        )


def check_size(name: str, size: int, verb: str = "holds") -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"{name}: {verb} more than {MOST_BYTES:,} bytes, which is the limit. "
            "Export only the rows and columns that the study uses."
        )
