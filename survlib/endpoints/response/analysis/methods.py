"""The methods of a response, in the order of their rows."""

from survlib.endpoints.response.analysis import comparisons, primary, rates
from survlib.endpoints.response.analysis.adjusted import adjusted_models
from survlib.endpoints.response.analysis.endpoint import Endpoint
from survlib.endpoints.response.analysis.subgroups import subgroups
from survlib.endpoints.response.analysis.swimmer import keep_courses
from survlib.endpoints.response.metadata import (
    LOGISTIC,
    SUBGROUP,
    ResponseMetadata,
    adjusted_odds_ratio,
    difference_in_rates,
)
from survlib.results.results import Results


def _metadata(endpoint: Endpoint) -> ResponseMetadata:
    settings, rules, sign = endpoint.settings, endpoint.settings.best_response, endpoint.benefit_sign
    return ResponseMetadata(
        arms=list(endpoint.arms),
        unit=settings.shown_unit,
        benefit=settings.benefit,
        one_sided=settings.one_sided,
        margin=None if settings.margin is None else -sign * settings.margin,
        measure=difference_in_rates(sign) if len(endpoint.arms) > 1 else None,
        effect_model="risk_difference_stratified" if settings.stratified else "risk_difference",
        subgroup_model=SUBGROUP,
        overall_model="risk_difference",
        adjusted_model=LOGISTIC,
        adjusted_measure=adjusted_odds_ratio(sign),
        against=settings.against,
        by_sample_size=settings.stratum_weights == "sample_size",
        responders=rules.responders if rules else (),
        confirmed=bool(rules and rules.confirm_after),
    )


def analyse(endpoint: Endpoint) -> Results:
    settings, subjects, results = endpoint.settings, endpoint.subjects, Results(_metadata(endpoint))
    compares = len(endpoint.arms) > 1
    rates.counts(endpoint, results)
    if subjects.courses:
        rates.categories(endpoint, subjects.courses, results)
        keep_courses(results, subjects.arm, subjects.courses, settings.time_divisor)
    if compares:
        comparisons.effects(endpoint, results, stratified=False)
        if subjects.strata:
            comparisons.effects(endpoint, results, stratified=True)
        comparisons.tests(endpoint, results)
    if subjects.covariates:
        adjusted_models(endpoint, results)
    subgroups(endpoint, results)
    if settings.against is not None:
        primary.against_a_rate(endpoint, results, settings.against)
    elif compares and not settings.descriptive:
        primary.between_arms(endpoint, results)
    return results
