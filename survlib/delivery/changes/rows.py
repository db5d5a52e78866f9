"""What differs between two deliveries: subjects, headline estimates, and the primary test's verdict."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from survlib.changes.alerts import THRESHOLD_CROSSED, Alert
from survlib.changes.listing import Flags, Listing, Texts, differ, match
from survlib.changes.period import as_date
from survlib.changes.protocol import EndpointChanges
from survlib.delivery.alerts.crossings import is_significant
from survlib.delivery.alerts.damage import of_this_kind
from survlib.delivery.alerts.review import Review
from survlib.delivery.records.headlines import (
    DECISION,
    FORECAST,
    SIGNIFICANT,
    UNLISTED,
    Headlines,
    by_group,
    decision,
)
from survlib.delivery.records.listings import changes_of
from survlib.delivery.records.stored import Record
from survlib.spreadsheet import full_precision
from survlib.study import Study


class Change(NamedTuple):
    """A row of changes.csv."""

    analysis: str
    change: str
    id: str = ""
    group: str = ""
    term: str = ""
    before: str = ""
    after: str = ""

    @property
    def sides(self) -> tuple[str, str]:
        return self.before, self.after


def _of_known_subjects(name: str, old: Listing, new: Listing, endpoint: EndpointChanges) -> Iterator[Change]:
    def rows(change: str, changed: Flags, term: str, shown: Callable[[Listing], Iterable[str]]) -> Iterator[Change]:
        before, after = old.take(changed), new.take(changed)
        for subject, arm, was, now in zip(after.ids, after.arms, shown(before), shown(after), strict=True):
            yield Change(name, change, subject, arm, term, was, now)

    yield from rows("arm_changed", (old.arms != new.arms) & (old.arms != "") & (new.arms != ""), "", attrgetter("arms"))
    for column in (column for column in old.baseline if column in new.baseline):
        changed = differ(old.baseline[column], new.baseline[column])
        yield from rows("value_revised", changed, column, partial(_baseline_column, column))
    for change, changed in endpoint.differences(old, new).items():
        yield from rows(change, changed, "", endpoint.outcomes_shown)


def _baseline_column(column: str, listing: Listing) -> Texts:
    return listing.baseline[column]


def _subjects(name: str, before: Listing, after: Listing, endpoint: EndpointChanges) -> list[Change]:
    """In the order of their identifiers."""
    if not (before.identified and after.identified):
        return [] if _same(before, after, endpoint) else [Change(name, "subjects_not_matched")]
    then, now = match(before, after)
    changes = list(_of_known_subjects(name, before.take(then), after.take(now), endpoint))
    added, removed = after.without(now), before.without(then)
    for subject, arm, outcome in zip(added.ids, added.arms, endpoint.outcomes_shown(added), strict=True):
        changes.append(Change(name, "subject_added", subject, arm, after=outcome))
    for subject, arm, outcome in zip(removed.ids, removed.arms, endpoint.outcomes_shown(removed), strict=True):
        changes.append(Change(name, "subject_removed", subject, arm, before=outcome))
    return sorted(changes, key=attrgetter("id"))


def _same(before: Listing, after: Listing, endpoint: EndpointChanges) -> bool:
    """As far as both listings tell: an earlier release kept fewer columns."""
    return len(before) == len(after) and not any(_of_known_subjects("", before, after, endpoint))


def _verdict(found: Headlines) -> str:
    if is_significant(found):
        return "significant"
    if decision(found) in ("not_tested", "not_due"):
        return "not tested"
    return "not significant" if by_group(found, SIGNIFICANT) else ""


def _headlines(name: str, before: Headlines, after: Headlines) -> Iterator[Change]:
    old, new = ({(h["item"], h["group"], h["term"]): h["value"] for h in side} for side in (before, after))
    for key in new | old:
        if key[0] == FORECAST:
            dates = (as_date(day) if day is not None else "" for day in (old.get(key), new.get(key)))
            yield Change(name, FORECAST, "", *key[1:], *dates)
        elif key[0] not in UNLISTED:
            yield Change(name, key[0], "", *key[1:], full_precision(old.get(key)), full_precision(new.get(key)))
    if decision(before) or decision(after):
        yield Change(name, DECISION, before=decision(before), after=decision(after))
    if is_significant(before) and not is_significant(after):
        yield Change(name, "no_longer_significant", before="significant", after=_verdict(after))


def _alert(alert: Alert, before: Record | None) -> Change:
    about = next((alert.details[key] for key in ("arm", "column", "look") if key in alert.details), "")
    if alert.type is THRESHOLD_CROSSED:
        was = _verdict(before.headlines.get(alert.analysis, [])) if before else ""
        return Change(alert.analysis, alert.type.name, "", about, alert.details["direction"], was, "significant")
    return Change(alert.analysis, "alert", "", about, alert.type.name, str(alert.total or ""), str(alert.count or ""))


def _of_subjects(study: Study, before: Record, after: Record) -> Iterator[Change]:
    """A sensitivity analysis lists only what its parent does not."""
    for parent in study.analyses:
        listed: set[Change] = set()
        for name in (parent, *study.sensitivity_analyses(parent)):
            if before.listings.get(name) == after.listings.get(name):
                continue
            old, new, endpoint = before.listing(name), after.listing(name), changes_of(study.analyses[parent])
            if old and new and of_this_kind(old, endpoint):
                changes = _subjects(name, old, new, endpoint)
                yield from (change for change in changes if change._replace(analysis=parent) not in listed)
                listed = set(changes) if name == parent else listed
            elif old is None and name in before.headlines:
                yield Change(name, "earlier_record_missing")


def compare(study: Study, before: Record | None, after: Record, found: Review) -> list[Change]:
    changes = [_alert(alert, before) for alert in found.alerts]
    for name, settings in found.edits.items():
        changes += [Change(name, "setting_changed", "", "", ".".join(path), *sides) for path, *sides in settings]
    if before is None:
        return [*changes, Change("", "earlier_record_missing")]
    changes += [Change(name, "analysis_removed") for name in before.headlines if name not in after.headlines]
    for name, headlines in after.headlines.items():
        if name in before.headlines:
            changes += _headlines(name, before.headlines[name], headlines)
        else:
            changes.append(Change(name, "analysis_added"))
    return [*changes, *_of_subjects(study, before, after)]
