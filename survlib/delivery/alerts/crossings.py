"""Primary tests that have crossed their thresholds since the last delivery, as the testing strategy decides."""

from collections.abc import Iterator

from survlib.changes.alerts import THRESHOLD_CROSSED, Alert
from survlib.delivery.records.headlines import (
    CROSSED,
    EARLIER,
    LOOK_P,
    LOOK_THRESHOLD,
    OVERALL,
    SIGNIFICANT,
    Headlines,
    by_group,
)
from survlib.study import Study


def is_significant(found: Headlines) -> bool:
    return any(by_group(found, SIGNIFICANT).values())


def _directions(found: Headlines) -> list[tuple[str, str]]:
    return [(each["group"], each["term"]) for each in found if each["item"] == CROSSED]


def _is_monitored(study: Study, name: str) -> bool:
    """One hypothesis's interim look is the whole strategy's."""
    names = study.testing.graph if study.testing and name in study.testing.graph else [name]
    return bool(study.looks) or any(study.analyses[each].monitoring for each in names if each in study.analyses)


def _newly_crossed(before: Headlines, after: Headlines, same_sense: bool) -> list[tuple[str, str]]:
    now = [(arm, direction) for arm, direction in _directions(after) if direction != EARLIER]
    if not is_significant(before):
        return now
    then = _directions(before)
    same_arms = list(by_group(before, "subjects")) == list(by_group(after, "subjects"))
    if not (then and same_arms and same_sense) or any(direction == EARLIER for _arm, direction in then):
        return []  # it was significant, and in which direction cannot be compared
    return [(arm, direction) for arm, direction in now if (arm, direction) not in then and direction != OVERALL]


def crossings(study: Study, name: str, before: Headlines | None, after: Headlines, same_sense: bool) -> Iterator[Alert]:
    """With nothing `before`, only an interim look is news. `same_sense` is false if benefit has been defined anew."""
    if before is None and not _is_monitored(study, name):
        return
    items = (LOOK_P, LOOK_THRESHOLD) if by_group(after, LOOK_P) else ("primary_p", "primary_threshold")
    numbers = dict(zip(("p", "threshold"), (by_group(after, item).get("") for item in items), strict=True))
    reference = next(iter(by_group(after, "subjects")), "")
    for arm, direction in _newly_crossed(before or [], after, same_sense):
        details = {"arm": arm, "reference": reference, "direction": direction, **numbers}
        yield Alert(THRESHOLD_CROSSED, details=details, analysis=name)
