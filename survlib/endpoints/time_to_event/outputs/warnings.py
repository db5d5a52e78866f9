"""What a reader of the summary must know about a time-to-event analysis."""

from collections.abc import Iterator

from survlib.endpoints.time_to_event.metadata import proportionality_of
from survlib.endpoints.time_to_event.outputs.tables.visits import schedule_warnings
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.results.decision import Decision
from survlib.results.effect import BENEFIT, HARM, NEITHER
from survlib.wording import numbers
from survlib.wording.language import _

PROPORTIONALITY_LEVEL = 0.05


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
    for arm in view.compared:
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
    side = {Decision.BENEFIT: BENEFIT, Decision.HARM: HARM}.get(view.decision(arm), NEITHER)
    if view.by_restricted_means and side * view.results.modelled(arm).side_of_estimate() < 0:
        yield _(
            "{contrast}: over the whole follow-up the hazard ratio is {ratio}, which points the other way. The effect "
            "may change with time: see the curves.",
            contrast=view.contrast(arm),
            ratio=view.hazard_ratio(view.metadata.effect_model, arm).text,
        )


def warnings(view: EventView) -> list[str]:
    found = [text for arm in view.compared for text in _reversed_later(view, arm)]
    return [*found, *_risk_sets(view), *_about_the_fits(view), *_proportionality(view), *schedule_warnings(view)]
