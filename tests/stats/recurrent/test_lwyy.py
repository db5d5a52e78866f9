import numpy as np
import pytest
from pytest import approx

from survlib import NotEstimable, Reason, cox, lwyy
from tests.stats.recurrent.samples import AGE, ARM, EVENT, SITE, START, STOP, SUBJECT, random_rows

# R survival 3.5-3: coxph(Surv(start, stop, event) ~ arm + age [+ strata(site)], cluster = subject, ties = ...)
FROM_R = {
    ("breslow", False): [-0.7920276818, 0.05741276346, 0.4957467144, 0.02993360655],
    ("breslow", True): [-0.4440950377, 0.08757951197, 0.2655915813, 0.03209590883],
    ("efron", False): [-0.8947545162, 0.061924417, 0.5333937522, 0.03014441284],
    ("efron", True): [-0.4479806219, 0.08892932731, 0.3000301658, 0.03273395609],
}


def estimates_and_errors(fit):
    return [getattr(term, part) for part in ("estimate", "se") for term in fit.coefficients.values()]


@pytest.mark.parametrize(("ties", "stratified"), FROM_R)
def test_agrees_with_r(ties, stratified):
    strata = SITE if stratified else None
    fit = lwyy(SUBJECT, STOP, EVENT, {"arm": ARM, "age": AGE}, entry=START, strata=strata, ties=ties)
    assert estimates_and_errors(fit) == approx(FROM_R[ties, stratified], rel=1e-7)
    assert (fit.subjects, fit.events) == (10, 15)


def test_with_equal_follow_up_it_compares_mean_counts():
    """The counts are 2 and 1 against 1 and 0. Each arm's log mean has the variance Σ (y - mean)² / (Σ y)²."""
    subject, time = [1, 1, 1, 2, 2, 3, 3, 4], [0, 5, 9, 4, 9, 6, 9, 9]
    fit = lwyy(subject, time, [1, 1, 0, 1, 0, 1, 0, 0], {"arm": [0, 0, 0, 0, 0, 1, 1, 1]})
    assert fit.rate_ratios["arm"].estimate == approx(1 / 3)
    assert fit.rate_ratios["arm"].se ** 2 == approx(0.5 / 9 + 0.5 / 1)
    assert "rate ratio 0.3333" in repr(fit) and "hazard" not in repr(fit) + fit._repr_html_()


@pytest.mark.parametrize("ties", ["breslow", "efron"])
def test_with_at_most_one_event_each_the_estimate_is_the_cox_models(ties):
    random = np.random.default_rng(1)
    time, event, arm, site = random.integers(0, [[15], [2], [2], [3]], (4, 80))
    fit = lwyy(np.arange(80), time, event, {"arm": arm}, strata=site, ties=ties)
    expected = cox(time, event, {"arm": arm}, strata=site, ties=ties)
    assert fit.coefficients["arm"].estimate == approx(expected.coefficients["arm"].estimate)


@pytest.mark.parametrize("seed", range(3))
def test_swapping_the_arms_inverts_the_ratio_and_the_unit_changes_nothing(seed):
    subject, start, stop, event, _ = random_rows(seed)
    ratio = lwyy(subject, stop, event, {"arm": subject % 2}, entry=start).rate_ratios["arm"]
    swapped = lwyy(subject, stop * 0.1, event, {"arm": 1 - subject % 2}, entry=start / 10).rate_ratios["arm"]
    assert (1 / swapped.estimate, 1 / swapped.upper, swapped.p) == approx((ratio.estimate, ratio.lower, ratio.p))


def test_what_has_no_estimate_says_why():
    fit = lwyy(SUBJECT, STOP, EVENT * (1 - ARM), {"arm": ARM, "age": AGE, "again": AGE}, entry=START)
    assert [term.reason for term in fit.coefficients.values()] == [Reason.INFINITE, None, Reason.ALIASED]
    alike = lwyy([1, 1, 2, 2], [1, 3, 2, 3], [1, 0, 1, 0], {"arm": [0, 0, 1, 1]})
    assert alike.coefficients["arm"].reason is Reason.NO_VARIANCE
    with pytest.raises(NotEstimable, match="no events"):
        lwyy(SUBJECT, STOP, 0 * EVENT, {"arm": ARM})


@pytest.mark.parametrize(
    ("time", "entry", "message"),
    [([4, 9, 6], [0, 0, 3], "rows 0 and 2 are of one subject and overlap"), ([4, 9, 4], None, "end at the same time")],
)
def test_rows_that_clash_are_named(time, entry, message):
    with pytest.raises(ValueError, match=message):
        lwyy(["a", "b", "a"], time, [1, 1, 0], {"arm": [0, 1, 0]}, entry=entry)
