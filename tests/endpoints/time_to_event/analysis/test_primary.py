"""The primary test's direction, sides and margin."""

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

from survlib.endpoints.time_to_event.keys import tests
from survlib.stats.comparisons.maxcombo import one_sided_p
from tests.documents.building import case
from tests.endpoints.time_to_event.analysis.endpoints import of_times

DIRECTED = [name for name in (*tests.RIGHT_CENSORED, "rmst_difference") if name not in tests.WITHOUT_DIRECTION]


def trial(means, size=40):
    """Arms a, b, ... with these mean times; a is the reference."""
    random = np.random.default_rng(7)
    time = np.concatenate([random.exponential(mean, size) for mean in means])
    censoring = random.uniform(1, 8, len(time))
    return np.minimum(time, censoring), time <= censoring, np.repeat(list("abc"[: len(means)]), size)


@pytest.mark.parametrize("name", [*DIRECTED, *tests.WITHOUT_DIRECTION])
def test_every_test_points_to_the_arm_with_later_events(name):
    data = trial([1, 4])
    assert of_times(*data, primary=name).primary("b").number("z") > 2
    assert of_times(*data, primary=name, benefit="more_events").primary("b").number("z") < -2


@pytest.mark.parametrize("name", DIRECTED)
def test_one_sided_harm_is_never_significant(name):
    overall = of_times(*trial([4, 1]), primary=name, sides=1).primary()
    assert (overall.number("p") > 0.9, overall.number("significant")) == (True, 0)


def test_one_sided_arms_are_each_held_to_holms_level():
    results = of_times(*trial([2, 5, 0.5]), sides=1, alpha=0.025)
    better, worse = results.primary("b"), results.primary("c")
    assert better.number("p") == pytest.approx(norm.sf(np.sqrt(results.rows("logrank", "b").number("chi2"))))
    assert better.number("p_holm") == pytest.approx(2 * better.number("p"))
    assert (better.number("significant"), worse.number("significant")) == (1, 0)


@pytest.mark.parametrize("largest", [-1.0, 0.3, 2.2])
def test_one_sided_maxcombo_is_the_joint_normal_tail(largest):
    correlation = np.array([[1, 0.9, 0.6], [0.9, 1, 0.3], [0.6, 0.3, 1]])
    below = multivariate_normal(cov=correlation, seed=1, abseps=1e-6).cdf([largest] * 3)
    assert one_sided_p(largest, correlation) == pytest.approx(1 - below, abs=1e-4)


def test_non_inferiority_holds_exactly_when_its_limit_is_inside_the_margin():
    data = trial([2, 2])
    upper = of_times(*data).model("b").number("upper")
    for margin, shown in ((upper * 1.001, 1), (upper * 0.999, 0)):
        results = of_times(*data, margin=margin)
        assert results.test("non_inferiority", "b").number("limit") == pytest.approx(upper)
        assert results.primary().number("significant") == shown


def test_a_sensitivity_analysis_computes_only_its_own_rows():
    methods = {key.method for key in case("plan-tables").results["os.per_protocol"].values}
    assert methods == {"subjects", "quantile", "logrank_stratified", "cox_stratified", "primary"}
