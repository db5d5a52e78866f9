"""The damage that shows when subjects are matched on `id`."""

from collections.abc import Iterator

import numpy as np

from survlib.delivery.alerts.kinds import Alert, Kind
from survlib.delivery.alerts.scales import FEWEST, NEARLY_ALL, Scale, scale_between
from survlib.delivery.records.listings import Listing


def _scale(old: Listing, new: Listing) -> Scale | None:
    """An ordinary update lengthens censored times, so events are the better evidence, if there are enough."""
    events = old.event & new.event
    if events.sum() >= FEWEST and (scale := scale_between(old.times[events], new.times[events])):
        return scale if (new.left >= scale.least(old.left)).mean() >= NEARLY_ALL else None
    scale = scale_between(old.times, new.times)
    unchanged_events = events.any() and scale and not scale.fits(old.times[events], new.times[events]).all()
    return None if unchanged_events else scale


def _status(old: Listing, new: Listing) -> Iterator[Alert]:
    censored = ~old.event & ~old.competing
    lost, gained = int((old.event & ~new.event).sum()), int((~old.event & new.event).sum())
    events = int(old.event.sum())
    if gained and lost and lost >= NEARLY_ALL * events and gained >= censored.sum() / 2:
        yield Alert(Kind.STATUS_INVERTED, lost, events, details={"gained": gained})
    elif withdrawn := lost + int((old.competing & ~new.competing).sum()):
        yield Alert(Kind.EVENTS_WITHDRAWN, withdrawn, events + int(old.competing.sum()))


def matched_damage(before: Listing, after: Listing, arms_comparable: bool) -> Iterator[Alert]:
    _ids, then, now = np.intersect1d(before.ids, after.ids, return_indices=True)
    if removed := len(before) - then.size:
        yield Alert(Kind.SUBJECTS_REMOVED, removed, len(before))
    if not then.size:
        return
    old, new = before.take(then), after.take(now)
    if arms_comparable and (moved := int((old.arms != new.arms).sum())):
        yield Alert(Kind.ARM_CHANGED, moved, len(before))
    yield from _status(old, new)
    if scale := _scale(old, new):
        yield Alert(Kind.TIMES_RESCALED, len(old), len(before), details={"factor": scale.factor})
    if shortened := int((new.left < (scale or Scale()).least(old.left)).sum()):
        yield Alert(Kind.FOLLOW_UP_SHORTENED, shortened, len(before))
