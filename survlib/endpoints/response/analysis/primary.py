"""The one primary test of a response."""

from survlib.endpoints.response.analysis.comparisons import difference
from survlib.endpoints.response.analysis.endpoint import Endpoint
from survlib.endpoints.response.keys import NON_INFERIORITY
from survlib.results.primary import Comparison, record_comparisons, record_primary
from survlib.results.results import Results
from survlib.results.rows import MISSING, Value
from survlib.stats.inference import Alternative
from survlib.stats.reasons import NotEstimable
from survlib.stats.response.exact import TwoSided, binomial_test, fisher_exact


def _alternative(endpoint: Endpoint) -> Alternative:
    if not endpoint.settings.one_sided:
        return "two-sided"
    return "greater" if endpoint.benefit_sign > 0 else "less"


def _at_the_margin(endpoint: Endpoint, results: Results, arm: str, margin: float) -> Value:
    """The score's z there. That at no difference is noted too, for the test of superiority that may follow."""
    if (at_zero := results.model(arm)["z"].number) is not None:
        results.direct("superiority", arm, -at_zero)
    try:
        return Value(difference(endpoint, endpoint.pair(arm, stratified=endpoint.settings.stratified), margin).z)
    except NotEstimable as failure:
        return Value(None, str(failure.reason))


def _comparison(endpoint: Endpoint, results: Results, test: str, arm: str) -> Comparison:
    if test == "fisher":
        pair = endpoint.pair(arm)
        exact = fisher_exact(pair.response, pair.compared, alternative=_alternative(endpoint))
        return Comparison(MISSING, Value(exact.p))
    if (margin := results.metadata.margin) is not None:
        z = _at_the_margin(endpoint, results, arm, margin)
    else:
        z = results.rows(test, endpoint.group_of_test(arm) if test == "cmh" else arm)["z"]
    for_benefit = z if z.number is None else Value(endpoint.benefit_sign * z.number + 0.0)
    return Comparison.of(for_benefit, endpoint.settings.one_sided)


def between_arms(endpoint: Endpoint, results: Results) -> None:
    settings, subjects = endpoint.settings, endpoint.subjects
    test = results.metadata.primary = results.metadata.planned_primary = settings.primary_test
    comparisons = {arm: _comparison(endpoint, results, test, arm) for arm in endpoint.arms[1:]}
    if test == NON_INFERIORITY:
        record_comparisons(results, test, comparisons)
    tested = endpoint.with_stratum if settings.stratified else endpoint.everyone
    record_primary(
        results, comparisons, subjects.arm.codes[tested], n=tested.sum(), events=subjects.responded[tested].sum()
    )


def against_a_rate(endpoint: Endpoint, results: Results, rate: float) -> None:
    results.metadata.primary = results.metadata.planned_primary = "binomial"
    responded = endpoint.subjects.responded
    two_sided: TwoSided = "no_more_likely" if endpoint.conventions == "r" else "doubled"
    test = binomial_test(responded, rate, alternative=_alternative(endpoint), two_sided=two_sided)
    results.direct("binomial", endpoint.arms[0], test.expected - test.observed)
    results.rows("binomial").add(against=rate, p=test.p)
    results.primary().add(p=test.p, n=len(responded), events=test.observed)
