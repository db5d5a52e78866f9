"""Each arm against the reference: the difference, the ratios and the tests."""

import numpy as np

from survlib.endpoints.response.analysis.endpoint import Endpoint, Pair
from survlib.results.results import Results
from survlib.results.rows import Rows
from survlib.stats.inference import Contrast
from survlib.stats.response.difference import risk_difference
from survlib.stats.response.exact import fisher_exact
from survlib.stats.response.mantel_haenszel import cmh, odds_ratio, risk_ratio

INTERVAL = ("estimate", "lower", "upper")
CONTRAST = (*INTERVAL, "se", "z", "p")


def difference(endpoint: Endpoint, pair: Pair, null: float = 0.0) -> Contrast:
    return risk_difference(
        pair.response,
        pair.compared,
        strata=pair.strata,
        stratum_weights=endpoint.settings.stratum_weights or "mantel_haenszel",
        null_difference=null,
        confidence=endpoint.confidence,
    )


def _left_out(endpoint: Endpoint, arm: str, out: Rows) -> None:
    """The subjects who have no stratum, and those whose stratum lacks one of the two arms."""
    assert endpoint.subjects.strata is not None
    strata, rows = endpoint.subjects.strata.codes, endpoint.with_the_reference(arm)
    shared = np.intersect1d(strata[endpoint.by_arm[arm]], strata[endpoint.by_arm[endpoint.arms[0]]])
    out.add(
        excluded=(rows & (strata < 0)).sum(), in_one_arm_strata=(rows & (strata >= 0) & ~np.isin(strata, shared)).sum()
    )


def effects(endpoint: Endpoint, results: Results, stratified: bool) -> None:
    suffix = "_stratified" if stratified else ""
    for arm in endpoint.arms[1:]:
        out = results.rows(f"risk_difference{suffix}", arm)
        with out.attempt(*CONTRAST):
            out.copy(difference(endpoint, endpoint.pair(arm, stratified=stratified)), *CONTRAST)
        if stratified:
            _left_out(endpoint, arm, out)
        for method, estimate in (("odds_ratio", odds_ratio), ("risk_ratio", risk_ratio)):
            out = results.rows(f"{method}{suffix}", arm)
            with out.attempt(*INTERVAL):
                pair = endpoint.pair(arm, stratified=stratified)
                ratio = estimate(pair.response, pair.compared, strata=pair.strata, confidence=endpoint.confidence)
                out.copy(ratio, *INTERVAL)
    results.adjust(f"risk_difference{suffix}")


def tests(endpoint: Endpoint, results: Results) -> None:
    """The CMH test has the strata, if there are any. Fisher's never has."""
    for arm in endpoint.arms[1:]:
        out = results.rows("cmh", endpoint.group_of_test(arm))
        with out.attempt("chi2", "df", "p", "z"):
            pair = endpoint.pair(arm, stratified=True)
            out.copy(cmh(pair.response, pair.compared, strata=pair.strata), "chi2", "df", "p", "z")
        pair = endpoint.pair(arm)
        results.rows("fisher", endpoint.group_of_test(arm)).copy(fisher_exact(pair.response, pair.compared), "p")
    results.adjust("cmh")
    results.adjust("fisher")
