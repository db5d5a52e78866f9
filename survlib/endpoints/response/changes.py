"""What counts as a change, and what as damage, between two deliveries of a response."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from survlib.changes.alerts import EVENTS_WITHDRAWN, Alert, AlertType, few
from survlib.changes.listing import Column, Flags, Listing
from survlib.changes.period import Period
from survlib.changes.protocol import Shown
from survlib.changes.scales import NEARLY_ALL
from survlib.endpoints.response.subjects import CATEGORIES, Responses
from survlib.ingest.cells.labels import rows_with
from survlib.ingest.subjects import Factor
from survlib.wording import numbers
from survlib.wording.language import N_, _

COLUMNS = ("responded", "response")
CHANGES = {
    "response_withdrawn": N_("Response withdrawn"),
    "response_lowered": N_("Response lowered or now missing"),
    "response_added": N_("New response"),
    "response_updated": N_("Response improved or now known"),
}
RESPONSES_INVERTED = AlertType("responses_inverted", N_("responses inverted: {details}"))
RESPONSES_WITHDRAWN = AlertType("responses_withdrawn", N_("responses withdrawn: {details}"))
RESPONSES_LOWERED = AlertType("responses_lowered", N_("responses lowered or now missing: {details}"))
TOO_MANY_RESPONSES = AlertType("too_many_responses", N_("too many new responses: {details}"))
_FEWEST_FOR_A_PATTERN = 10
_NO_MORE_ASSESSMENTS = ("event=visit", "event=death", "event=new_therapy", "censored=new_therapy")
_OF_A_COLUMN = ("1", "0", "?")
# Further data move a subject only up this order: a later assessment cannot undo an earlier one.
_RANK = {label: rank for labels in (CATEGORIES, _OF_A_COLUMN) for rank, label in enumerate(labels)}


def outcome_columns(subjects: Responses) -> dict[str, Column]:
    if courses := subjects.courses:
        return {
            "responded": subjects.responded,
            "response": Factor(CATEGORIES, courses.category.astype(np.int64)),
            "settled": rows_with(courses.ending, _NO_MORE_ASSESSMENTS),
        }
    missing = np.zeros_like(subjects.responded) if subjects.missing is None else subjects.missing
    response = Factor(_OF_A_COLUMN, np.select([subjects.responded, ~missing], [0, 1], 2))
    return {"responded": subjects.responded, "response": response}


def events(listing: Listing) -> Flags:
    return listing.flags("responded")


def in_follow_up(listing: Listing) -> bool:
    """Responses settle early, and then stay as they are."""
    return False


def outcomes_shown(listing: Listing) -> list[str]:
    return listing.texts("response").tolist()


def notes(shown: Sequence[str]) -> list[str]:
    if set(shown) & set(CATEGORIES):
        return [_("Best overall responses are given by their RECIST codes.")]
    return [_("1 is a response, 0 is none, and ? is a missing value.")]


def estimate_shown(name: str, term: str, names: Collection[str]) -> Shown | None:
    return (_("Rate, %"), lambda rate: numbers.fixed(100 * rate, 1)) if name == "proportion" else None


def _ranks(listing: Listing) -> NDArray[np.int64]:
    return np.array([_RANK.get(label, 0) for label in listing.texts("response").tolist()], dtype=np.int64)


def differences(before: Listing, after: Listing) -> dict[str, Flags]:
    old, new, fall = events(before), events(after), _ranks(after) - _ranks(before)
    comparable = (old == new) & (
        np.isin(before.texts("response"), CATEGORIES) == np.isin(after.texts("response"), CATEGORIES)
    )
    return {
        "response_withdrawn": old & ~new,
        "response_lowered": comparable & (fall > 0),
        "response_added": ~old & new,
        "response_updated": comparable & (fall < 0),
    }


def _too_many_responses(before: Listing, after: Listing) -> Iterator[Alert]:
    """Nobody responds after a progression, death or a new therapy. A column does not say who still may."""
    if "settled" in before:
        unlikely = before.flags("settled") & ~events(before)
        most = float(few(len(before)))
    else:
        unlikely = before.texts("response") == "0"
        most = max(_FEWEST_FOR_A_PATTERN, NEARLY_ALL * int(unlikely.sum()))
    if (gained := int((unlikely & events(after)).sum())) > most:
        yield Alert(TOO_MANY_RESPONSES, gained, int(unlikely.sum()))


def matched_alerts(before: Listing, after: Listing, added: Listing, period: Period) -> Iterator[Alert]:
    found = {change: int(subjects.sum()) for change, subjects in differences(before, after).items()}
    lost, gained, responders = found["response_withdrawn"], found["response_added"], int(events(before).sum())
    if lost and gained and lost >= NEARLY_ALL * responders and gained >= (len(before) - responders) / 2:
        yield Alert(RESPONSES_INVERTED, lost + gained, len(before))
        return
    if lost:
        yield Alert(RESPONSES_WITHDRAWN, lost, responders)
    yield from _too_many_responses(before, after)
    if found["response_lowered"] > few(len(before)):
        yield Alert(RESPONSES_LOWERED, found["response_lowered"], len(before))


def unmatched_alerts(before: Listing, after: Listing, period: Period, counted: list[Alert]) -> Iterator[Alert]:
    """An inversion that raises the rate shows only as an exact exchange of the counts."""
    old, new = int(events(before).sum()), int(events(after).sum())
    if len(before) == len(after) and new == len(before) - old and abs(new - old) > max(5, len(before) / 4):
        yield Alert(RESPONSES_INVERTED, len(before), len(before))
        return
    for alert in counted:
        withdrawn = alert.type is EVENTS_WITHDRAWN
        yield Alert(RESPONSES_WITHDRAWN, alert.count, alert.total, alert.at_least) if withdrawn else alert
