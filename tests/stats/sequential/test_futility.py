import numpy as np
import pytest
from pytest import approx
from scipy import stats

from survlib.stats.sequential.boundaries import efficacy_boundaries
from survlib.stats.sequential.futility import futility_boundaries
from survlib.stats.sequential.spending import HwangShihDeCani, NominalLevels, PowerSpending

OBF = "obrien_fleming"


# rpact 3.3.4: getDesignGroupSequential(informationRates, alpha, beta, typeOfDesign, typeBetaSpending,
# bindingFutility = FALSE)$futilityBounds, and the square root of getDesignCharacteristics()$shift
@pytest.mark.parametrize(
    ("information", "alpha", "alpha_spending", "power", "beta_spending", "bounds", "drift"),
    [
        ((110 / 280, 180 / 280, 1), 0.025, OBF, 0.9, OBF, (-0.291646, 0.890135), 3.330032),
        ((0.25, 0.5, 0.75, 1), 0.025, OBF, 0.8, "pocock", (0.123708, 0.892166, 1.480743), 3.177205),
        ((0.3, 0.65, 1), 0.01, HwangShihDeCani(-4), 0.85, HwangShihDeCani(-2), (-0.169605, 1.182055), 3.466701),
        (np.arange(1, 6) / 5, 0.025, "pocock", 0.9, PowerSpending(2), (-1.02412, 0.09809, 0.92456, 1.63642), 3.640206),
        ((0.5, 1), 0.1, "pocock", 0.7, HwangShihDeCani(3), (0.921707,), 2.278510),
    ],
)
def test_futility_agrees_with_rpact(information, alpha, alpha_spending, power, beta_spending, bounds, drift):
    efficacy = efficacy_boundaries(information, alpha=alpha, spending=alpha_spending)
    found = futility_boundaries(efficacy, power=power, spending=beta_spending)
    assert found.z == approx([*bounds, efficacy.z[-1]], abs=2e-5)
    assert found.drift == approx(drift, abs=2e-5)


def test_a_single_look_is_the_fixed_design():
    assert futility_boundaries(efficacy_boundaries([1]), power=0.8).drift == approx(stats.norm.ppf([0.975, 0.8]).sum())


@pytest.mark.parametrize(
    ("information", "alpha_spending", "beta_spending"),
    [
        ((1e-3, 0.5, 1), OBF, OBF),
        ((0.3, 0.6, 1), NominalLevels((0.001, 0.001), final=0.024), "pocock"),
        ((0.2, 0.9, 0.95, 1), HwangShihDeCani(8), HwangShihDeCani(8)),
    ],
)
def test_simulated_trials_that_obey_the_boundaries_have_the_power(information, alpha_spending, beta_spending):
    efficacy = efficacy_boundaries(information, spending=alpha_spending)
    futility = futility_boundaries(efficacy, power=0.85, spending=beta_spending)
    steps = np.diff(information, prepend=0)
    scores = np.random.default_rng(1).normal(futility.drift * steps, np.sqrt(steps), (200_000, len(steps))).cumsum(1)
    z = scores / np.sqrt(information)
    stop = ((z >= efficacy.z) | (z < futility.z)).argmax(axis=1)
    assert (z[np.arange(len(z)), stop] >= efficacy.z[stop]).mean() == approx(0.85, abs=0.003)


def test_a_power_below_alpha_is_refused():
    with pytest.raises(ValueError, match="power must be above alpha"):
        futility_boundaries(efficacy_boundaries([0.5, 1]), power=0.01)
