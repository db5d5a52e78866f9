"""The values of `where` that a report may not state: they may name subjects, and under blinding arms."""

import re
from collections.abc import Mapping

_IDENTIFIER = re.compile(
    r"(u|unique)?(subj|subject|pat|patient|pt|participant|sujet|pacient|subjekt)(id|no|nr|num|number|code)"
    r"|id|subject|patient|participant|sujet|pacient|ptid|mrn|randno|randid|screenid"
)


class Withheld(tuple[str, ...]):
    """Values that select rows, and are never written out."""


def names_an_identifier(column: str) -> bool:
    """Whether a column's name alone says that it identifies subjects."""
    return bool(_IDENTIFIER.fullmatch(_letters(column)))


def _letters(column: str) -> str:
    return re.sub(r"[\W_]", "", column.casefold())


def shown_selection(
    where: Mapping[str, tuple[str, ...]], identifier: str | None, blinded: bool
) -> dict[str, list[str] | None]:
    """None stands for values that are withheld."""

    def secret(column: str) -> bool:
        identifies = names_an_identifier(column) or _letters(column) == _letters(identifier or "")
        return blinded or identifies or isinstance(where[column], Withheld)

    return {column: None if secret(column) else list(values) for column, values in where.items()}
