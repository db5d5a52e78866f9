"""The list of the kinds of endpoint."""

from pathlib import Path
from typing import TYPE_CHECKING

from survlib.endpoints.composite.kind import CompositeKind
from survlib.endpoints.duration_of_response.kind import DurationOfResponseKind
from survlib.endpoints.kind import Kind
from survlib.endpoints.recurrent.kind import RecurrentKind
from survlib.endpoints.response.kind import ResponseKind
from survlib.endpoints.time_to_event.kind import TimeToEventKind
from survlib.endpoints.win_ratio.kind import WinRatioKind
from survlib.keys.analysis import Analysis
from survlib.keys.fields import Keys

if TYPE_CHECKING:
    from survlib.ingest.subjects import Account, Subjects

# An analysis that no key marks as of another kind is of the first.
KINDS: tuple[Kind, ...] = (
    TimeToEventKind(),
    ResponseKind(),
    DurationOfResponseKind(),
    CompositeKind(),
    RecurrentKind(),
    WinRatioKind(),
    # Each further kind takes one line here.
)


def keys_for(written: Keys) -> type[Analysis]:
    """The model of an analysis that is written with these keys."""
    marked = (kind for kind in KINDS if any(written.get(key) is not None for key in kind.marked_by))
    return next(marked, KINDS[0]).keys


def kind_of(analysis: Analysis) -> Kind:
    return next(kind for kind in KINDS if type(analysis) is kind.keys)


def read_any(analysis: Analysis, folder: Path, name: str) -> "tuple[Subjects, Account]":
    """The subjects of an analysis of any kind. Its paths are relative to `folder`."""
    return kind_of(analysis).read(analysis, folder, name, lambda other: read_any(analysis.named[other], folder, other))
