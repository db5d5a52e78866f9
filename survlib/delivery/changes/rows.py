"""What differs between two deliveries: subjects, headline estimates, and the primary test's verdict."""

from collections.abc import Iterator
from typing import NamedTuple

from survlib.delivery.alerts.crossings import is_significant
from survlib.delivery.alerts.kinds import Alert, Kind
from survlib.delivery.alerts.review import Review
from survlib.delivery.records.headlines import CROSSED, DECISION, SIGNIFICANT, Headlines, by_group, decision
from survlib.delivery.records.stored import Record
from survlib.spreadsheet import full_precision, read_csv
from survlib.study import Study

Subject = dict[str, str]


class Change(NamedTuple):
    """A row of changes.csv."""

    analysis: str
    change: str
    id: str = ""
    group: str = ""
    term: str = ""
    before: str = ""
    after: str = ""


def _outcome(subject: Subject) -> str:
    """12 for an event, 12* for a competing one, 12+ for a censoring, (6 12] for an interval; after entry, 3..12."""
    left, right = subject["left"], subject["right"]
    mark = "*" if subject.get("competing") else "+"
    outcome = left if left == right else f"{left}{mark}" if right == "inf" else f"({left} {right}]"
    return f"{subject['entry']}..{outcome}" if subject["entry"] else outcome


def _status(subject: Subject) -> str | None:
    return "event" if subject["right"] != "inf" else "competing_event" if subject.get("competing") else None


def _kinds(old: Subject, new: Subject) -> Iterator[str]:
    had, has = _status(old), _status(new)
    if had and had != has:
        yield f"{had}_withdrawn"
    if has and had != has:
        yield f"{has}_added"
    # An event before the time up to which the subject was reported free of it revises that report.
    backdated = not had and float(new["left"]) < float(old["left"])
    moved = had and had == has and _outcome(old) != _outcome(new)
    if backdated or moved or old["entry"] != new["entry"]:
        yield "time_revised"
    elif not had and not has and old["left"] != new["left"]:
        yield "follow_up_extended"


def _subjects(name: str, before: bytes, after: bytes) -> Iterator[Change]:
    if before == after:
        return
    old, new = ({row["id"]: row for row in read_csv(listing)} for listing in (before, after))
    if "" in old or "" in new:
        yield Change(name, "subjects_not_matched")
        return
    for key in sorted(old.keys() | new.keys()):
        if key not in old:
            yield Change(name, "subject_added", key, new[key]["arm"], after=_outcome(new[key]))
        elif key not in new:
            yield Change(name, "subject_removed", key, old[key]["arm"], before=_outcome(old[key]))
        else:
            if old[key]["arm"] != new[key]["arm"]:
                yield Change(name, "arm_changed", key, new[key]["arm"], "", old[key]["arm"], new[key]["arm"])
            for kind in _kinds(old[key], new[key]):
                yield Change(name, kind, key, new[key]["arm"], "", _outcome(old[key]), _outcome(new[key]))


def _verdict(found: Headlines) -> str:
    if is_significant(found):
        return "significant"
    if decision(found) == "not_tested":
        return "not tested"
    return "not significant" if by_group(found, SIGNIFICANT) else ""


def _headlines(name: str, before: Headlines, after: Headlines) -> Iterator[Change]:
    old, new = ({(h["item"], h["group"], h["term"]): h["value"] for h in side} for side in (before, after))
    for key in new | old:
        if key[0] not in (SIGNIFICANT, CROSSED, DECISION):
            yield Change(name, key[0], "", *key[1:], full_precision(old.get(key)), full_precision(new.get(key)))
    if decision(before) or decision(after):
        yield Change(name, DECISION, before=decision(before), after=decision(after))
    if is_significant(before) and not is_significant(after):
        yield Change(name, "no_longer_significant", before="significant", after=_verdict(after))


def _alert(alert: Alert, before: Record | None) -> Change:
    arm = alert.details.get("arm", "")
    if alert.kind is Kind.THRESHOLD_CROSSED:
        was = _verdict(before.headlines.get(alert.analysis, [])) if before else ""
        return Change(alert.analysis, alert.kind, "", arm, alert.details["direction"], was, "significant")
    return Change(alert.analysis, "alert", "", arm, alert.kind, str(alert.total or ""), str(alert.count or ""))


def _of_subjects(study: Study, before: Record, after: Record) -> Iterator[Change]:
    """A sensitivity analysis lists only what its parent does not."""
    for parent in study.analyses:
        listed: set[Change] = set()
        for name in (parent, *study.variants(parent)):
            if name in before.listings:
                changes = list(_subjects(name, before.listings[name], after.listings[name]))
                yield from (change for change in changes if change._replace(analysis=parent) not in listed)
                listed = set(changes) if name == parent else listed
            elif name in before.headlines:
                yield Change(name, "earlier_record_missing")


def compare(study: Study, before: Record | None, after: Record, found: Review) -> list[Change]:
    changes = [_alert(alert, before) for alert in found.alerts]
    changes += [Change(name, "setting_changed", term=key) for name, keys in found.edits.items() for key in keys]
    if before is None:
        return [*changes, Change("", "earlier_record_missing")]
    changes += [Change(name, "analysis_removed") for name in before.headlines if name not in after.headlines]
    for name, headlines in after.headlines.items():
        if name in before.headlines:
            changes += _headlines(name, before.headlines[name], headlines)
        else:
            changes.append(Change(name, "analysis_added"))
    return [*changes, *_of_subjects(study, before, after)]
