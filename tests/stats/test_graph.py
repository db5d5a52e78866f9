import math
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from survlib.stats.multiplicity import graph_test, holm


def random_graph(seed):
    """Sparse, with ties among the p-values, and with some alpha that is never passed on."""
    rng = np.random.default_rng(seed)
    names = list("abcdef")[: rng.integers(2, 7)]

    def shares(among):
        counts = rng.integers(0, 3, len(among))
        counts[rng.integers(len(among))] += 1
        return dict(zip(among, counts / (counts.sum() + (rng.random() < 0.2)), strict=True))

    p = {name: rng.choice([0.001, 0.005, 0.0125, 0.025, rng.uniform(0, 0.05), rng.random()]) for name in names}
    return p, shares(names), {name: shares([other for other in names if other != name]) for name in names}


def test_a_graph_worked_by_hand():
    # a falls at 0.0125, and b and c gain half each. b falls at 0.01875; as b -> a -> b is a loop, c gets it all.
    test = graph_test(
        {"a": 0.01, "b": 0.018, "c": 0.03},
        {"a": 0.5, "b": 0.5, "c": 0},
        {"a": {"b": 0.5, "c": 0.5}, "b": {"a": 1}},
    )
    assert [(step.name, step.alpha, step.passed) for step in test.steps] == [
        ("a", 0.0125, {"b": 0.00625, "c": 0.00625}),
        ("b", 0.01875, {"c": 0.01875}),
    ]
    assert test.alpha == {"a": 0.0125, "b": 0.01875, "c": 0.025}
    assert test.adjusted_p == approx({"a": 0.02, "b": 0.024, "c": 0.03})


@pytest.mark.parametrize("seed", range(40))
def test_the_order_of_writing_changes_nothing(seed):
    p, weights, passes = random_graph(seed)
    order = np.random.default_rng(seed).permutation(list(p)).tolist()
    shuffled = ({name: each[name] for name in order} for each in (p, weights, passes))
    assert graph_test(*shuffled) == graph_test(p, weights, passes)


@pytest.mark.parametrize("count", range(2, 9))
def test_equal_weights_with_full_passing_are_holm(count):
    p = dict(zip("abcdefgh", np.random.default_rng(count).random(count) ** 4, strict=False))
    passes = {name: {other: 1 / (count - 1) for other in p if other != name} for name in p}
    adjusted = graph_test(p, dict.fromkeys(p, 1 / count), passes).adjusted_p
    assert list(adjusted.values()) == approx(holm(list(p.values())))


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("alpha", [0.01, 0.025])
def test_a_hypothesis_falls_exactly_when_its_adjusted_p_is_at_most_alpha(seed, alpha):
    p, weights, passes = random_graph(seed)
    test = graph_test(p, weights, passes, alpha=alpha)
    for name in p:
        assert test.rejected[name] == (test.adjusted_p[name] <= alpha) == (p[name] <= test.alpha[name])


@pytest.mark.parametrize("seed", range(15))
def test_adjusted_p_is_that_of_the_closed_test(seed):
    """An intersection's weights are where alpha comes to rest, when the graph is read as a Markov chain."""
    p, weights, passes = random_graph(seed)
    closed = dict.fromkeys(p, 0.0)
    for kept in (subset for size in range(len(p)) for subset in combinations(p, size + 1)):
        moves = np.array([[float(a == b) if a in kept else passes[a].get(b, 0) for b in p] for a in p])
        rest = dict(zip(p, list(weights.values()) @ np.linalg.matrix_power(moves, 4096), strict=True))
        bonferroni = min([1, *(p[name] / rest[name] for name in kept if rest[name])])
        closed |= {name: max(closed[name], bonferroni) for name in kept}
    assert graph_test(p, weights, passes).adjusted_p == approx(closed)


def test_a_p_value_equal_to_its_level_falls():
    for percent in range(1, 100):
        assert graph_test({"a": round(percent * 0.00025, 5)}, {"a": percent / 100}, {}).rejected["a"]


def test_a_tiny_edge_carries_all_once_its_loop_has_fallen():
    passes = {"a": {"b": 1}, "b": {"a": 1 - 1e-12, "c": 1e-12}}
    test = graph_test({"a": 0, "b": 0, "c": 0.025}, {"a": 0.5, "b": 0.5, "c": 0}, passes)
    assert test.rejected["c"]
    assert test.alpha["c"] == 0.025


def test_one_without_alpha_or_without_a_p_value_neither_falls_nor_passes():
    test = graph_test({"a": math.nan, "b": 0}, {"a": 1, "b": 0}, {"a": {"b": 1}})
    assert (test.steps, test.alpha, test.adjusted_p["b"]) == ((), {"a": 0.025, "b": 0}, 1)
    assert math.isnan(test.adjusted_p["a"])


def test_those_that_fell_earlier_pass_their_alpha_on_in_the_order_that_they_got_it():
    test = graph_test({"c": 0.02}, {"a": 0, "b": 1, "c": 0}, {"b": {"a": 1}, "a": {"c": 1}}, rejected=["a", "b"])
    assert [(step.name, step.alpha) for step in test.steps] == [("b", 0.025), ("a", 0.025), ("c", 0.025)]
    assert math.isnan(test.adjusted_p["a"])


@pytest.mark.parametrize(
    ("p", "weights", "passes"),
    [
        ({"a": 0.1, "b": 0.1}, {"a": 0.6, "b": 0.5}, {}),
        ({"a": 0.1}, {"a": -0.5}, {}),
        ({"a": 0.1}, {"a": 1}, {"a": {"a": 1}}),
        ({"a": 0.1}, {"a": 1}, {"a": {"b": 1}}),
        ({"a": 0.1}, {"a": 1, "b": 0}, {}),
        ({"a": 1.1}, {"a": 1}, {}),
    ],
)
def test_a_graph_that_makes_no_sense_is_refused(p, weights, passes):
    with pytest.raises(ValueError, match="must"):
        graph_test(p, weights, passes)
