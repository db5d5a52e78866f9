"""An analysis's subjects as the history keeps them: a row each, with the arm and the outcome."""

from dataclasses import dataclass, fields, replace
from itertools import repeat
from typing import Self

import numpy as np
from numpy.typing import NDArray

from survlib.ingest.subjects import Subjects
from survlib.spreadsheet import full_precision, read_csv, write_csv

Times = NDArray[np.float64]
Flags = NDArray[np.bool_]


def subject_listing(subjects: Subjects) -> bytes:
    """Times are in the data's own unit. Without `id` in the study file, that column is empty."""

    def written(times: Times | None) -> "map[str] | repeat[str]":
        return repeat("") if times is None else map(full_precision, times.tolist())

    columns = {
        "id": repeat("") if subjects.ids is None else subjects.ids,
        "arm": (subjects.arm.levels[code] for code in subjects.arm.codes.tolist()),
        "left": written(subjects.left),
        "right": written(subjects.right),
        "entry": written(subjects.entry),
    }
    if subjects.competing is not None:
        columns["competing"] = ("1" if competing else "" for competing in subjects.competing.tolist())
    return write_csv([list(columns), *zip(*columns.values(), strict=False)])


@dataclass(frozen=True)
class Listing:
    """`left` is how long a subject was followed free of the event, or the event's exact time."""

    ids: NDArray[np.str_]
    arms: NDArray[np.str_]
    left: Times
    right: Times
    competing: Flags

    @classmethod
    def parse(cls, content: bytes) -> Self:
        rows = read_csv(content)
        return cls(
            np.array([row["id"] for row in rows], dtype=str),
            np.array([row["arm"] for row in rows], dtype=str),
            np.array([row["left"] for row in rows], dtype=float),
            np.array([row["right"] for row in rows], dtype=float),
            np.array([bool(row.get("competing")) for row in rows], dtype=bool),
        )

    def __len__(self) -> int:
        return self.left.size

    @property
    def identified(self) -> bool:
        return bool((self.ids != "").all())

    @property
    def event(self) -> Flags:
        return np.isfinite(self.right)

    @property
    def times(self) -> Times:
        """When the event was seen, or follow-up ended."""
        return np.where(self.event, self.right, self.left)

    def take(self, rows: NDArray[np.intp] | Flags) -> Self:
        return type(self)(*(getattr(self, column.name)[rows] for column in fields(self)))

    def scaled(self, factor: float) -> Self:
        return replace(self, left=factor * self.left, right=factor * self.right)
