"""Subgroups: a row for all the subjects, and then one for each level of each factor."""

import math

from survlib.notebook.summary import Columns, Summary, counted, name_of_limits, summarise, with_limits
from survlib.stats.subgroups import Subgroup, Subgroups


@summarise.register
def _subgroups(result: Subgroups) -> Summary:
    rows: list[tuple[str | None, str | None, Subgroup]] = [(None, None, result.overall)]
    rows += [(name, str(level), each) for name, levels in result.levels.items() for level, each in levels.items()]
    factors, levels, subgroups = zip(*rows, strict=True)
    ratios = [subgroup.hazard_ratio for subgroup in subgroups]
    tests = [result.interaction.get(factor) for factor in factors]
    columns: Columns = {
        "factor": factors,
        "level": levels,
        "reference_n": [subgroup.subjects[0] for subgroup in subgroups],
        "reference_events": [subgroup.events[0] for subgroup in subgroups],
        "n": [subgroup.subjects[1] for subgroup in subgroups],
        "events": [subgroup.events[1] for subgroup in subgroups],
        "hazard_ratio": [ratio.estimate for ratio in ratios],
        "lower": [ratio.lower for ratio in ratios],
        "upper": [ratio.upper for ratio in ratios],
        "interaction_p": [test.p if test else math.nan for test in tests],
        "reason": [ratio.reason for ratio in ratios],
    }
    overall = with_limits(result.overall.hazard_ratio, name_of_limits(result))
    headline = f"hazard ratio {overall} overall; {counted(len(rows) - 1, 'subgroup')}"
    return Summary("Subgroups", headline, columns, notes=["The first row is that of all the subjects."])
