import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

from survlib import NotEstimable, Reason, cox
from tests.stats.competing.thirty import AGE, ARM, EVENT, TIME


def with_a_first_event(age, **options):
    return cox([*TIME, 0.5], [*EVENT, 1], {"arm": [*(ARM == 1), 0], "age": [*AGE, age]}, **options)


@pytest.mark.parametrize("entry", [None, [0] * 30 + [0.4]])
@pytest.mark.parametrize("age", [3e3, 3e4, 3e5])
def test_a_far_outlier_gives_the_finite_answer_of_r(age, entry):
    """coxph(ties = "breslow") gives these for an age of 3,000 and of 30,000: the outlier's term is already 1."""
    fit = with_a_first_event(age, entry=entry)
    values = [getattr(term, part) for part in ("estimate", "se") for term in fit.coefficients.values()]
    assert values == approx([-0.370666365845, 0.023219315794, 0.617694967854, 0.035822863786])
    assert fit.proportionality().df == 2


def test_an_outlier_that_enters_late_does_not_swamp_the_earlier_risk_sets():
    covariates = {"age": [*AGE, 3e4]}
    fit = cox([*TIME, 4.5], [*EVENT, 1], covariates, entry=[0] * 30 + [4.2]).coefficients["age"]
    without = cox(TIME, EVENT, {"age": AGE}).coefficients["age"]
    assert (fit.estimate, fit.se) == approx((without.estimate, without.se))


def test_an_outlier_beyond_the_precision_of_floats_gives_no_number():
    with pytest.raises(NotEstimable, match=Reason.NOT_CONVERGED):
        with_a_first_event(1e11)


@pytest.mark.parametrize("seed", range(30))
def test_the_infinite_coefficients_are_those_that_a_linear_programme_finds(seed):
    """The programme has a constraint for every event and every subject in its risk set."""
    random, size = np.random.default_rng(seed), 14
    time, event, stratum = random.integers(2, 9, size), random.random(size) < 0.45, random.integers(0, 2, size)
    entry = random.integers(0, 2, size) * (time - 1.5) * (seed % 2)
    rows = np.vstack([random.random((2, size)) < 0.35, random.normal(size=size).round(1)])
    fit = cox(time, event, dict(zip("abc", rows, strict=True)), strata=stratum, entry=entry)
    reasons = np.array([term.reason for term in fit.coefficients.values()])
    rows, reasons = rows[reasons != Reason.ALIASED], reasons[reasons != Reason.ALIASED]
    at_risk = (entry < time[:, None]) & (time >= time[:, None]) & (stratum == stratum[:, None]) & event[:, None]
    failing, other = np.nonzero(at_risk)
    deficits = (rows[:, other] - rows[:, failing]).T

    def moves(axis):
        return linprog(-axis, deficits, np.zeros(len(deficits)), bounds=(-1, 1)).fun < -1e-7

    assert list(reasons == Reason.INFINITE) == [moves(axis) or moves(-axis) for axis in np.eye(len(rows))]
