"""What a report must explain: the methods that it prints, and the settings that change what they do."""

from collections.abc import Iterator

from survlib.documents.contents import Contents
from survlib.keys.monitoring import Monitoring
from survlib.outputs.chapter import Chapter
from survlib.outputs.methods.entry import topics_of
from survlib.tables.monitoring.looks import has_crossed


def _of_looks(plan: Monitoring, statistics: set[str]) -> Iterator[str]:
    yield "boundaries"
    yield from [plan.spending] if isinstance(plan.spending, str) else plan.spending.model_dump(exclude_none=True)
    yield from statistics & {"hr_lower", "futile", "futility_boundary", "spending_time", "conditional_power"}


def of_chapter(chapter: Chapter) -> set[str]:
    settings, view, topics = chapter.settings, chapter.view, chapter.topics()
    topics |= {"several_arms"} if len(view.arms) > 2 else set()
    topics |= {"sensitivity"} if settings.sensitivity else set()
    if settings.monitoring and "monitoring" in topics and view.compared:
        statistics = {key.statistic for key in view.results.values if key.method == "monitoring"}
        topics |= set(
            _of_looks(settings.monitoring, statistics - ({"conditional_power"} if has_crossed(view) else set()))
        )
    topics |= {"sequential_estimate"} if view.results.has("sequential_estimate") else set()
    return topics


def of_report(contents: Contents, chapters: list[Chapter]) -> set[str]:
    study = contents.study
    topics = {topic for chapter in chapters for topic in of_chapter(chapter)}
    topics |= topics_of(key.method for part in contents.simulations for key in part.results.values)
    if study.characteristics:
        topics |= {"characteristic", f"quartiles_{study.conventions}"}
    if study.testing and not study.blinded:
        topics |= {"strategy", *["look_back"] * study.testing.look_back}
        looked_at = (name in study.analyses and study.analyses[name].monitoring for name in study.testing.graph)
        topics |= {"strategy_with_looks"} if any(looked_at) else set()
    return topics
