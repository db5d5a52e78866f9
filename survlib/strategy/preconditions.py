"""What a hypothesis and a plan of looks ask of the data."""

from dataclasses import replace

from survlib.errors import InputError
from survlib.ingest.subjects import Subjects
from survlib.keys.analysis import Analysis
from survlib.stats.sequential.boundaries import Overspent
from survlib.stats.sequential.spending import NominalLevels
from survlib.strategy.boundaries import Looks
from survlib.study import Study


def check_strategy(name: str, analysis: Analysis, subjects: Subjects) -> None:
    arms, counted = len(subjects.arm.levels), subjects.information()
    if subjects.strata is not None and analysis.stratified:  # the test leaves out subjects without a stratum
        counted = counted[subjects.strata.codes >= 0]
    events = int(counted.sum())
    if analysis.group and arms != 2:
        found = f"but {analysis.data} gives {arms}. Select two with `where`"
        if analysis.role == "hypothesis":
            key = "looks" if analysis.looks else "testing"
            raise InputError(
                f"analyses.{name}.group: a hypothesis of `{key}` needs two arms, {found}, "
                "in one analysis for each comparison."
            )
        if analysis.monitoring:
            raise InputError(f"analyses.{name}.monitoring: needs two arms, {found}.")
    if analysis.monitoring and not analysis.looks:
        place, looks = f"analyses.{name}.monitoring", Looks.listed(analysis, events)
        _check_events(place, analysis, looks)
        if isinstance(looks.spending, NominalLevels):
            _check_levels(f"{place}.spending.nominal", analysis, looks, looks.spending.levels)


def _check_events(place: str, analysis: Analysis, looks: Looks) -> None:
    *earlier, events = looks.events
    counted = " in the test, which leaves out subjects without a stratum" if analysis.strata else ""
    if not events:
        raise InputError(
            f"{place}: {analysis.data} holds no event yet{counted}. Remove `monitoring` until the first look."
        )
    if earlier and events <= earlier[-1]:
        raise InputError(
            f"{place}.earlier_events: lists {earlier[-1]}, but {analysis.data} holds only {events} events{counted}. "
            "List only the looks before this one."
        )


def _check_levels(place: str, analysis: Analysis, looks: Looks, levels: tuple[float, ...]) -> None:
    earlier = len(looks.events) - 1
    if not looks.ended:
        if len(levels) == earlier:
            raise InputError(
                f"{place}: has no level for look {earlier + 1}, at {looks.events[-1]} of {looks.plan.planned_events} "
                "events. Add its level, or `final: true` if this is the last look."
            )
        # A look still to come spends least if it comes at once.
        looks = replace(looks, spending=NominalLevels((*levels[:earlier], max(levels[earlier:]))))
    try:
        looks.boundaries(analysis.level)
    except Overspent as error:
        spent, alpha = (analysis.level_divisor * level for level in (error.spent, analysis.level))
        sided = "one-sided" if analysis.sides == 1 else "two-sided"
        raise InputError(
            f"{place}: these levels spend at least {spent:.4g} of an alpha of {alpha:g}, and leave nothing for the "
            f"last look. List the interim looks only, at lower levels; they are {sided} here."
        ) from None


def check_stated_rejections(study: Study) -> None:
    """`rejected: true` is taken on trust, unless no earlier statistic crosses even with the whole of alpha."""
    for name, hypothesis in study.testing.graph.items() if study.testing else ():
        analysis = study.analyses.get(name)
        if not (hypothesis.rejected and analysis and (plan := analysis.monitoring) and plan.earlier_z):
            continue
        looks = Looks.listed(analysis, plan.earlier_events[-1] + 1).up_to(len(plan.earlier_z))
        bounds = looks.boundaries(analysis.level).z
        if not (bounds <= plan.earlier_z).any():
            stated, needed = (", ".join(f"{z:.4g}" for z in each) for each in (plan.earlier_z, bounds))
            raise InputError(
                f"testing.hypotheses.{name}.rejected: its `earlier_z` ({stated}) cannot have crossed: even with the "
                f"whole of alpha the boundaries were {needed}. Remove `rejected`, or correct `earlier_z`."
            )
