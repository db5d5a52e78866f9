"""When the assessments behind an endpoint fell, and whether the arms kept to one schedule."""

import math

import numpy as np

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.metadata import (
    LEAST_RATIO_OF_WAITS,
    MOST_VISITS,
    SCHEDULE_LEVEL,
    VISIT_TIMING,
    visit_term,
)
from survlib.endpoints.time_to_event.subjects import VisitsMade
from survlib.results.results import Results
from survlib.results.rows import Rows
from survlib.stats.comparisons.wilcoxon import rank_sum
from survlib.stats.multiplicity import holm
from survlib.stats.sample import Floats, Ints

FEWEST_SUBJECTS = 5
_MOST_BARS = 160


def visit_timing(endpoint: Endpoint, results: Results) -> None:
    visits = endpoint.subjects.visits
    if visits is None or not visits.day.size:
        return
    _histograms(endpoint, visits, results)
    if len(endpoint.arms) > 1:
        _compare_schedules(endpoint, visits, results)


def _histograms(endpoint: Endpoint, visits: VisitsMade, results: Results) -> None:
    """Bars are centred on whole weeks, where scheduled visits fall, or on days in a short trial."""
    last = int(visits.day.max())
    width = 1 if last <= _MOST_BARS else 7 * math.ceil(last / 7 / _MOST_BARS)
    bar = (visits.day + width // 2) // width
    bars = int(bar.max()) + 1
    first_day = bool(endpoint.settings.visits and endpoint.settings.visits.count_first_day)
    edges = (width * np.arange(bars + 1) - width // 2 - 0.5 + first_day) / endpoint.settings.time_divisor
    arm = endpoint.arm[visits.subject]
    for code, label in enumerate(endpoint.arms):
        clear, event = (
            np.bincount(bar[(arm == code) & kind], minlength=bars) for kind in (~visits.event, visits.event)
        )
        results.keep(VISIT_TIMING, label, edges=edges, clear=clear, event=event, days=[width])


def _waits(visits: VisitsMade) -> tuple[Ints, Floats]:
    """Each assessment's number for its subject, and the days since the one before or since the origin."""
    positions = np.arange(visits.day.size)
    first = np.diff(visits.subject, prepend=-1) != 0
    number = positions - np.maximum.accumulate(np.where(first, positions, 0)) + 1
    return number, np.where(first, visits.day, np.diff(visits.day, prepend=0)).astype(float)


def _compare_schedules(endpoint: Endpoint, visits: VisitsMade, results: Results) -> None:
    """Compare the wait for the first clear assessment between arms, then for the second, and so on.

    A better treatment alone must not show as another schedule. So visits of the same number are compared, since
    schedules thin out with time; and assessments that show the event are left out, since symptoms bring them forward.
    A subject counts once in each rank-sum test, and Holm's adjustment covers all the tests.
    """
    numbers, waits = _waits(visits)
    arm = endpoint.arm[visits.subject]
    compared: list[tuple[Rows, float, float]] = []
    for number in range(1, MOST_VISITS + 1):
        chosen = (numbers == number) & ~visits.event
        reference, *others = by_arm = [waits[chosen & (arm == code)] for code in range(len(endpoint.arms))]
        for label, own in zip(endpoint.arms, by_arm, strict=True):
            if own.size:
                results.rows(VISIT_TIMING, label, visit_term(number)).add(n=own.size, mean_days=own.mean())
        for label, own in zip(endpoint.arms[1:], others, strict=True):
            if min(own.size, reference.size) >= FEWEST_SUBJECTS:
                all_equal = np.ptp(np.concatenate([own, reference])) == 0
                p = 1.0 if all_equal else rank_sum(own, reference).p
                shorter, longer = sorted((own.mean(), reference.mean()))
                compared.append((results.rows(VISIT_TIMING, label, visit_term(number)), p, longer / shorter))
    for (rows, p, ratio), adjusted in zip(compared, holm([p for _, p, _ in compared]), strict=True):
        rows.add(p=p, p_holm=adjusted, differs=adjusted < SCHEDULE_LEVEL and ratio >= LEAST_RATIO_OF_WAITS)
