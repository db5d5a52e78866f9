"""Alerts in words: a line for each type, in the language being written."""

from survlib.changes import alerts
from survlib.changes.alerts import ALERT_TYPES, Alert
from survlib.delivery.alerts.settings import ChangedSetting, keys_of
from survlib.delivery.records.headlines import BENEFIT, HARM, NON_INFERIORITY
from survlib.wording import numbers
from survlib.wording.language import _


def _direction(arm: str, reference: str, direction: str) -> str:
    if direction == NON_INFERIORITY:
        return _("non-inferiority of {arm} is shown", arm=arm)
    if direction == BENEFIT:
        return _("significant for benefit, favouring {arm}", arm=arm) if arm else _("significant for benefit")
    if direction == HARM and arm:
        return _("significant for harm from {arm}, favouring {reference}", arm=arm, reference=reference)
    return _("significant for harm") if direction == HARM else _("significant for all arms together")


def _crossing(arm: str, reference: str, direction: str, p: float | None, threshold: float | None) -> str:
    words = _direction(arm, reference, direction)
    if p is None or threshold is None or p > threshold:  # as when it crossed at an earlier look, on looking back
        return words
    beside = {"p": numbers.p_statement(p, threshold), "threshold": numbers.threshold_beside(threshold, p)}
    return _("{decision}, {p}, nominal significance level {threshold}", decision=words, **beside)


def _counts(alert: Alert) -> str:
    count, total, details = numbers.whole(alert.count), numbers.whole(alert.total), alert.details
    match alert.type:
        case alerts.UNBLINDED:
            return _("a report by arm replaces the blinded one")
        case alerts.ANALYSIS_GONE:
            return f"N = {total}" if alert.total else ""
        case alerts.ARM_GONE:
            return f"{details['arm']}, N = {count}"
        case alerts.NO_EVENTS:
            return _("from {count} to 0", count=count)
        case alerts.STATUS_INVERTED:
            gained = numbers.whole(details["gained"])
            return _("events turned censored {count}, censored turned events {gained}", count=count, gained=gained)
        case alerts.TIMES_RESCALED:
            return _(
                "by a factor of about {factor}, N = {count}", factor=numbers.plain(details["factor"], 3), count=count
            )
        case alerts.OLDER_DATA if "folder" in details:
            return _("the same files as in {folder}", **details)
        case alerts.OLDER_DATA:
            return _("up to {after}, and last time up to {before}", **details)
        case alerts.FILES_APART if "days" in details:
            return _(
                "the same files as last time, while other data moved on by {days} days",
                days=numbers.whole(details["days"]),
            )
        case alerts.FILES_APART:
            return _("`{file}` up to {ends}, and `{other_file}` up to {other_ends}", **details)
        case alerts.LOOK_DUE:
            return _("{look}, {count} reached and {total} planned", count=count, total=total, **details)
        case alerts.LOOK_FORGOTTEN if details["final"]:
            return _("an earlier report made the final analysis, with {count} as its number of events", count=count)
        case alerts.LOOK_FORGOTTEN if details["under_looks"]:
            return _("an earlier report made a look, so give its events ({count}) and z as `reported`", count=count)
        case alerts.LOOK_FORGOTTEN:
            return _("an earlier report made a look, so add {count} to `earlier_events`", count=count)
        case alerts.REJECTION_LOST:
            return ""
        case alerts.THRESHOLD_CROSSED:
            return _crossing(**details)
    if alert.at_least:
        return _("at least {count} of {total}", count=count, total=total)
    return _("{count} of {total}", count=count, total=total)


def _told(alert: Alert) -> str:
    counts = _counts(alert)
    if "column" in alert.details:
        counts = f"{alert.details['column']}, {counts}"
    return f"{alert.analysis} ({counts})" if counts and alert.analysis else alert.analysis or counts


def worded(found: list[Alert]) -> list[str]:
    types = dict.fromkeys([*ALERT_TYPES, *(alert.type for alert in found)])
    by_type = {each: [_told(alert) for alert in found if alert.type == each] for each in types}
    lines = (_(each.heading, details=", ".join(told)) for each, told in by_type.items() if told)
    return [line.replace("\n", " ") for line in lines]


def settings_changed(edits: dict[str, list[ChangedSetting]]) -> str:
    keys = (f"{name}.{key}" if name else key for name, changed in edits.items() for key in keys_of(changed))
    return _("The settings changed: {keys}.", keys=", ".join(keys))
