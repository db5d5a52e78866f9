"""Every method, with the condition under which it applies. Adding a method adds one line here."""

from collections.abc import Callable

from survlib.endpoints.time_to_event.analysis import caveats, primary
from survlib.endpoints.time_to_event.analysis.cautions import add_cautions
from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.regressions import adjusted, arm_tests, effects, periods, subgroups
from survlib.endpoints.time_to_event.analysis.regressions.fitting import families
from survlib.endpoints.time_to_event.analysis.rows import (
    comparisons,
    competing,
    curves,
    exploratory,
    intervals,
    models,
    rates,
    visits,
)
from survlib.endpoints.time_to_event.forecast.analysis import forecast
from survlib.endpoints.time_to_event.keys import tests
from survlib.endpoints.time_to_event.metadata import EventMetadata, hazard_ratio
from survlib.results.results import Results

Condition = Callable[[Endpoint], bool]


def _right_censored(endpoint: Endpoint) -> bool:
    return not endpoint.settings.interval_censored


def _interval_censored(endpoint: Endpoint) -> bool:
    return endpoint.settings.interval_censored


def _competing(endpoint: Endpoint) -> bool:
    return endpoint.competing is not None


def _one_risk(endpoint: Endpoint) -> bool:
    return endpoint.competing is None


def _product_limit(endpoint: Endpoint) -> bool:
    return _right_censored(endpoint) and _one_risk(endpoint)


def _several_arms(endpoint: Endpoint) -> bool:
    return len(endpoint.arms) > 1


def _no_delayed_entry(endpoint: Endpoint) -> bool:
    return endpoint.entry is None


def _sensitivity(endpoint: Endpoint) -> bool:
    return endpoint.is_sensitivity


def _in_full(endpoint: Endpoint) -> bool:
    """Not a sensitivity analysis, which has only its counts, medians, primary test and effect."""
    return not endpoint.is_sensitivity


def _wants(test: str) -> Condition:
    return lambda endpoint: _several_arms(endpoint) and endpoint.wants(test)


METHODS: list[tuple[Callable[[Endpoint, Results], None], list[Condition]]] = [
    (curves.counts, []),
    (curves.reasons, [_in_full, lambda endpoint: endpoint.subjects.reasons is not None]),
    (visits.visit_timing, [_in_full, lambda endpoint: endpoint.subjects.visits is not None]),
    (curves.medians, [_sensitivity, _product_limit]),
    (curves.survival, [_in_full, _product_limit]),
    (curves.cumulative_hazard, [_in_full, _product_limit]),
    (curves.empirical, [_in_full, _product_limit, _no_delayed_entry]),
    (curves.contrasts, [_in_full, _product_limit, _several_arms]),
    (curves.restricted_means, [_product_limit, _wants("rmst_difference")]),
    (competing.incidence, [_competing]),
    (competing.median_follow_up, [_in_full, _competing]),
    (competing.gray_tests, [_competing, _several_arms]),
    (comparisons.weighted_logrank, [_right_censored, _several_arms]),
    (comparisons.logrank_workings, [_in_full, _right_censored, _several_arms]),
    (comparisons.median_test, [_product_limit, _wants("brookmeyer_crowley")]),
    (comparisons.generalized_wilcoxon, [_one_risk, _no_delayed_entry, _wants("gehan")]),
    (comparisons.naive_wilcoxon, [_in_full, _product_limit, _several_arms, _no_delayed_entry]),
    (comparisons.one_sample_wilcoxon, [lambda endpoint: endpoint.settings.centre is not None]),
    (intervals.estimators, [_in_full, _interval_censored]),
    (intervals.medians, [_sensitivity, _interval_censored]),
    (intervals.area_test, [_sensitivity, _interval_censored, _wants("integrated_difference")]),
    (intervals.construction, [_in_full, _interval_censored]),
    (intervals.rank_tests, [_interval_censored, _several_arms]),
    (effects.arm_effects, [_several_arms]),
    (adjusted.adjusted_models, [lambda endpoint: bool(endpoint.subjects.covariates)]),
    (arm_tests.cox_test, [_several_arms, lambda endpoint: endpoint.settings.primary_test in tests.IN_COX_MODEL]),
    (arm_tests.profile_limits, [_several_arms, lambda endpoint: families(endpoint)[0] == "cox"]),
    (subgroups.subgroups, []),
    (periods.hazard_ratios, [_several_arms, lambda endpoint: bool(endpoint.settings.periods)]),
    (rates.event_rates, [_in_full, _right_censored, lambda endpoint: endpoint.settings.shown_unit is not None]),
    (models.distributions, [_in_full, _one_risk]),
    (models.piecewise, [_in_full, _product_limit]),
    (exploratory.bayesian, [_in_full, _product_limit]),
    (exploratory.martingale_method, [_in_full, _product_limit, _several_arms, _no_delayed_entry]),
    (caveats.crossings, [_in_full, _several_arms]),
    (caveats.competing_events, [_in_full, _competing]),
    (caveats.one_armed_strata, [_in_full, _several_arms, lambda endpoint: endpoint.settings.stratified]),
    (forecast, [lambda endpoint: endpoint.settings.forecast is not None]),
    (add_cautions, []),
    (primary.primary_test, [_several_arms, lambda endpoint: not endpoint.settings.descriptive]),
]


def _metadata(endpoint: Endpoint) -> EventMetadata:
    settings = endpoint.settings
    metadata = EventMetadata(
        arms=list(endpoint.arms),
        interval_censored=settings.interval_censored,
        unit=settings.shown_unit,
        landmarks=endpoint.landmarks,
        ticks=endpoint.ticks,
        competing=_competing(endpoint),
        benefit=settings.benefit,
        one_sided=settings.one_sided,
        margin=settings.tested_margin,
        effect_model=effects.main_model(endpoint),
        show_efficacy=bool(settings.show_efficacy),
        subgroups_as_primary=settings.subgroup_model == "primary",
    )
    family = metadata.effect_family
    of_the_arm_alone = f"{family}_pairwise" if len(endpoint.arms) > 2 else family
    metadata.overall_model = metadata.effect_model if metadata.subgroups_as_primary else of_the_arm_alone
    metadata.subgroup_model = f"{of_the_arm_alone}_subgroup"
    metadata.adjusted_model = f"{family}_adjusted"
    if _several_arms(endpoint):
        metadata.measure = hazard_ratio(family, metadata.competing, metadata.benefit_sign)
    return metadata


def analyse(endpoint: Endpoint) -> Results[EventMetadata]:
    results = Results(_metadata(endpoint))
    for method, conditions in METHODS:
        if all(applies(endpoint) for applies in conditions):
            method(endpoint, results)
    return results
