"""The damage that the numbers of subjects and events in each arm show."""

from collections.abc import Iterator

from survlib.changes.alerts import ARM_CHANGED, EVENTS_WITHDRAWN, SUBJECTS_REMOVED, Alert

Counts = dict[str, float]  # by arm


def _fallen(before: Counts, after: Counts) -> tuple[int, int]:
    """By how much the total has fallen, and the sum of the falls of the arms."""
    total = max(0, int(sum(before.values()) - sum(after.values())))
    comparable = "" not in before and "" not in after
    by_arm = sum(max(0, int(count - after.get(arm, 0))) for arm, count in before.items()) if comparable else 0
    return total, max(total, by_arm)


def counted_damage(subjects: tuple[Counts, Counts], events: tuple[Counts, Counts]) -> Iterator[Alert]:
    """From the numbers by arm, before and after."""
    size, all_events = int(sum(subjects[0].values())), int(sum(events[0].values()))
    (removed, removed_by_arm), (fewer, fewer_by_arm) = _fallen(*subjects), _fallen(*events)
    same_size = size == sum(subjects[1].values())
    if removed_by_arm and same_size:
        yield Alert(ARM_CHANGED, removed_by_arm, size, at_least=True)
    elif removed_by_arm:
        yield Alert(SUBJECTS_REMOVED, removed or removed_by_arm, size, at_least=not removed)
    if fewer > removed:
        yield Alert(EVENTS_WITHDRAWN, fewer - removed, all_events, at_least=True)
    elif fewer_by_arm > removed_by_arm and all_events == sum(events[1].values()):
        yield Alert(ARM_CHANGED, fewer_by_arm, size, at_least=True)
    elif fewer_by_arm > removed_by_arm:
        yield Alert(EVENTS_WITHDRAWN, fewer_by_arm - removed_by_arm, all_events, at_least=True)
