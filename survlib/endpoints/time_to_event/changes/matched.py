"""The damage to times to an event that shows when subjects are matched on `id`."""

from collections.abc import Iterator

import numpy as np

from survlib.changes import alerts
from survlib.changes.alerts import Alert, AlertType, few
from survlib.changes.follow_up import stalled, too_much_follow_up, usual_gain
from survlib.changes.listing import Flags, Listing, differ
from survlib.changes.period import MONTH, REPORTING_LAG, Period
from survlib.changes.scales import FEWEST, NEARLY_ALL, Scale, scale_between
from survlib.endpoints.time_to_event.changes.new_events import too_many_events
from survlib.endpoints.time_to_event.changes.times import Times
from survlib.wording.language import N_

CENSORINGS_UNDONE = AlertType("censorings_undone", N_("censorings by a rule undone: {details}"))
_BY_A_RULE = ("censored=new_therapy", "censored=censor_at", "censored=no_baseline")
_NO_LONGER_ASSESSED = ("censored=new_therapy", "censored=no_baseline")


def _scale(old: Times, new: Times) -> Scale | None:
    """An ordinary update lengthens censored times, so events are the better evidence, if there are enough."""
    events = old.event & new.event
    if events.sum() >= FEWEST and (scale := scale_between(old.times[events], new.times[events])):
        return scale if (new.left >= scale.least(old.left)).mean() >= NEARLY_ALL else None
    scale = scale_between(old.times, new.times)
    unchanged_events = events.any() and scale and not scale.fits(old.times[events], new.times[events]).all()
    return None if unchanged_events else scale


def _status(old: Times, new: Times) -> Iterator[Alert]:
    lost, gained = int((old.event & ~new.event).sum()), int((~old.event & new.event).sum())
    events = int(old.event.sum())
    if gained and lost and lost >= NEARLY_ALL * events and gained >= old.censored.sum() / 2:
        yield Alert(alerts.STATUS_INVERTED, lost, events, details={"gained": gained})
    elif withdrawn := lost + int((old.competing & ~new.competing).sum()):
        yield Alert(alerts.EVENTS_WITHDRAWN, withdrawn, events + int(old.competing.sum()))


def _beyond_corrections(moved: Flags, far: Flags) -> int:
    """How many times have moved; or 0, if they are few and none has moved far."""
    return int(moved.sum()) if far.any() or moved.sum() > few(moved.size) else 0


def _moved_times(old: Times, new: Times, scale: Scale, period: Period) -> Iterator[Alert]:
    longest = scale.factor * old.longest
    correction, lag = period.correction(longest), REPORTING_LAG * period.month(longest)

    same_event = (old.event & new.event) | (old.competing & new.competing)
    delay = np.where(same_event, new.times - scale.most(old.times), 0)
    if later := _beyond_corrections(delay > 0, delay > correction):
        yield Alert(alerts.EVENTS_LATER, later, int((~old.censored).sum()))

    # News comes late: of a death before the last contact, or of a progression before a death that was known.
    loss = scale.least(old.left) - new.left
    other_reason = (old.reasons != new.reasons) & (old.reasons != "")
    reported_late = ((old.censored & ~new.censored) | other_reason) & (loss <= lag)
    shorter = (loss > 0) & ~reported_late
    if shortened := _beyond_corrections(shorter, shorter & (loss > correction)):
        yield Alert(alerts.FOLLOW_UP_SHORTENED, shortened, len(old))


def _other_columns(before: Listing, after: Listing, old: Times, new: Times) -> Iterator[Alert]:
    """A censoring's reason changes as a subject leaves, and an event's should not."""
    described = old.event & new.event & (old.times == new.times) & (old.reasons != "") & (new.reasons != "")
    changed = {
        "entry": differ(before.texts("entry"), after.texts("entry")),
        "reasons": described & (old.reasons != new.reasons),
    }
    for column, subjects in changed.items():
        if subjects.sum() > few(len(old)):
            yield Alert(alerts.VALUES_CHANGED, int(subjects.sum()), len(old), details={"column": column})


def _censorings_undone(old: Times, new: Times) -> Iterator[Alert]:
    """Later data do not undo these, but for a few records that come late. A column of dates that is lost does."""
    by_a_rule = np.isin(old.reasons, _BY_A_RULE)
    if (undone := int((by_a_rule & ~np.isin(new.reasons, _BY_A_RULE)).sum())) > few(len(old)):
        yield Alert(CENSORINGS_UNDONE, undone, int(by_a_rule.sum()))


def _stalled(before: Listing, after: Listing, old: Times, new: Times, period: Period) -> Iterator[Alert]:
    role = "visits" if "visits" in after.last_dates else "data"
    if role in before.last_dates and role in after.last_dates:
        # A trial may follow each subject for a fixed time, which those near the longest have then completed.
        completed = new.left * (period.unit or 1) >= new.longest * (period.unit or 1) - 2 * MONTH
        followed = old.censored & ~np.isin(old.reasons, _NO_LONGER_ASSESSED)
        expected = followed & new.censored & ~completed & ~np.isin(new.reasons, _NO_LONGER_ASSESSED)
        yield from stalled(before.last_dates[role], after.last_dates[role], expected, followed, period)


def _growth(old: Times, new: Times, added: Times, period: Period) -> Iterator[Alert]:
    still_censored = old.censored & new.censored
    gains = (new.times - old.times)[old.censored]
    gain = usual_gain(old.left[still_censored], new.left[still_censored])
    yield from too_much_follow_up(old.times, np.append(new.times, added.times), gains, period, gain)
    passed = max(period.length or 0, float(np.quantile(gains, 0.9)) if gains.size else 0)
    yield from too_many_events(old, int((old.censored & new.event).sum()), passed, period)


def matched_alerts(before: Listing, after: Listing, added: Listing, period: Period) -> Iterator[Alert]:
    old, new = Times.of(before), Times.of(after)
    status = list(_status(old, new))
    yield from status
    scale = _scale(old, new)
    yield from _moved_times(old, new, scale or Scale(), period)
    if scale:
        yield Alert(alerts.TIMES_RESCALED, len(old), len(old), details={"factor": scale.factor})
    elif all(alert.type is not alerts.STATUS_INVERTED for alert in status):
        yield from _other_columns(before, after, old, new)
        yield from _censorings_undone(old, new)
        yield from _growth(old, new, Times.of(added), period)
        yield from _stalled(before, after, old, new, period)
