"""The damage that shows without identifiers.

An ordinary update only adds. In each arm it keeps the times of the events, and at no time does it lower the number of
subjects who were followed so long.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from survlib.delivery.alerts.kinds import Alert, Kind
from survlib.delivery.alerts.scales import FEWEST, NEARLY_ALL, Scale, scale_between
from survlib.delivery.records.listings import Listing, Times

Counts = dict[str, float]  # by arm
_ANOTHER_UNIT = 2  # the least ratio of the mean times that is taken for one, where times cannot be paired


def _common(one: Times, other: Times) -> int:
    """How many times the two have in common, to six digits."""
    first, second = (Counter(f"{time:.6g}" for time in times.tolist()) for times in (one, other))
    return (first & second).total()


def _inverted(old: Listing, new: Listing) -> bool:
    """The times of the events are now found among the censored, and about as many others have become events."""
    events, censored = old.times[old.event], old.times[~old.event & ~old.competing]
    events_now, censored_now = new.times[new.event], new.times[~new.event]
    if not (events.size and censored.size):
        return False
    still_events, now_censored = _common(events, events_now), _common(events, censored_now)
    if now_censored == events.size and _common(censored, events_now) == censored.size == events_now.size:
        return not (still_events == events.size == events_now.size)  # an exact exchange, however many times are tied
    mostly_censored = now_censored >= NEARLY_ALL * events.size and now_censored > still_events
    return mostly_censored and events_now.size - still_events >= censored.size / 2


def _scale(old: Listing, new: Listing) -> Scale | None:
    events, events_now = np.sort(old.times[old.event]), np.sort(new.times[new.event])
    fewest = min(events.size, events_now.size)
    if events.size and _common(events, events_now) == events.size:
        return None
    if len(old) == len(new) and (scale := scale_between(np.sort(old.times), np.sort(new.times))):
        return scale
    if events.size == events_now.size and (scale := scale_between(events, events_now)):
        return scale
    if fewest < FEWEST or _common(events, events_now) >= NEARLY_ALL * fewest or not events.mean():
        return None
    factor = float(events_now.mean() / events.mean())
    known_roughly = Scale(factor, margin=np.inf)  # so no loss of follow-up can be told from it
    return None if 1 / _ANOTHER_UNIT < factor < _ANOTHER_UNIT else known_roughly


def _shortfall(old: Listing, new: Listing, scale: Scale) -> int:
    """The most by which the number followed up to some time has fallen."""
    least, now = np.sort(scale.least(old.left)), np.sort(new.left)
    followed_then = least.size - np.searchsorted(least, least)
    followed_now = now.size - np.searchsorted(now, least)
    return max(0, int((followed_then - followed_now).max(initial=0)))


def _fallen(before: Counts, after: Counts) -> tuple[int, int]:
    """By how much the total has fallen, and the sum of the falls of the arms."""
    total = max(0, int(sum(before.values()) - sum(after.values())))
    comparable = "" not in before and "" not in after
    by_arm = sum(max(0, int(count - after.get(arm, 0))) for arm, count in before.items()) if comparable else 0
    return total, max(total, by_arm)


def _moved(old: Listing, new: Listing, scale: Scale) -> int:
    """Losses that the arms show, and the whole does not."""
    if "" in old.arms or "" in new.arms:
        return 0
    arms = [(old.take(old.arms == arm), new.take(new.arms == arm)) for arm in np.unique(old.arms)]
    return sum(_shortfall(then, now, scale) for then, now in arms)


def counted_damage(subjects: tuple[Counts, Counts], events: tuple[Counts, Counts]) -> Iterator[Alert]:
    """From the numbers by arm, before and after."""
    size, all_events = int(sum(subjects[0].values())), int(sum(events[0].values()))
    (removed, removed_by_arm), (fewer, fewer_by_arm) = _fallen(*subjects), _fallen(*events)
    same_size = size == sum(subjects[1].values())
    if removed_by_arm and same_size:
        yield Alert(Kind.ARM_CHANGED, removed_by_arm, size, at_least=True)
    elif removed_by_arm:
        yield Alert(Kind.SUBJECTS_REMOVED, removed or removed_by_arm, size, at_least=not removed)
    if fewer > removed:
        yield Alert(Kind.EVENTS_WITHDRAWN, fewer - removed, all_events, at_least=True)
    elif fewer_by_arm > removed_by_arm and all_events == sum(events[1].values()):
        yield Alert(Kind.ARM_CHANGED, fewer_by_arm, size, at_least=True)
    elif fewer_by_arm > removed_by_arm:
        yield Alert(Kind.EVENTS_WITHDRAWN, fewer_by_arm - removed_by_arm, all_events, at_least=True)


def unmatched_damage(old: Listing, new: Listing, counted: list[Alert]) -> Iterator[Alert]:
    """What the counts showed, and what the times add to that."""
    if _inverted(old, new):
        details = {"gained": int(new.event.sum())}
        yield Alert(Kind.STATUS_INVERTED, int(old.event.sum()), int(old.event.sum()), details=details)
        yield from (alert for alert in counted if alert.kind is Kind.SUBJECTS_REMOVED)
        return
    yield from counted
    if found := _scale(old, new):
        yield Alert(Kind.TIMES_RESCALED, len(old), len(old), details={"factor": found.factor})
    scale = found or Scale()
    removed = sum(alert.count for alert in counted if alert.kind is Kind.SUBJECTS_REMOVED)
    if (shortened := _shortfall(old, new, scale) - removed) > 0:
        yield Alert(Kind.FOLLOW_UP_SHORTENED, shortened, len(old), at_least=True)
    elif not counted and (moved := _moved(old, new, scale)):
        unchanged = _common(old.left, new.left) == len(old)
        yield Alert(Kind.ARM_CHANGED if unchanged else Kind.FOLLOW_UP_SHORTENED, moved, len(old), at_least=True)
