"""The few numbers by which one delivery of an analysis is compared with the next."""

from collections.abc import Iterator, Mapping
from typing import Any

from survlib.analysis.results import Results, Rows
from survlib.study import Analysis, Study

Headline = dict[str, Any]  # item, group, term, value
Headlines = list[Headline]
SIGNIFICANT = "primary_significant"
CROSSED = "crossed"  # its group is the compared arm, and its term the direction
DECISION = "decision"  # the testing strategy's; its term is the name of an Outcome, in lower case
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
    facts = results.facts
    counts = results.rows("subjects", arm)
    yield from _present(counts, arm, "", subjects="n", events="events", competing_events="competing")
    median = results.median(arm)
    yield from _present(median, arm, facts.unit or "", median="estimate", median_from="left", median_to="right")
    for time in facts.landmarks if facts.competing else ():
        incidence = results.rows("cumulative_incidence", arm, at=time)
        yield from _present(incidence, arm, f"{time:.12g}", incidence="estimate")


def _effect(results: Results, arm: str) -> Iterator[Headline]:
    facts, reference = results.facts, results.facts.arms[0]
    ratio = "subdistribution_hazard_ratio" if facts.effect_family == "fine_gray" else "hazard_ratio"
    yield from _present(results.effect(arm), arm, reference, **{ratio: "hr"})
    if facts.primary == "rmst_difference":
        yield from _present(results.test(facts.primary, arm), arm, reference, rmst_difference="estimate")


def _directions(study: Study, settings: Analysis, results: Results) -> dict[str, str]:
    """By compared arm, as the report's own verdicts have them."""
    from survlib.report.summary.verdicts import verdict  # slow to load, and only a significant test needs it
    from survlib.report.view import View
    from survlib.report.wording.outcomes import Outcome

    favourable = BENEFIT if settings.margin is None else NON_INFERIORITY
    names = {Outcome.BENEFIT: favourable, Outcome.HARM: HARM, Outcome.EARLIER: EARLIER}
    view = View(results, study.confidence)
    verdicts = {arm: verdict(view, settings, arm) for arm in view.compared}
    return {arm: names[found] for arm, found in verdicts.items() if found in names} or {"": OVERALL}


def _primary(study: Study, settings: Analysis, results: Results) -> Iterator[Headline]:
    rows, test = results.primary(), results.facts.primary or ""
    yield from _present(rows, "", test, primary_p="p", primary_threshold="threshold", primary_significant="significant")
    if "significant" in rows and rows["significant"].number:
        for arm, direction in _directions(study, settings, results).items():
            yield headline(CROSSED, arm, direction, 1)


def _tested_elsewhere(rows: Rows) -> Iterator[Headline]:
    yield from _present(rows, "", "", primary_p="p", primary_threshold="threshold", primary_significant="rejected")
    if "for_benefit" in rows:
        yield headline(CROSSED, "", BENEFIT if rows.number("for_benefit") else HARM, 1)
    elif rows.number("rejected"):
        yield headline(CROSSED, "", EARLIER, 1)


def _of_one(study: Study, name: str, results: Results) -> Headlines:
    """Of an analysis, a sensitivity analysis, a table of characteristics, or a hypothesis tested elsewhere."""
    source, decided = study.sources().get(name), results.rows("testing")
    found = [each for arm in results.facts.arms for each in _of_an_arm(results, arm)]
    if isinstance(source, Analysis):
        found += [each for arm in results.facts.arms[1:] for each in _effect(results, arm)]
        found += _primary(study, source, results)
    elif source is None:
        found += _tested_elsewhere(decided)
    return [*found, *_present(decided, "", "", alpha_held="alpha")]


def headlines(study: Study, results: Mapping[str, Results]) -> dict[str, Headlines]:
    found = {name: _of_one(study, name, results[name]) for name in results if name not in study.simulations}
    if study.testing:
        from survlib.report.strategy.standing import standings

        for name, standing in standings(study, results).items():
            found[name].append(headline(DECISION, "", standing.outcome.name.lower(), None))
    return found


def decision(found: Headlines) -> str:
    """Empty outside the testing strategy."""
    return next((each["term"] for each in found if each["item"] == DECISION), "")


def by_group(found: Headlines, item: str) -> dict[str, float]:
    return {each["group"]: each["value"] for each in found if each["item"] == item}
