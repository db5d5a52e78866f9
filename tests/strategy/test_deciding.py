import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

from survlib.errors import InputError
from survlib.results.rows import Value
from survlib.stats.reasons import Reason
from survlib.strategy.single_cut import decide
from tests.strategy.plans import Planned

ORDER = {"order": ["pfs", "os"]}
STRONG = {"ratio": 0.3}
# The fractions 0.58 and 0.80 of the plan of KEYNOTE-189, and its shares of a one-sided 2.5%
SECOND_LOOK = {"planned_events": 150, "earlier_events": [87]}
SHARED = {"pfs": {"weight": 0.38, "passes": {"os": 1}}, "os": {"weight": 0.62, "passes": {"pfs": 1}}}


@pytest.mark.parametrize(("pfs", "published", "rejected"), [(0.3, (2.7215, 2.2831), 1), (1, (2.9715, 2.4926), 0)])
def test_passed_alpha_moves_the_boundary_of_every_look(tmp_path, pfs, published, rejected):
    analyses = {"pfs": {"ratio": pfs}, "os": {"ratio": 0.64, "monitoring": SECOND_LOOK}}
    trial = Planned(tmp_path, analyses, sides=1, testing={"hypotheses": SHARED})
    assert 2.2831 < trial.look("os", 2, "z") < 2.4926
    assert [trial.look("os", at, "boundary") for at in (1, 2)] == approx(published, abs=2e-4)
    assert trial.testing("os", "rejected") == trial.primary("os", "significant") == rejected
    assert trial.testing("os", "threshold") == trial.primary("os", "threshold") == approx(norm.sf(published[1]), 1e-3)
    if rejected:
        assert trial.look("os", 2, "initial_boundary") == approx(2.4926, abs=2e-4)


@pytest.mark.parametrize("look_back", [False, True])
def test_an_earlier_look_counts_only_on_looking_back(tmp_path, look_back):
    analyses = {"pfs": STRONG, "os": {"ratio": 0.8, "monitoring": SECOND_LOOK | {"earlier_z": [2.8]}}}
    trial = Planned(tmp_path, analyses, sides=1, testing={"hypotheses": SHARED, "look_back": look_back})
    assert trial.testing("os", "rejected") == look_back
    if look_back:  # the first look's level, from the inverse of the spending function
        assert trial.testing("os", "repeated_p") == approx(2 * norm.sf(norm.isf(norm.sf(2.8) / 2) * 0.58**0.5))
        assert trial.testing("os", "look") == 1


def test_harm_is_rejected_on_two_sides_and_passes_nothing_on(tmp_path):
    trial = Planned(tmp_path, {"pfs": {"ratio": 3}, "os": STRONG}, testing=ORDER)
    assert (trial.testing("pfs", "rejected"), trial.testing("pfs", "for_benefit")) == (1, 0)
    assert [trial.testing("os", statistic) for statistic in ("rejected", "alpha", "adjusted_p")] == [0, 0, 1]
    assert trial.results["os"].primary()["significant"] == Value(None, Reason.NO_ALPHA)


@pytest.mark.parametrize(("direction", "alpha"), [({}, 0.05), ({"direction": "harm"}, 0)])
def test_an_outside_p_value_passes_alpha_unless_it_is_for_harm(tmp_path, direction, alpha):
    graph = {"response": {"p": 0.05, "weight": 1, "passes": {"os": 1}} | direction, "os": {}}
    assert Planned(tmp_path, {"os": STRONG}, testing={"hypotheses": graph}).testing("os", "alpha") == alpha


def test_one_that_fell_earlier_is_not_tested_again(tmp_path):
    graph = SHARED | {"pfs": SHARED["pfs"] | {"rejected": True}}
    analyses = {"pfs": {"ratio": 3, "monitoring": SECOND_LOOK}, "os": {"ratio": 1}}
    trial = Planned(tmp_path, analyses, testing={"hypotheses": graph})
    assert (trial.testing("pfs", "rejected"), trial.testing("os", "alpha")) == (1, 0.05)
    assert trial.results["pfs"].rows("testing")["adjusted_p"] == Value(None, Reason.REJECTED_EARLIER)
    assert trial.look("pfs", 2, "boundary") is None


def test_one_that_cannot_be_estimated_passes_nothing_on(tmp_path):
    trial = Planned(tmp_path, {"pfs": {"ratio": 1e-6, "margin": 1.3}, "os": STRONG}, testing=ORDER)
    assert trial.primary("pfs", "significant") is trial.testing("pfs", "adjusted_p") is None
    assert (trial.testing("pfs", "rejected"), trial.testing("os", "alpha")) == (0, 0)


def test_a_margin_is_tested_at_half_of_a_two_sided_alpha(tmp_path):
    trial = Planned(tmp_path, {"pfs": {"ratio": 0.85, "margin": 1.3}, "os": STRONG}, testing=ORDER)
    assert (trial.testing("pfs", "alpha"), trial.testing("pfs", "threshold")) == (0.05, 0.025)
    assert trial.testing("pfs", "adjusted_p") == approx(2 * trial.primary("pfs", "p"))
    assert trial.testing("os", "alpha") == 0.05


def test_an_analysis_outside_the_strategy_has_no_verdict(tmp_path):
    trial = Planned(tmp_path, {"os": STRONG, "pfs": STRONG | {"monitoring": SECOND_LOOK}}, testing={"order": ["os"]})
    assert "significant" not in trial.results["pfs"].primary()
    assert (trial.look("pfs", 2, "events"), trial.look("pfs", 2, "boundary")) == (120, None)


@pytest.mark.parametrize("sides", [1, 2])
def test_thresholds_and_adjusted_p_values_agree_in_any_order(tmp_path, sides):
    analyses = {
        "a": {"ratio": 0.55, "monitoring": SECOND_LOOK},
        "b": {"ratio": 0.6, "monitoring": SECOND_LOOK | {"spending": "pocock"}},
        "c": {"ratio": 0.8, "margin": 1.3, "monitoring": SECOND_LOOK | {"spending": {"power": 2}}},
        "d": {"ratio": 1.7},
    }
    trial = Planned(tmp_path, analyses, sides=sides, testing={"order": list(analyses)})
    analysed = {name: trial.results[name] for name in analyses}
    random, seen = np.random.default_rng(sides), set()
    for _ in range(15):
        graph = {
            name: {"weight": weight, "passes": {str(random.choice([to for to in analyses if to != name])): 1}}
            for name, weight in zip(analyses, random.dirichlet(np.ones(4)), strict=True)
        }
        alpha, outcomes = random.uniform(0.005, 0.05), []
        for order in (list(graph), random.permutation(list(graph)).tolist()):
            testing = type(trial.study.testing)(hypotheses={name: graph[name] for name in order})
            study = trial.study.model_copy(update={"testing": testing, "alpha": alpha})
            outcomes.append({name: results.values for name, results in decide(study, analysed).items()})
        assert outcomes[0] == outcomes[1]
        for values in outcomes[0].values():
            row = {key.statistic: value.number for key, value in values.items() if key.method == "testing"}
            assert row["rejected"] == (row["adjusted_p"] <= alpha) == (row["p"] <= row["threshold"])
            seen.add(row["rejected"])
    assert seen == {0, 1}


def graph(**changes):
    return {"hypotheses": SHARED | {name: SHARED.get(name, {}) | keys for name, keys in changes.items()}}


@pytest.mark.parametrize(
    ("testing", "os", "parts"),
    [
        (graph(os={"weight": 0.7}), {}, ["testing.hypotheses", "sum to 1.08"]),
        (graph(os={"weight": 60}), {}, ["hypotheses.os.weight", "60"]),
        (graph(os={"weight": 0}, pfs={"weight": 0}), {}, ["testing.hypotheses", "`weight`"]),
        (graph(os={"passes": {"psf": 1}}), {}, ["hypotheses.os.passes.psf", "`pfs`"]),
        (graph(os={"passes": {"os": 1}}), {}, ["hypotheses.os.passes.os", "itself"]),
        (graph(os={"passes": {"pfs": 0.6, "x": 0.6}}, x={"p": 0.1}), {}, ["hypotheses.os.passes", "sum to 1.2"]),
        (graph(os={"alpha": 0.01}), {}, ["hypotheses.os.alpha", "at the top"]),
        (graph(os={"p": 0.01}), {}, ["hypotheses.os.p", "its own p-value"]),
        (graph(os={"direction": "harm"}), {}, ["hypotheses.os.direction", "outside `p`"]),
        (graph(x={}), {}, ["hypotheses.x", "give its `p`"]),
        (graph(x={"p": 0.1, "direction": "harm"}), {}, ["hypotheses.x.direction", "one-sided"]),
        (graph(x={"rejected": True}), {}, ["hypotheses.x.rejected", "no alpha"]),
        ({"hypotheses": {"pfss": {"weight": 1, "rejected": True}}}, {}, ["hypotheses.pfss", "`pfs`"]),
        (graph() | ORDER, {}, ["testing.order", "keep one"]),
        ({}, {}, ["testing.hypotheses", "is missing"]),
        ({"order": ["pfs", "so"]}, {}, ["testing.order", "'so'", "`os`"]),
        ({"order": ["os", "os"]}, {}, ["testing.order", "twice"]),
        (ORDER, {"arms": ("control", "low", "high")}, ["analyses.os.group", "`testing`", "gives 3"]),
        (ORDER, {"group": None, "reference": None}, ["analyses.os.group", "two arms"]),
        (
            {"order": ["pfs"]},
            {"monitoring": SECOND_LOOK | {"spending": "pocock"}},
            ["os.monitoring.spending", "outside"],
        ),
        (ORDER, {"alpha": 0.01}, ["analyses.os.alpha", "`testing`"]),
        (ORDER, {"sides": 2}, ["analyses.os.sides", "`testing`"]),
        (ORDER, {"monitoring": SECOND_LOOK | {"alpha": 0.05}}, ["analyses.os.monitoring.alpha"]),
        (ORDER, {"monitoring": SECOND_LOOK | {"spending": {"nominal": [0.001]}}}, ["monitoring.spending", "`nominal`"]),
        (ORDER | {"look_back": True}, {}, ["testing.look_back", "`monitoring`"]),
        (ORDER | {"look_back": True}, {"monitoring": SECOND_LOOK}, ["monitoring.earlier_z", "`look_back`"]),
    ],
)
def test_a_bad_strategy_is_refused_by_its_key(tmp_path, testing, os, parts):
    with pytest.raises(InputError) as refusal:
        Planned(tmp_path, {"os": STRONG | os, "pfs": STRONG}, sides=1, testing=testing)
    assert [part for part in parts if part not in str(refusal.value)] == []
