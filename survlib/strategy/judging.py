"""The decision on an analysis that is no hypothesis of a testing strategy."""

import math

from survlib.keys.analysis import Analysis
from survlib.results.results import Results
from survlib.results.rows import why_missing
from survlib.stats.reasons import Reason
from survlib.strategy.boundaries import Looks, information_of
from survlib.strategy.conclusions import conclude
from survlib.strategy.monitoring import monitor_of, record_information


def _test(settings: Analysis, results: Results) -> None:
    """Add the `threshold` and `significant` of the primary test, and the rows of `monitoring`.

    Pooled arms have only their events and information. An analysis beside a strategy has no boundary and no verdict.
    """
    if settings.looks:
        return
    if results.metadata.primary is None:
        if settings.monitoring:
            record_information(Looks.listed(settings, information_of(settings, results)), results)
        return
    primary = results.primary()
    monitor = settings.monitoring and monitor_of(settings, results, results)
    if settings.role == "alone":
        p, threshold = primary["p"], monitor.at_level(settings.level) if monitor else settings.level
        significant = math.nan if p.number is None else threshold > 0 and p.number <= threshold
        primary.add(why_missing(p), threshold=threshold, significant=significant)
    elif settings.role == "nominal" and monitor:
        monitor.without_level(Reason.NO_ALPHA)


def judge(settings: Analysis, results: Results) -> None:
    """A hypothesis of a testing strategy is judged later, together with the others."""
    _test(settings, results)
    conclude(settings, results)
