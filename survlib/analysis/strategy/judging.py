"""The verdict on an analysis that is no hypothesis of a testing strategy."""

import math

from survlib.analysis.results import Results
from survlib.analysis.strategy.looks import Looks
from survlib.analysis.strategy.monitoring import Monitor, record_information, why_missing
from survlib.stats.reasons import Reason
from survlib.study import Analysis


def judge(settings: Analysis, results: Results) -> None:
    """Add the `threshold` and `significant` of the primary test, and the rows of `monitoring`.

    Pooled arms have only their events and information. An analysis beside a strategy has no boundary and no verdict.
    """
    if len(results.facts.arms) == 1:
        if settings.monitoring:
            record_information(Looks.of(settings, results.rows("subjects").number("events")), results)
        return
    primary = results.primary()
    monitor = settings.monitoring and Monitor(Looks.of(settings, primary.number("events")), results, results)
    if settings.role == "alone":
        p, threshold = primary["p"], monitor.at_level(settings.level) if monitor else settings.level
        significant = math.nan if p.number is None else threshold > 0 and p.number <= threshold
        primary.add(why_missing(p), threshold=threshold, significant=significant)
    elif settings.role == "nominal" and monitor:
        monitor.without_level(Reason.NO_ALPHA)
