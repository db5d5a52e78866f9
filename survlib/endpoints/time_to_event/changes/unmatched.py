"""The damage to times to an event that shows without identifiers.

An ordinary update only adds. In each arm it keeps the times of the events, and at no time does it lower the number of
subjects who were followed so long, but for a few corrections and for events that were reported late.
"""

from collections.abc import Iterator

import numpy as np

from survlib.changes import alerts
from survlib.changes.alerts import Alert, few
from survlib.changes.follow_up import too_much_follow_up
from survlib.changes.listing import Listing, Numbers, tally
from survlib.changes.period import REPORTING_LAG, Period
from survlib.changes.scales import FEWEST, NEARLY_ALL, Scale, scale_between
from survlib.endpoints.time_to_event.changes.new_events import too_many_events
from survlib.endpoints.time_to_event.changes.times import Times

_ANOTHER_UNIT = 2  # the least ratio of the mean times that is taken for one, where times cannot be paired


def _common(one: Numbers, other: Numbers) -> int:
    """How many times the two have in common, to six digits."""
    return (tally(one) & tally(other)).total()


def _inverted(old: Times, new: Times) -> bool:
    """The times of the events are now found among the censored, and about as many others have become events."""
    events, censored = old.times[old.event], old.times[old.censored]
    events_now, censored_now = new.times[new.event], new.times[~new.event]
    if not (events.size and censored.size):
        return False
    still_events, now_censored = _common(events, events_now), _common(events, censored_now)
    if now_censored == events.size and _common(censored, events_now) == censored.size == events_now.size:
        return not (still_events == events.size == events_now.size)  # an exact exchange, however many times are tied
    mostly_censored = now_censored >= NEARLY_ALL * events.size and now_censored > still_events
    return mostly_censored and events_now.size - still_events >= censored.size / 2


def _scale(old: Times, new: Times) -> Scale | None:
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


def _fall(before: Numbers, after: Numbers) -> int:
    """The most by which the number of times that reach some value has fallen."""
    before, after = np.sort(before), np.sort(after)
    reached_then = before.size - np.searchsorted(before, before)
    reached_now = after.size - np.searchsorted(after, before)
    return max(0, int((reached_then - reached_now).max(initial=0)))


def _beyond(times: Numbers, others: Numbers) -> Numbers:
    """These times, less one for each of the others that equals it."""
    times, others = np.sort(times), np.sort(others)
    repeat = np.arange(times.size) - np.searchsorted(times, times)
    return times[repeat >= np.searchsorted(others, times, "right") - np.searchsorted(others, times)]


def _with_late_reports(old: Times, new: Times, lag: float) -> Numbers:
    """The new times, with each new event put off by the lag with which it may have been reported."""
    ended = np.flatnonzero(~new.censored)
    if ended.size <= (~old.censored).sum():
        return new.left
    known, left = tally(old.times[~old.censored]), new.left.copy()
    for row, time in zip(ended.tolist(), new.times[ended].tolist(), strict=True):
        known[key := f"{time:.6g}"] -= 1
        left[row] += lag * (known[key] < 0)
    return left


def _shortfall(old: Times, new: Times, scale: Scale, period: Period, subjects: int) -> int:
    """At least so many subjects were followed for longer than they now are; or 0, if corrections would explain it."""
    longest = scale.factor * old.longest
    lag = REPORTING_LAG * period.month(longest) if scale.factor == 1 else 0
    then, now = old.left, _with_late_reports(old, new, lag)
    if scale.factor == 1:  # the times that have stayed as they were would hide how far another has moved
        then, now = _beyond(then, now), _beyond(now, then)
    least = scale.least(then)
    fallen, far = _fall(least, now), _fall(least - period.correction(longest), now)
    return fallen if far or fallen > few(subjects) else 0


def _moved(old: Times, new: Times, scale: Scale, period: Period) -> int:
    """Losses that the arms show, and the whole does not."""
    if "" in old.arms or "" in new.arms:
        return 0
    arms = [(old.take(old.arms == arm), new.take(new.arms == arm)) for arm in set(old.arms.tolist())]
    return sum(_shortfall(then, now, scale, period, len(old)) for then, now in arms)


def _events_later(old: Times, new: Times, period: Period) -> Iterator[Alert]:
    """Either fewer events have come by some time, or new events have made up for many that are no longer there."""
    before, after = old.times[old.event], new.times[new.event]
    latest, others = Scale().most(_beyond(before, after)), _beyond(after, before)
    later, far = _fall(-latest, -others), _fall(-latest - period.correction(old.longest), -others)
    if far or later > few(len(old)):
        yield Alert(alerts.EVENTS_LATER, later, before.size, at_least=True)
    elif (gone := before.size - _common(before, after)) > few(len(old)):
        yield Alert(alerts.VALUES_CHANGED, gone, len(old), at_least=True, details={"column": "time"})


def _growth(old: Times, new: Times, period: Period) -> Iterator[Alert]:
    """Every subject who is new may have had the event, and may be the one who was followed longest."""
    joined = max(0, len(new) - len(old))
    # The longest times are those of the first subjects, so they have grown as the calendar has.
    gain = max(0.0, float(np.quantile(new.times, 0.95) - np.quantile(old.times, 0.95)))
    gains = np.sort(new.times) - np.sort(old.times) if len(new) == len(old) else np.zeros(0)
    yield from too_much_follow_up(old.times, new.times, gains, period, None)
    passed = max(period.length or 0, gain, new.longest - old.longest)
    yield from too_many_events(old, int(new.event.sum() - old.event.sum()) - joined, passed, period)


def _with_competing_events(old: Times, new: Times, counted: list[Alert]) -> list[Alert]:
    """The counts by arm leave competing events out, so they miss one that has become an event or a censoring."""
    removed = sum(alert.count for alert in counted if alert.type is alerts.SUBJECTS_REMOVED)
    lost = int(old.competing.sum() - new.competing.sum()) - removed
    if lost <= 0:
        return counted
    lost += sum(alert.count for alert in counted if alert.type is alerts.EVENTS_WITHDRAWN)
    others = [alert for alert in counted if alert.type is not alerts.EVENTS_WITHDRAWN]
    return [*others, Alert(alerts.EVENTS_WITHDRAWN, lost, int((~old.censored).sum()), at_least=True)]


def unmatched_alerts(before: Listing, after: Listing, period: Period, counted: list[Alert]) -> Iterator[Alert]:
    old, new = Times.of(before), Times.of(after)
    if _inverted(old, new):
        details = {"gained": int(new.event.sum())}
        yield Alert(alerts.STATUS_INVERTED, int(old.event.sum()), int(old.event.sum()), details=details)
        yield from (alert for alert in counted if alert.type is alerts.SUBJECTS_REMOVED)
        return
    counted = _with_competing_events(old, new, counted)
    yield from counted
    if rescaled := _scale(old, new):
        yield Alert(alerts.TIMES_RESCALED, len(old), len(old), details={"factor": rescaled.factor})
    scale = rescaled or Scale()
    removed = sum(alert.count for alert in counted if alert.type is alerts.SUBJECTS_REMOVED)
    if (shortened := _shortfall(old, new, scale, period, len(old)) - removed) > 0:
        yield Alert(alerts.FOLLOW_UP_SHORTENED, shortened, len(old), at_least=True)
    elif counted:
        return
    elif moved := _moved(old, new, scale, period):
        same_times = _common(old.left, new.left) == len(old)
        yield Alert(alerts.ARM_CHANGED if same_times else alerts.FOLLOW_UP_SHORTENED, moved, len(old), at_least=True)
    elif not rescaled:
        yield from _events_later(old, new, period)
        yield from _growth(old, new, period)
