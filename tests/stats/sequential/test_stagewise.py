import numpy as np
import pytest
from pytest import approx
from scipy import stats

from survlib.stats.sequential.boundaries import efficacy_boundaries
from survlib.stats.sequential.stagewise import sequential_estimate, stagewise_effect


# rpact 3.3.4: getFinalConfidenceInterval and getFinalPValue, for an "asOF" design of 300 events, where a high hazard
# ratio is the benefit. It is exact at a second look.
@pytest.mark.parametrize(
    ("z", "events", "rpact"),
    [
        (2.8, (100, 200), (1.485379, 1.125459, 1.960031, 0.002607396)),
        (1.2, (150, 300), (1.148574, 0.915915, 1.440301, 0.115170602)),
    ],
)
def test_a_second_look_agrees_with_rpact(z, events, rpact):
    found = sequential_estimate(z, events, efficacy_boundaries([events[0] / 300]).z, benefit="more_events")
    assert (found.hr, found.hr_lower, found.hr_upper, found.p) == approx(rpact, rel=1e-5)


def test_a_first_look_has_the_ordinary_estimate():
    found = sequential_estimate(3, [90], [], share=2 / 3, margin=1.3, confidence=0.9)
    se, quantile = 1 / np.sqrt(20), stats.norm.ppf(0.95)
    expected = 1.3 * np.exp(-se * np.array([3, 3 + quantile, 3 - quantile]))
    assert (found.hr, found.hr_lower, found.hr_upper, found.p) == approx((*expected, stats.norm.sf(3)))


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize("z", [-14, -2.6, 0.3, 2.4, 14])
def test_simulated_trials_are_more_extreme_as_often_as_the_definition_says(z, sides):
    information, boundaries = np.array([5, 30, 45, 80]), np.array([2.2, np.inf, 2.3])
    found = stagewise_effect(z, information, boundaries, sides=sides)
    steps = np.diff(information, prepend=0)
    noise = np.random.default_rng(1).normal(0, np.sqrt(steps), (100_000, 4)).cumsum(axis=1)
    for theta, chance in ((found.estimate, 0.5), (found.lower, 0.025), (found.upper, 0.975), (0, found.p)):
        path = (noise + theta * information) / np.sqrt(information)
        stops = (np.abs(path) if sides == 2 else path) >= [*boundaries, -np.inf]
        look = stops.argmax(axis=1)
        more_extreme = path[np.arange(len(path)), look] >= np.append(boundaries, z)[look]
        assert more_extreme.mean() == approx(chance, abs=4 * np.sqrt(chance * (1 - chance) / len(path)) + 1e-5)


def test_a_statistic_on_the_boundary_has_the_alpha_spent_as_its_p():
    design = efficacy_boundaries([0.2, 0.4, 0.6, 0.8, 1], spending="pocock")
    found = sequential_estimate(design.z[-1], [80, 160, 240, 320, 400], design.z[:-1])
    assert (found.p, found.hr_upper) == approx((0.025, 1))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2, [100, 200], [3, 2]), "each look before the last"),
        ((2, [100, 100], [3]), "events must be positive and increasing"),
        ((np.inf, [100, 200], [3]), "z must be finite"),
    ],
)
def test_a_wrong_argument_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        sequential_estimate(*arguments)
