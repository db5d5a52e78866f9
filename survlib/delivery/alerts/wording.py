"""Alerts in words: a line for each kind, in the language being written."""

from survlib.delivery.alerts.kinds import Alert, Kind
from survlib.delivery.records.headlines import BENEFIT, HARM, NON_INFERIORITY
from survlib.report.wording import numbers
from survlib.report.wording.language import N_, _

_HEADINGS = {
    Kind.ANALYSIS_GONE: N_("analysis gone: {details}"),
    Kind.ARM_GONE: N_("arm gone: {details}"),
    Kind.SUBJECTS_REMOVED: N_("subjects removed: {details}"),
    Kind.ARM_CHANGED: N_("arm changed: {details}"),
    Kind.NO_EVENTS: N_("no events left: {details}"),
    Kind.STATUS_INVERTED: N_("status inverted: {details}"),
    Kind.EVENTS_WITHDRAWN: N_("events withdrawn: {details}"),
    Kind.TIMES_RESCALED: N_("times rescaled: {details}"),
    Kind.FOLLOW_UP_SHORTENED: N_("follow-up shortened: {details}"),
    Kind.OLDER_DATA: N_("data older than last time: {details}"),
    Kind.THRESHOLD_CROSSED: N_("threshold crossed: {details}"),
}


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
    return _("{decision}, {p}, threshold {threshold}", decision=words, **beside)


def _counts(alert: Alert) -> str:
    count, total, details = numbers.whole(alert.count), numbers.whole(alert.total), alert.details
    match alert.kind:
        case Kind.ANALYSIS_GONE:
            return f"N = {total}" if alert.total else ""
        case Kind.ARM_GONE:
            return f"{details['arm']}, N = {count}"
        case Kind.NO_EVENTS:
            return _("from {count} to 0", count=count)
        case Kind.STATUS_INVERTED:
            gained = numbers.whole(details["gained"])
            return _("events turned censored {count}, censored turned events {gained}", count=count, gained=gained)
        case Kind.TIMES_RESCALED:
            return _(
                "by a factor of about {factor}, N = {count}", factor=numbers.plain(details["factor"], 3), count=count
            )
        case Kind.OLDER_DATA if "folder" in details:
            return _("the same files as in {folder}", **details)
        case Kind.OLDER_DATA:
            return _("up to {after}, and last time up to {before}", **details)
        case Kind.THRESHOLD_CROSSED:
            return _crossing(**details)
    if alert.at_least:
        return _("at least {count} of {total}", count=count, total=total)
    return _("{count} of {total}", count=count, total=total)


def _told(alert: Alert) -> str:
    counts = _counts(alert)
    return f"{alert.analysis} ({counts})" if counts else alert.analysis


def worded(alerts: list[Alert]) -> list[str]:
    by_kind = {kind: [_told(alert) for alert in alerts if alert.kind is kind] for kind in Kind}
    lines = (_(_HEADINGS[kind], details=", ".join(told)) for kind, told in by_kind.items() if told)
    return [line.replace("\n", " ") for line in lines]


def settings_changed(edits: dict[str, list[str]]) -> str:
    keys = (f"{name}.{key}" if name else key for name, changed in edits.items() for key in changed)
    return _("The settings changed: {keys}.", keys=", ".join(keys))
