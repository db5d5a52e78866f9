import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from survlib import lan_demets
from survlib.stats.sequential.boundaries import Overspent, efficacy_boundaries
from survlib.stats.sequential.conditional_power import conditional_power
from survlib.stats.sequential.repeated import repeated_p
from survlib.stats.sequential.spending import HwangShihDeCani, NominalLevels, PowerSpending

FUNCTIONS = ["obrien_fleming", "pocock", HwangShihDeCani(-4), HwangShihDeCani(2), PowerSpending(3)]


# The statistical analysis plan of KEYNOTE-189: progression-free survival, then overall survival.
@pytest.mark.parametrize(
    ("information", "alpha", "published"),
    [
        ((0.79, 1), 0.0095, (2.6946, 2.3895)),
        ((0.79, 1), 0.025, (2.2676, 2.0222)),
        ((0.58, 0.8, 1), 0.0155, (2.9715, 2.4926, 2.2155)),
        ((0.58, 0.8, 1), 0.025, (2.7215, 2.2831, 2.0300)),
    ],
)
def test_published_bounds(information, alpha, published):
    assert efficacy_boundaries(information, alpha=alpha).z == approx(published, abs=2e-4)


# rpact 3.3.4: getDesignGroupSequential(informationRates, alpha, sided, typeOfDesign, gammaA)$criticalValues
@pytest.mark.parametrize(
    ("information", "alpha", "sides", "spending", "rpact"),
    [
        ((0.25, 0.5, 0.75, 1), 0.025, 1, HwangShihDeCani(-4), (3.155373, 2.818347, 2.439132, 2.013647)),
        ((0.3, 0.65, 1), 0.01, 1, HwangShihDeCani(1), (2.643706, 2.627007, 2.655409)),
        ((0.4, 0.7, 1), 0.025, 1, HwangShihDeCani(0), (2.326348, 2.293620, 2.212511)),
        ((0.2, 0.45, 0.5, 0.9, 1), 0.025, 1, PowerSpending(3), (3.540084, 2.856093, 2.852436, 2.124877, 2.067764)),
        ((0.33, 0.67, 1), 0.05, 2, PowerSpending(2), (2.779456, 2.341924, 2.062640)),
        ((0.33, 0.67, 1), 0.4, 2, "pocock", (1.341761, 1.227826, 1.150814)),
        ((0.2, 0.5, 1), 0.45, 1, "pocock", (1.112659, 0.737969, 0.333986)),
        ((0.5, 0.75, 1), 0.3, 1, "obrien_fleming", (1.068180, 0.867745, 0.742166)),
        ((0.7, 1), 0.0001, 1, "obrien_fleming", (4.505106, 3.721993)),
        ((0.25, 0.5, 0.75, 1), 0.025, 1, NominalLevels((stats.norm.sf(3),) * 3), (3, 3, 3, 1.982751)),
    ],
)
def test_boundaries_agree_with_rpact(information, alpha, sides, spending, rpact):
    found = efficacy_boundaries(information, alpha=alpha, sides=sides, spending=spending)
    assert found.z == approx(rpact, abs=2e-5)
    assert found.spent[-1] == approx(alpha)
    assert found.nominal_p == approx(sides * stats.norm.sf(found.z))


@pytest.mark.parametrize("spending", ["obrien_fleming", "pocock"])
@pytest.mark.parametrize("final", [False, True])
def test_two_sides_are_those_of_lan_demets(spending, final):
    options = {"alpha": 0.05, "spending": spending, "final": final}
    found, known = (
        efficacy_boundaries([0.2, 0.5, 0.51, 0.9], sides=2, **options),
        lan_demets([0.2, 0.5, 0.51, 0.9], **options),
    )
    assert found.z == approx(known.z, abs=1e-6)
    assert found.spent == approx(known.spent)


@pytest.mark.parametrize(
    ("information", "alpha", "spending"),
    [
        ((0.6, 1.3), 0.025, "obrien_fleming"),  # past the plan
        ((0.3, 0.7), 0.5, "pocock"),
        ((0.5, 0.5005), 0.025, "pocock"),
        ((0.1, 0.15), 1e-8, "obrien_fleming"),  # spends 1e-49
        ((0.4, 0.8), 1e-100, PowerSpending(1)),
    ],
)
def test_the_second_look_spends_its_share_under_the_bivariate_normal(information, alpha, spending):
    found = efficacy_boundaries(information, alpha=alpha, spending=spending)
    (first, second), rho = found.z, np.sqrt(np.divide(*information))
    chance, _ = integrate.quad(
        lambda z: stats.norm.pdf(z) * stats.norm.cdf((first - rho * z) / np.sqrt(1 - rho**2)),
        second,
        second + 10,
        points=[second + 0.1, second + 1],
        epsabs=0,
    )
    assert chance == approx(np.diff(found.spent)[0], rel=1e-6, abs=0)


def test_a_look_too_early_to_spend_leaves_the_fixed_test():
    assert efficacy_boundaries([1e-3, 1]).z == approx([np.inf, stats.norm.isf(0.025)])


def test_typed_levels_that_leave_nothing_are_refused():
    with pytest.raises(Overspent):
        efficacy_boundaries([0.3, 0.6], spending=NominalLevels((0.015, 0.02)))


@pytest.mark.parametrize(
    "arguments",
    [
        {"information": []},
        {"information": [0.5, 0.5]},
        {"information": [0, 1]},
        {"information": [1, 1.2]},
        {"information": [np.nan]},
        {"information": [1], "alpha": 0},
        {"information": [100, 200], "spending_time": [0.5]},
        {"information": [100, 200], "spending_time": [1, 1]},
        {"information": [0.5], "earlier_boundaries": [3, 2]},
        {"information": [0.5, 1], "earlier_boundaries": [-3]},
        {"information": [1], "sides": 3},
        {"information": [1], "spending": "obf"},
        {"information": [0.3, 0.6], "spending": NominalLevels((0.001,))},
    ],
)
def test_a_plan_that_makes_no_sense_is_refused(arguments):
    with pytest.raises(ValueError, match=r"must|need"):
        efficacy_boundaries(**arguments)


# rpact 3.3.4: getRepeatedPValues, for log-rank statistics 1.4 and 2.3 at 100 and 200 of 300 events
@pytest.mark.parametrize(
    ("spending", "sides", "z", "information", "rpact"),
    [
        ("obrien_fleming", 1, 1.4, [1 / 3], 0.3133425),
        ("obrien_fleming", 1, 2.3, [1 / 3, 2 / 3], 0.03747937),
        ("obrien_fleming", 2, -2.3, [1 / 3, 2 / 3], 0.07495679),
        ("pocock", 1, 2.3, [1 / 3, 2 / 3], 0.02469062),
        ("pocock", 2, 1.4, [1 / 3], 0.3566735),
    ],
)
def test_repeated_p_agrees_with_rpact(spending, sides, z, information, rpact):
    assert repeated_p(z, information, sides=sides, spending=spending) == approx(rpact, abs=2e-6)


@pytest.mark.parametrize("seed", range(20))
def test_a_statistic_on_the_boundary_has_that_level_as_its_repeated_p(seed):
    rng = np.random.default_rng(seed)
    information = np.sort(rng.choice(np.arange(30, 100), rng.integers(1, 6), replace=False)) / 100
    plan = {"sides": 1 + seed % 2, "spending": FUNCTIONS[seed % 5], "final": seed % 3 == 0}
    for alpha in (1e-20, 0.025, 0.5, 0.9):
        z = efficacy_boundaries(information, alpha=alpha, **plan).z[-1]
        assert repeated_p(z, information, **plan) == approx(alpha, rel=1e-7, abs=0)


def test_repeated_p_at_the_extremes():
    assert repeated_p(1.5, [1]) == approx(stats.norm.sf(1.5))
    assert repeated_p(0.1, [0.2], spending="pocock") == 1  # even a level of 1 spends only 0.295 by then
    assert repeated_p(-50, [0.5]) == 1
    assert 0 < repeated_p(np.inf, [0.3, 0.6]) < 1e-100


def test_conditional_power_by_hand():
    # At t = 0.64, z = 1.5 is a score of 1.2; the trend adds 0.675, and what is to come has a deviation of 0.6.
    assert conditional_power(1.5, 0.64, 2.0) == approx(stats.norm.cdf(-0.125 / 0.6))
    assert conditional_power(1.5, 0.64, 2.0, drift=0) == approx(stats.norm.cdf(-0.8 / 0.6))


# rpact 3.3.4: informationRates = c(120, 190, 290) / 290, typeOfDesign = "asUser", and as userAlphaSpending the
# O'Brien-Fleming function at 0.35, 0.6 and 1
def test_the_spending_time_spends_and_the_information_correlates():
    plan = {"information": [120, 190, 290], "spending_time": [0.35, 0.6, 1]}
    found = efficacy_boundaries(**plan)
    assert found.z == approx([3.612789, 2.672233, 1.976480], abs=2e-5)
    assert repeated_p(1.976480, **plan) == approx(0.025, abs=1e-6)


def test_a_look_past_the_planned_events_is_not_final_while_its_spending_time_is_below_1():
    found = efficacy_boundaries([1.05], spending="pocock", spending_time=[0.7])
    assert found.spent == approx([0.025 * np.log(1 + (np.e - 1) * 0.7)])


def test_typed_levels_with_the_final_one_give_what_they_really_spend():
    found = efficacy_boundaries([0.5, 1], spending=NominalLevels((0.02,), final=0.025))
    neither = stats.multivariate_normal(cov=[[1, 0.5**0.5], [0.5**0.5, 1]]).cdf(stats.norm.isf([0.02, 0.025]))
    assert found.nominal_p == approx([0.02, 0.025])
    assert found.spent == approx([0.02, 1 - neither], abs=2e-5)


def test_a_final_look_that_comes_early_takes_the_final_level():
    found = efficacy_boundaries([0.5, 1.1], spending=NominalLevels((0.001, 0.002), final=0.024))
    assert found.nominal_p == approx([0.001, 0.024])


# rpact 3.3.4: "asUser", spending 1 - pnorm(3), then Pocock's function at 0.7 and 1
def test_an_amended_plan_spends_only_what_is_left():
    plan = {"information": [0.4, 0.7, 1], "spending": "pocock", "earlier_boundaries": [3]}
    assert efficacy_boundaries(**plan).z == approx([3, 2.066844, 2.253608], abs=2e-5)
    assert repeated_p(2.253608, **plan) == approx(0.025, abs=1e-6)


def test_spent_alpha_stays_spent_though_the_amended_plan_allows_less():
    found = efficacy_boundaries([0.3, 0.4, 1], earlier_boundaries=[stats.norm.isf(0.01)])
    assert found.spent == approx([0.01, 0.01, 0.025]) and found.z[1] == np.inf
    assert efficacy_boundaries([0.5, 1], alpha=0.005, earlier_boundaries=[2]).z[1] == np.inf
    assert repeated_p(8, [0.5, 1], earlier_boundaries=[2]) == approx(stats.norm.sf(2))


@pytest.mark.parametrize("sides", [1, 2])
def test_keeping_a_plan_s_own_boundaries_changes_nothing(sides):
    plain = efficacy_boundaries([1e-3, 0.5, 0.8, 1], sides=sides)
    kept = efficacy_boundaries([1e-3, 0.5, 0.8, 1], sides=sides, earlier_boundaries=plain.z[:2])
    assert kept.z == approx(plain.z) and kept.spent == approx(plain.spent)
