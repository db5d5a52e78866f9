"""The few numbers by which one delivery of an analysis is compared with the next."""

from collections.abc import Iterator, Mapping
from math import isfinite
from typing import Any

from survlib.keys.analysis import Analysis
from survlib.results.decision import Decision
from survlib.results.results import Results
from survlib.results.rows import Rows
from survlib.study import Study

Headline = dict[str, Any]  # item, group, term, value
Headlines = list[Headline]
SIGNIFICANT = "primary_significant"
CROSSED = "crossed"  # its group is the compared arm, and its term the direction
DECISION = "decision"  # the testing strategy's; its term is the name of a Decision, in lower case
# Under `looks`: the deciding look's p-value and level; and the way to the next look, whose name is the term.
LOOK_P, LOOK_THRESHOLD, PLANNED_FOR_LOOK, EVENTS_FOR_LOOK = "look_p", "look_threshold", "look_planned", "look_events"
# These serve the alerts, and are no rows of changes.csv.
UNLISTED = (SIGNIFICANT, CROSSED, DECISION, LOOK_P, LOOK_THRESHOLD, PLANNED_FOR_LOOK, EVENTS_FOR_LOOK)
FORECAST = "forecast_date"  # in days from 1970; its term is the number of events
BENEFIT, HARM, NON_INFERIORITY = "benefit", "harm", "non_inferiority"
EARLIER = "earlier"  # the study file says that it fell at an earlier look
OVERALL = "overall"  # the test of all arms is significant, but no arm's own


def headline(item: str, group: str, term: str, value: float | None) -> Headline:
    return {"item": item, "group": group, "term": term, "value": value}


def _present(rows: Rows, group: str, term: str, **items: str) -> Iterator[Headline]:
    """Those of these statistics that were computed, each under its item's name."""
    for item, statistic in items.items():
        if statistic in rows:
            yield headline(item, group, term, rows[statistic].number)


def _of_an_arm(results: Results, arm: str) -> Iterator[Headline]:
    yield from _present(results.rows("subjects", arm), arm, "", subjects="n", events="events")
    for item, term, value in results.metadata.main_estimates(results.rows, arm):
        yield headline(item, arm, term, value.number)


def _effect(results: Results, arm: str) -> Iterator[Headline]:
    effects = (results.modelled(arm), results.effect(arm)) if results.metadata.measure else ()
    for name, effect in {effect.measure.name: effect for effect in effects}.items():
        yield headline(name, arm, results.metadata.arms[0], effect.estimate.number)


def _directions(results: Results) -> dict[str, str]:
    """By compared arm."""
    favourable = NON_INFERIORITY if results.metadata.non_inferiority else BENEFIT
    names = {Decision.BENEFIT: favourable, Decision.HARM: HARM, Decision.EARLIER: EARLIER}
    found = {arm: results.decisions[arm] for arm in results.metadata.arms[1:]}
    return {arm: names[decision] for arm, decision in found.items() if decision in names} or {"": OVERALL}


def _primary(results: Results) -> Iterator[Headline]:
    rows, test = results.primary(), results.metadata.primary or ""
    yield from _present(rows, "", test, primary_p="p", primary_threshold="threshold", primary_significant="significant")
    if "significant" in rows and rows["significant"].number:
        for arm, direction in _directions(results).items():
            yield headline(CROSSED, arm, direction, 1)


def _sets_the_date(study: Study, name: str, look: str) -> bool:
    """A look that plans events waits for those. A response has its subjects long before."""
    counted = {each: study.analyses[each].information for each in study.looks[look].planned if each in study.analyses}
    return counted[name] == "events" or "events" not in counted.values()


def _on_record(study: Study, name: str, results: Results) -> Iterator[Headline]:
    """Under `looks` a rejection stands in every later run, whatever the present data show."""
    decided, coming = results.rows("testing"), results.rows("next_look")
    yield from _present(decided, "", "", **{SIGNIFICANT: "rejected", LOOK_P: "p", LOOK_THRESHOLD: "threshold"})
    if "for_benefit" in decided:
        compared = results.metadata.arms[1:]
        favourable = NON_INFERIORITY if results.metadata.non_inferiority else BENEFIT
        direction = favourable if decided.number("for_benefit") else HARM
        yield headline(CROSSED, compared[0] if len(compared) == 1 else "", direction, 1)
    if "place" in coming:
        look = list(study.looks)[int(coming.number("place")) - 1]
        if _sets_the_date(study, name, look):
            yield from _present(coming, "", look, **{PLANNED_FOR_LOOK: "planned", EVENTS_FOR_LOOK: "events"})


def _tests(study: Study, name: str, results: Mapping[str, Results]) -> Iterator[Headline]:
    """Between its looks an analysis has no p-value to show, and nor have its sensitivity analyses."""
    parent = next(each for each in study.analyses if name == each or name in study.sensitivity_analyses(each))
    if not any(look.planned for look in study.analyses[parent].looks):
        yield from _primary(results[name])
        return
    if results[parent].rows("testing").get("tested_now").number:
        yield from (each for each in _primary(results[name]) if each["item"] not in (SIGNIFICANT, CROSSED))
    yield from _on_record(study, name, results[name])


def _forecast(results: Results) -> Iterator[Headline]:
    dates = results.series("forecast_dates")
    for target, day in zip(dates.get("target", ()), dates.get("day", ()), strict=True):
        yield headline(FORECAST, "", f"{target:.0f}", float(day) if isfinite(day) else None)


def _tested_elsewhere(rows: Rows) -> Iterator[Headline]:
    yield from _present(rows, "", "", primary_p="p", primary_threshold="threshold", primary_significant="rejected")
    if "for_benefit" in rows:
        yield headline(CROSSED, "", BENEFIT if rows.number("for_benefit") else HARM, 1)
    elif rows.number("rejected"):
        yield headline(CROSSED, "", EARLIER, 1)


def _of_one(study: Study, name: str, of_all: Mapping[str, Results]) -> Headlines:
    """Of an analysis, a sensitivity analysis, a table of characteristics, or a hypothesis tested elsewhere."""
    results = of_all[name]
    source, decided = study.sources().get(name), results.rows("testing")
    found = [each for arm in results.metadata.arms for each in _of_an_arm(results, arm)]
    if isinstance(source, Analysis):
        found += [each for arm in results.metadata.arms[1:] for each in _effect(results, arm)]
        found += [*_tests(study, name, of_all), *_forecast(results)]
    elif source is None:
        found += _tested_elsewhere(decided)
    return [*found, *_present(decided, "", "", alpha_held="alpha")]


def headlines(study: Study, results: Mapping[str, Results]) -> dict[str, Headlines]:
    found = {name: _of_one(study, name, results) for name in results if name not in study.simulations}
    for name in (name for name in found if "" in results[name].decisions):
        found[name].append(headline(DECISION, "", results[name].decisions[""].name.lower(), None))
    return found


def decision(found: Headlines) -> str:
    """Empty outside the testing strategy."""
    return next((each["term"] for each in found if each["item"] == DECISION), "")


def by_group(found: Headlines, item: str) -> dict[str, float]:
    return {each["group"]: each["value"] for each in found if each["item"] == item}
