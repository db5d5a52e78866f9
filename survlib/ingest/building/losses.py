"""What leaving out the invalid rows would do to each outcome."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from survlib.ingest.formats.grid import Index, Mask

_FEWEST_FOR_A_PATTERN = 5


@dataclass(frozen=True)
class Loss:
    """Of the subjects with one outcome, how many are invalid. The `unknown` have no readable outcome at all."""

    outcome: str
    kept: int
    lost: int
    unknown: int

    @property
    def at_worst(self) -> int:
        return self.lost + self.unknown

    @property
    def is_most(self) -> bool:
        return self.at_worst > self.kept

    def __str__(self) -> str:
        verb = "could" if self.unknown else "would"
        return (
            f"Leaving the invalid rows out {verb} drop {self.at_worst:,} of the {self.at_worst + self.kept:,} "
            f"{self.outcome}, and bias every estimate."
        )


def losses_by_outcome(valid: Mask, outcomes: Mapping[str, Mask], counts: Index | None) -> list[Loss]:
    def subjects(rows: Mask) -> int:
        return int(np.count_nonzero(rows) if counts is None else counts[rows].sum())

    if not outcomes:
        return []
    unknown = subjects(~valid & ~np.logical_or.reduce(list(outcomes.values())))
    return [Loss(name, subjects(rows & valid), subjects(rows & ~valid), unknown) for name, rows in outcomes.items()]


def wiped_out(losses: list[Loss]) -> Loss | None:
    """An outcome that all but vanishes while another stays. That is the file's layout misread, not a few slips."""
    kept = sum(loss.kept for loss in losses)
    for loss in losses:
        many = loss.at_worst >= max(_FEWEST_FOR_A_PATTERN, kept / 10) and loss.at_worst >= 4 * loss.kept
        if many and any(other.kept > other.lost for other in losses if other is not loss):
            return loss
    return None
