"""What a reader of the summary must know about a time-to-event analysis."""

from collections.abc import Iterator

from survlib.endpoints.time_to_event.keys.tests import stratified
from survlib.endpoints.time_to_event.metadata import PROFILE_LIMIT, proportionality_of
from survlib.endpoints.time_to_event.outputs.tables.visits import schedule_warnings
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.results.decision import Decision
from survlib.results.effect import BENEFIT, NEITHER
from survlib.results.rows import Value
from survlib.stats.reasons import Reason
from survlib.tables import cells
from survlib.tables.view import within_a_sentence
from survlib.wording import numbers
from survlib.wording.language import _, ngettext

PROPORTIONALITY_LEVEL = 0.05
BEYOND_CHANCE = 1.96  # of a Z
MANY_UNCOMPARED = 0.1  # of the events


def _about_the_fits(view: EventView) -> Iterator[str]:
    for arm in view.arms if view.metadata.interval_censored else ():
        if not all(view.rows(method, arm).number("converged") for method in ("turnbull", "groeneboom_wellner")):
            yield _("{arm}: the fit did not converge, and its estimates cannot be relied on.", arm=view.arm(arm))
    if view.metadata.primary != view.metadata.planned_primary:
        yield _(
            "The planned primary test ({test}) is not estimable because its variance is not positive. The permutation "
            "test is shown in its place.",
            test=view.test_name(view.metadata.planned_primary or ""),
        )


def _proportionality(view: EventView) -> Iterator[str]:
    """Of the model whose hazard ratio is shown."""
    if view.metadata.effect_family != "cox" or view.by_restricted_means:
        return
    method, several = proportionality_of(view.metadata.effect_model), len(view.compared) > 1
    for arm in (arm for arm in view.compared if arm not in view.metadata.crossings):  # a crossing says more
        p = (view.rows(method, arm)["p_holm"] if several else view.rows(method)["p"]).number
        if p is not None and p < PROPORTIONALITY_LEVEL:
            text = _(
                "The hazards do not look proportional ({p}), so a single hazard ratio may mislead.",
                p=numbers.p_statement(p, PROPORTIONALITY_LEVEL),
            )
            if view.metadata.competing:
                remedy = _("See the hazard ratios by period (the key periods).")
            else:
                remedy = _("See the hazard ratios by period (the key periods) and the restricted mean survival time.")
            text = f"{text} {remedy}"
            yield _("{subject}: {text}", subject=view.contrast(arm), text=text) if several else text


def _risk_sets(view: EventView) -> Iterator[str]:
    for arm in view.arms:
        if "risk_set_empties" in (curve := view.rows("kaplan_meier", arm)):
            yield _(
                "{arm}: the risk set empties at time {time} while subjects have yet to enter, so survival is not "
                "estimable after it. Consider starting the analysis later.",
                arm=view.arm(arm),
                time=numbers.plain(curve.number("risk_set_empties")),
            )


def _reversed_later(view: EventView, arm: str) -> Iterator[str]:
    """The hazard ratio is not on the page when the restricted means decide, and the medians tend to follow it."""
    if view.by_restricted_means and view.side_declared(arm) * view.results.modelled(arm).side_of_estimate() < 0:
        yield _(
            "{contrast}: over the whole follow-up the hazard ratio is {ratio}, which points the other way. The effect "
            "may change with time: see the curves.",
            contrast=view.contrast(arm),
            ratio=view.hazard_ratio(view.metadata.effect_model, arm).text,
        )


def _crossing(view: EventView, arm: str) -> Iterator[str]:
    if crossing := view.metadata.crossings.get(arm):
        first, later = (arm, view.reference) if crossing.side_before == BENEFIT else (view.reference, arm)
        yield _(
            "The curves cross at about {time}: {first} is ahead before that, and {later} after it. No single number "
            "describes this effect, and neither arm is better throughout.",
            time=view.duration(float(f"{crossing.time:.2g}")),
            first=view.arm(first),
            later=view.arm(later),
        )


def _side_of_the_medians(view: EventView, arm: str) -> int:
    """Or of the incidences that stand for them. A median that is not reached is not compared."""
    own, reference = (view.typical_value(each) for each in (arm, view.reference))
    if own is None or reference is None:
        return NEITHER
    fewer_events = ((own > reference) - (own < reference)) * (-1 if view.metadata.competing else 1)
    return view.metadata.benefit_sign * fewer_events


def _reversed_medians(view: EventView, arm: str) -> Iterator[str]:
    if arm not in view.metadata.crossings and view.side_declared(arm) * _side_of_the_medians(view, arm) < 0:
        yield _(
            "{contrast}: the estimates by arm ({name}) point the other way from the test. They read the curves at "
            "one point only: see the curves.",
            contrast=view.contrast(arm),
            name=within_a_sentence(view.typical_name()),
        )


def _share(view: EventView, arm: str, statistic: str) -> float:
    return view.rows("subjects", arm).number(statistic) / view.size(arm)


def _favoured_side(view: EventView, arm: str) -> int:
    """The one that a reader takes from the page: non-inferiority, once shown, speaks for the arm."""
    if view.decision(arm) is Decision.BENEFIT:
        return BENEFIT
    fewer_events = _share(view, view.reference, "events") - _share(view, arm, "events")
    by_the_counts = view.metadata.benefit_sign * ((fewer_events > 0) - (fewer_events < 0))
    return view.results.effect(arm).side_of_estimate() or by_the_counts


def _competing_events(view: EventView, arm: str) -> Iterator[str]:
    """More of them in the favoured arm: beyond chance, or enough to make up half of a significant difference."""
    excess = view.metadata.competing_excess.get(arm)
    if excess is None or (side := _favoured_side(view, arm)) * excess <= 0:
        return
    favoured, other = (arm, view.reference) if side == BENEFIT else (view.reference, arm)

    def more(statistic: str) -> float:
        return _share(view, favoured, statistic) - _share(view, other, statistic)

    makes_up = view.side_declared(arm) == side and more("competing") >= abs(more("events")) / 2
    if abs(excess) >= BEYOND_CHANCE or makes_up:
        text = _("The competing events go the other way: {counts}.", counts=view.competing_counts([favoured, other]))
        caution = _(
            "A competing event prevents the event, so fewer events with {arm} may mean earlier competing events, such "
            "as death, and no benefit.",
            arm=view.arm(favoured),
        )
        yield f"{text} {caution}" if view.metadata.benefit_sign > 0 else text


def _one_sided_limit(view: EventView, arm: str, limit: Value, is_lower: bool) -> str:
    values = {
        "ratio": cells.ratio(numbers.beside(limit.or_nan, 1, view.metadata.margin or 1, decimals=2))(limit.or_nan),
        "level": numbers.percentage((1 + view.confidence) / 2),
        "contrast": view.contrast(arm),
    }
    if is_lower:
        return _(
            "{contrast}: the hazard ratio is infinite, with a lower one-sided {level} profile-likelihood limit of "
            "{ratio}.",
            **values,
        )
    return _(
        "{contrast}: the hazard ratio is 0, with an upper one-sided {level} profile-likelihood limit of {ratio}.",
        **values,
    )


def _rank_test(view: EventView) -> str:
    """The one that goes with the model, and needs no events in both arms."""
    if view.metadata.interval_censored:
        return "logrank_permutation"
    test = "gray" if view.metadata.effect_family == "fine_gray" else "logrank"
    return stratified(test) if view.metadata.effect_model.endswith("_stratified") else test


def _without_a_ratio(view: EventView, arm: str) -> Iterator[str]:
    """What the data still say when an arm has no events."""
    if view.results.model(arm)["coef"].note != Reason.INFINITE or view.by_restricted_means:
        return
    rows, test, said = view.rows(PROFILE_LIMIT, arm), _rank_test(view), []
    if (limit := rows.get("lower", rows.get("upper"))).number is not None:
        said.append(_one_sided_limit(view, arm, limit, "lower" in rows))
    # A primary test against no effect is on the page already, and any harm that it shows is told.
    if view.metadata.margin is not None or view.results.primary(arm).get("p").number is None:
        p = view.rows(test, arm if len(view.compared) > 1 else "")["p"].number
        if p is not None:
            values = {"test": view.test_name(test), "contrast": view.contrast(arm), "p": view.p_statement(p)}
            said.append(_("{test}, {contrast}: nominal two-sided {p}.", **values))
        if view.metadata.benefit_sign * view.results.directions.get((test, arm), 0.0) <= -BEYOND_CHANCE:
            said.insert(0, _("The data point to harm from {arm}.", arm=view.arm(arm)))
    yield from [" ".join(said)] if said else []


def _sparse_strata(view: EventView, arm: str) -> Iterator[str]:
    lost = view.metadata.events_uncompared.get(arm, 0)
    events = sum(view.rows("subjects", each).number("events") for each in (arm, view.reference))
    if lost and lost >= MANY_UNCOMPARED * events:
        yield ngettext(
            "{contrast}: {n} event is in a stratum that lacks the other arm, and adds nothing to the comparison.",
            "{contrast}: {n} events are in strata that lack the other arm, and add nothing to the comparison.",
            lost,
            contrast=view.contrast(arm),
        )


def warnings(view: EventView) -> list[str]:
    about_an_arm = (_competing_events, _without_a_ratio, _crossing, _reversed_medians, _reversed_later, _sparse_strata)
    found = [text for arm in view.compared for warning in about_an_arm for text in warning(view, arm)]
    return [*found, *_risk_sets(view), *_about_the_fits(view), *_proportionality(view), *schedule_warnings(view)]
