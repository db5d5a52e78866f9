"""What a kind of endpoint offers, so that one delivery of it can be compared with the next.

The history keeps a `Listing` of each analysis's subjects. What all kinds share is compared for them: subjects added and
removed, arms, strata, covariates, subgroups, the totals of events and the dates of the files. A kind compares only its
outcomes.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from survlib.changes.alerts import Alert
from survlib.changes.listing import Column, Flags, Listing
from survlib.changes.period import Period

Shown = tuple[str, Callable[[float], str]]  # a label, and what prints the number


class EndpointChanges(Protocol):
    """The `changes` module of a kind of endpoint."""

    @property
    def COLUMNS(self) -> Sequence[str]:
        """The outcome columns that every listing of this kind has. A listing that lacks one is of another kind."""

    @property
    def CHANGES(self) -> Mapping[str, str]:
        """What `differences` can find: its name in changes.csv and its untranslated label, the least ordinary first."""

    def outcome_columns(self, subjects: Any) -> Mapping[str, Column]:
        """The subjects' outcomes, as the history is to keep them. Later releases must read them."""

    def events(self, listing: Listing) -> NDArray[np.bool_ | np.integer]:
        """Each subject's part of the count of `events` in the results."""

    def in_follow_up(self, listing: Listing) -> bool:
        """Whether an export some months later must differ from this one."""

    def outcomes_shown(self, listing: Listing) -> Sequence[str]:
        """Each subject's outcome in a few characters, the same in every language."""

    def notes(self, shown: Sequence[str]) -> list[str]:
        """The footnotes that explain these outcomes, in the language being written."""

    def estimate_shown(self, name: str, term: str, names: Collection[str]) -> Shown | None:
        """One of `Metadata.main_estimates`, in the language being written; None for any other name.

        `names` are all that the two deliveries have.
        """

    def differences(self, before: Listing, after: Listing) -> Mapping[str, Flags]:
        """Which subjects had each of the `CHANGES`. The two listings hold the same subjects, row for row."""

    def matched_alerts(self, before: Listing, after: Listing, added: Listing, period: Period) -> Iterable[Alert]:
        """The damage to the outcomes. `before` and `after` hold the same subjects, row for row, and at least one."""

    def unmatched_alerts(
        self, before: Listing, after: Listing, period: Period, counted: list[Alert]
    ) -> Iterable[Alert]:
        """The damage that shows without identifiers, including those alerts of `counted` that still stand.

        `counted` is what the numbers of subjects and events in each arm have shown.
        """
