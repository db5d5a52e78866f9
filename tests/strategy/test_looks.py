import math

import pytest
from pytest import approx
from scipy.stats import norm

from survlib.errors import InputError
from tests.strategy.plans import Planned

HALFWAY = {"planned_events": 240}
# O'Brien-Fleming at a one-sided 2.5% and t = 0.5, 1, from rpact 3.3.4
INTERIM, FINAL = 2.962588, 1.968596


def alone(folder, ratio=0.6, monitoring=HALFWAY, top=None, **keys):
    return Planned(folder, {"os": {"ratio": ratio, "monitoring": monitoring, **keys}}, **top or {})


@pytest.mark.parametrize(
    ("keys", "null", "sign"),
    [
        ({"sides": 1}, 1, 1),
        ({"sides": 1, "benefit": "more_events"}, 1, -1),
        ({"margin": 1.3}, 1.3, 1),
        ({"margin": 0.8, "benefit": "more_events"}, 0.8, -1),
    ],
)
def test_this_look_by_the_formulas(tmp_path, keys, null, sign):
    design = 0.7**sign
    trial = alone(tmp_path, 0.8**sign, HALFWAY | {"design_hazard_ratio": design}, **keys)
    effect, z = trial.results["os"].model("drug"), trial.primary("os", "z", "drug")
    coefficient, se = effect.number("coef"), effect.number("se")
    assert trial.look("os", 1, "z") == z > 0
    assert trial.primary("os", "threshold") == approx(norm.sf(INTERIM), rel=1e-5)
    assert trial.look("os", 1, "final_boundary") == approx(FINAL, abs=1e-5)
    assert trial.look("os", 1, "hr_lower") == approx(math.exp(coefficient - INTERIM * se))
    assert trial.look("os", 1, "hr_upper") == approx(math.exp(coefficient + INTERIM * se))
    assert trial.look("os", 1, "boundary_hr") == approx(null * math.exp(-sign * INTERIM / math.sqrt(30)))
    for term, drift in {"trend": z / 0.5**0.5, "design": abs(math.log(null / design)) * math.sqrt(60)}.items():
        power = norm.cdf((z * 0.5**0.5 + drift / 2 - FINAL) / 0.5**0.5)
        assert trial.look("os", 1, "conditional_power", term) == approx(power, abs=1e-5)


@pytest.mark.parametrize(("sides", "significant"), [(1, 0), (2, 1)])
def test_only_a_two_sided_boundary_is_crossed_by_harm(tmp_path, sides, significant):
    trial = alone(tmp_path, 2.5, sides=sides)
    assert trial.look("os", 1, "z") < -INTERIM
    assert trial.primary("os", "significant") == significant
    assert trial.look("os", 1, "spent") == approx(sides * norm.sf(INTERIM), rel=1e-5)


@pytest.mark.parametrize(
    ("ratio", "benefit", "rule", "futile"),
    [
        (1.1, "fewer_events", {"hazard_ratio": 1}, 1),
        (0.9, "fewer_events", {"hazard_ratio": 1}, 0),
        (1.1, "more_events", {"hazard_ratio": 1}, 0),
        (0.9, "more_events", {"hazard_ratio": 1}, 1),
        (0.95, "fewer_events", {"conditional_power": 0.1}, 1),
        (0.7, "fewer_events", {"conditional_power": 0.1}, 0),
    ],
)
def test_futility_follows_the_benefit_and_moves_no_boundary(tmp_path, ratio, benefit, rule, futile):
    trial = alone(tmp_path, ratio, HALFWAY | {"futility": rule}, benefit=benefit)
    assert trial.look("os", 1, "futile") == futile
    assert trial.look("os", 1, "boundary") == approx(INTERIM, abs=1e-5)


@pytest.mark.parametrize("plan", [{"planned_events": 100}, {"planned_events": 130, "final": True}])
def test_the_last_look_spends_the_rest_and_looks_no_further(tmp_path, plan):
    trial = alone(tmp_path, monitoring=plan | {"earlier_events": [50], "futility": {"hazard_ratio": 1}})
    assert trial.look("os", 2, "spent") == approx(0.05)
    assert not {"conditional_power", "futile"} & {key.statistic for key in trial.results["os"].values}


def test_a_look_that_spends_nothing_cannot_be_crossed(tmp_path):
    trial = alone(tmp_path, 0.1, {"planned_events": 100_000})
    assert (trial.primary("os", "threshold"), trial.primary("os", "significant")) == (0, 0)
    assert trial.look("os", 1, "hr_lower") is None


@pytest.mark.parametrize(("keys", "tail"), [({}, 0.0005), ({"sides": 1}, 0.001), ({"margin": 1.3}, 0.0005)])
def test_typed_levels_follow_the_sides(tmp_path, keys, tail):
    trial = alone(tmp_path, monitoring=HALFWAY | {"spending": {"nominal": [0.001]}}, **keys)
    assert trial.look("os", 1, "boundary") == approx(norm.isf(tail))


def test_grays_test_counts_only_the_event_of_interest(tmp_path):
    rows = [f"{time},{time % 3},{'drug' if time % 2 else 'control'}" for time in range(1, 61)]
    (tmp_path / "risks.csv").write_text("\n".join(["time,event,arm", *rows]))
    trial = alone(tmp_path, monitoring={"planned_events": 40}, data="risks.csv", competing=["2"])
    assert (trial.look("os", 1, "events"), trial.look("os", 1, "boundary")) == (20, approx(INTERIM, abs=1e-5))
    assert trial.look("os", 1, "z") ** 2 == approx(trial.results["os"].test("gray").number("chi2"))


def test_a_blinded_study_has_events_and_information_only(tmp_path):
    plan = HALFWAY | {"earlier_events": [60], "earlier_z": [2.5], "futility": {"hazard_ratio": 1}}
    trial = alone(tmp_path, monitoring=plan, top={"blinded": True, "testing": {"order": ["os"]}})
    found = {key[3:]: value.number for key, value in trial.results["os"].values.items() if key.method == "monitoring"}
    assert found == {(1, "events"): 60, (1, "information"): 0.25, (2, "events"): 120, (2, "information"): 0.5}


@pytest.mark.parametrize(
    ("plan", "keys", "parts"),
    [
        ({"earlier_events": [60, 60]}, {}, ["monitoring.earlier_events", "increasing"]),
        ({"earlier_events": [110]}, {"strata": ["site"]}, ["monitoring.earlier_events", "108 events", "stratum"]),
        ({}, {"arms": ("control", "low", "high")}, ["analyses.os.monitoring", "gives 3"]),
        ({}, {"primary": "maxcombo"}, ["analyses.os.monitoring", "log-rank"]),
        ({"spending": "obf"}, {}, ["monitoring.spending", "'obf'", "obrien_fleming"]),
        ({"spending": {"power": 0}}, {}, ["spending.power", "greater than 0"]),
        ({"spending": {"power": 2, "hwang_shih_decani": 1}}, {}, ["monitoring.spending", "exactly one"]),
        ({"spending": {"nominal": [0.03, 0.04]}, "earlier_events": [60]}, {}, ["spending.nominal", "alpha of 0.05"]),
        ({"spending": {"nominal": [0.001, 0.05]}}, {}, ["spending.nominal", "interim looks only"]),
        ({"spending": {"nominal": [0.001]}, "earlier_events": [60]}, {}, ["spending.nominal", "look 2"]),
        ({"spending": {"nominal": [0.001]}, "earlier_events": [30, 60]}, {}, ["monitoring.spending", "2 earlier"]),
        ({"futility": {}}, {}, ["monitoring.futility", "exactly one"]),
        ({"futility": {"conditional_power": 20}}, {}, ["futility.conditional_power", "less than 1"]),
        ({"design_hazard_ratio": 1.33}, {}, ["monitoring.design_hazard_ratio", "below 1"]),
        ({"design_hazard_ratio": 0.75}, {"benefit": "more_events"}, ["monitoring.design_hazard_ratio", "above 1"]),
    ],
)
def test_a_bad_plan_is_refused_by_its_key(tmp_path, plan, keys, parts):
    with pytest.raises(InputError) as refusal:
        alone(tmp_path, monitoring=HALFWAY | plan, **keys)
    assert [part for part in parts if part not in str(refusal.value)] == []
