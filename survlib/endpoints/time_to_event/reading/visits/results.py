"""What the result of each assessment shows."""

from dataclasses import dataclass

import numpy as np

from survlib.endpoints.time_to_event.keys.visits import VisitResult
from survlib.endpoints.time_to_event.reading.visits.records import Kind, Kinds
from survlib.errors import InputError
from survlib.ingest.cells.labels import gist, read_labels, resolve
from survlib.ingest.formats.grid import Column, quoted


@dataclass(frozen=True)
class Results:
    """For each row: its kind, and a number that two rows share if they have the same result."""

    kind: Kinds
    which: np.ndarray


def read_results(column: Column, given: VisitResult, letter_case: str | None) -> Results:
    """Letter case is ignored unless the study distinguishes it, as for a status."""

    def spelt(label: str) -> str:
        return label if letter_case == "distinguish" else gist(label) if letter_case else label.casefold()

    meanings: dict[str, Kind] = {}
    for kind, values in ((Kind.EVENT, given.event), (Kind.CLEAR, given.clear), (Kind.IGNORED, given.ignore)):
        for label in resolve(column, values):
            if meanings.setdefault(spelt(label), kind) != kind:
                raise InputError(
                    f"{column.place}: `visits.result` gives {quoted(label)} two meanings, in two spellings. "
                    "Keep one, or set `letter_case: distinguish`."
                )
    factor = read_labels(column, [value for value in (*given.event, *given.clear, *given.ignore) if value])
    labels = [*map(spelt, factor.levels), ""]  # the code of a missing value, -1, takes the last
    numbers = {label: number for number, label in enumerate(labels)}
    kinds = np.array([meanings.get(label, Kind.UNLISTED) for label in labels], dtype=np.int8)
    which = np.array([numbers[label] for label in labels], dtype=np.int32)
    return Results(kinds[factor.codes], which[factor.codes])
