"""What a kind of endpoint brings to the crosscheck, in a module `crosscheck` beside its `kind`."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Protocol, cast

from numpy.typing import NDArray

from survlib.endpoints.kinds import kind_of
from survlib.ingest.subjects import Factor
from survlib.keys.analysis import Analysis

Column = Factor | NDArray


class Part(Protocol):
    """A kind whose subjects have several events also has `event_columns`, which takes what `outcome_columns` does."""

    def pieces(self, settings: Any) -> Sequence[Path]:
        """Those of check.R that this analysis needs. They call `add_check`, and say `why_not` of the other methods."""

    def settings_for_r(self, settings: Any) -> dict[str, object]:
        """With its `kind`, and the `packages` that it needs, parted by spaces. None of it may be users' text."""

    def outcome_columns(self, settings: Any, subjects: Any) -> Mapping[str, Column]:
        """Those of its table of subjects, beside the arm, the strata, the covariates and the subgroups."""


def part_of(analysis: Analysis) -> Part | None:
    """None if R has nothing for this kind."""
    name = f"{type(kind_of(analysis)).__module__.rpartition('.')[0]}.crosscheck"
    return cast(Part, import_module(name)) if find_spec(name) else None
