"""The one primary test: its p-value, on one side or two, and the arm that it favours."""

from survlib.endpoints.time_to_event.analysis.endpoint import Endpoint
from survlib.endpoints.time_to_event.analysis.rows.comparisons import tables_of
from survlib.endpoints.time_to_event.keys import tests
from survlib.endpoints.time_to_event.metadata import restricted_means
from survlib.results.primary import Comparison, record_comparisons, record_primary, wald_against
from survlib.results.results import Results
from survlib.results.rows import Value
from survlib.stats.comparisons.maxcombo import one_sided_p, signed_components
from survlib.stats.reasons import Reason


def _largest_weighted(endpoint: Endpoint, results: Results, arm: str, note: str) -> Comparison:
    """One-sided MaxCombo."""
    tables = tables_of(endpoint, endpoint.pairs[arm] & endpoint.in_test, endpoint.settings.stratified)[1]
    fewer_events, correlation = signed_components(tables)
    z = float((results.metadata.benefit_sign * fewer_events).max())
    return Comparison(Value(z, note), Value(one_sided_p(z, correlation), note))


def _comparison(endpoint: Endpoint, results: Results, name: str, arm: str) -> Comparison:
    metadata = results.metadata
    if metadata.margin is not None:
        return wald_against(results.modelled(arm), metadata.margin)
    p = results.test(name, arm if len(endpoint.arms) > 2 or name in tests.PAIRWISE_ONLY else "")["p"]
    if p.number is None:
        return Comparison(p, p)
    if metadata.one_sided and name.startswith("maxcombo"):
        return _largest_weighted(endpoint, results, arm, p.note)
    z = Value(metadata.benefit_sign * results.directions[name, arm] + 0.0, p.note)
    return Comparison.of(z, one_sided=True) if metadata.one_sided else Comparison(z, p)


def _test_in_use(endpoint: Endpoint, results: Results) -> str:
    """The planned one, unless its variance is not positive."""
    name = endpoint.settings.primary_test
    if name.endswith("huang_lee_yu"):
        groups = endpoint.arms[1:] if endpoint.settings.one_sided and len(endpoint.arms) > 2 else [""]
        if any(results.test(name, group)["p"].note == Reason.VARIANCE_NOT_POSITIVE for group in groups):
            return "logrank_permutation"
    return name


def primary_test(endpoint: Endpoint, results: Results) -> None:
    results.metadata.planned_primary = endpoint.settings.primary_test
    name = results.metadata.primary = _test_in_use(endpoint, results)
    results.metadata.tests_all_arms = (
        len(endpoint.arms) > 2 and not results.metadata.one_sided and name not in tests.PAIRWISE_ONLY
    )
    if name == "rmst_difference":
        results.metadata.test_measure = restricted_means(results.metadata.benefit_sign)
    comparisons = {arm: _comparison(endpoint, results, name, arm) for arm in endpoint.pairs}
    if name in tests.AGAINST_A_MARGIN:
        record_comparisons(results, name, comparisons)
    tested = endpoint.in_test
    record_primary(results, comparisons, endpoint.arm[tested], events=endpoint.event[tested].sum())
