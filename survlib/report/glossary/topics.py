"""What a report must explain: the methods that it prints, and the settings that change what they do."""

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from survlib.report.layouts.contents import Contents
from survlib.study.keys.monitoring import Monitoring

if TYPE_CHECKING:
    from survlib.report.layouts.chapters import Chapter

_FORM = re.compile("_(stratified|pairwise|adjusted|subgroup)")


def _of_methods(methods: Iterable[str]) -> Iterator[str]:
    """`cox_pairwise_stratified` is about `cox`, `pairwise` and `stratified`."""
    for method in methods:
        yield _FORM.sub("", method.partition(":")[0])
        yield from _FORM.findall(method)


def _of_looks(plan: Monitoring, statistics: set[str]) -> Iterator[str]:
    yield "boundaries"
    yield from [plan.spending] if isinstance(plan.spending, str) else plan.spending.model_dump(exclude_none=True)
    yield from statistics & {"hr_lower", "conditional_power", "futile"}


def of_chapter(chapter: "Chapter") -> set[str]:
    settings, view = chapter.settings, chapter.view
    topics = set(_of_methods(chapter.methods()))
    conditions = {
        "visits": settings.visits is not None,
        "delayed_entry": settings.entry is not None,
        "closed": settings.interval_censored and settings.endpoints == "closed",
        "cause_specific": view.facts.competing and bool(topics & {"cox", "logrank", "cox_period"}),
        f"ties_{settings.ties}": bool(topics & {"cox", "cox_period"}),
        "adjusted_curves": {"cox", "adjusted"} <= topics and chapter.contents.study.layout == "complete",
        "several_arms": len(view.arms) > 2,
        "sensitivity": bool(settings.sensitivity),
    }
    topics |= {topic for topic, holds in conditions.items() if holds}
    if settings.monitoring and "monitoring" in topics and view.compared:
        statistics = {key.statistic for key in view.results.values if key.method == "monitoring"}
        topics |= set(_of_looks(settings.monitoring, statistics))
    return topics


def of_report(contents: Contents, chapters: list["Chapter"]) -> set[str]:
    study = contents.study
    topics = {topic for chapter in chapters for topic in of_chapter(chapter)}
    topics |= set(_of_methods(key.method for part in contents.simulations for key in part.results.values))
    if study.characteristics:
        topics |= {"characteristic", f"quartiles_{study.conventions}"}
    if study.testing and not study.blinded:
        topics |= {"strategy", *["look_back"] * study.testing.look_back}
        looked_at = (name in study.analyses and study.analyses[name].monitoring for name in study.testing.graph)
        topics |= {"strategy_with_looks"} if any(looked_at) else set()
    return topics
