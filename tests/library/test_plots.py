"""Curves on a user's Axes."""

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import survlib
from survlib.stats.result import Curve
from survlib.stats.subgroups import subgroups
from tests.library.calls import COLUMNS, RESULTS
from tests.stats.samples import SIX_EVENT, SIX_TIME

CURVES = {name: result for name, result in RESULTS.items() if isinstance(result, Curve)}


@pytest.fixture
def axes():
    return Figure().subplots()


def height_at(line, time):
    corners = line.get_path().vertices
    return corners[corners[:, 0] <= time][-1, 1]


@pytest.mark.parametrize("name", CURVES)
def test_every_curve_draws_on_the_axes_and_leaves_matplotlib_as_it_was(axes, name):
    settings = dict(matplotlib.rcParams.copy())
    assert CURVES[name].plot(axes, label="arm") is axes
    assert np.isfinite(axes.lines[0].get_xydata()).all(axis=1).sum() >= 2
    assert axes.get_xlabel() and axes.get_ylabel()
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["arm"]
    assert dict(matplotlib.rcParams.copy()) == settings


def test_the_steps_and_the_numbers_at_risk_by_hand(axes):
    survlib.kaplan_meier(SIX_TIME, SIX_EVENT).plot(axes, at_risk=True)
    assert [height_at(axes.lines[0], time) for time in (0.5, 2, 4)] == approx([1, 5 / 6, 1 / 2])
    axes.set_xticks([0, 1, 2, 3, 4, 5])
    axes.figure.draw_without_rendering()
    assert [label.get_text() for label in axes.child_axes[0].get_xticklabels()] == ["6", "6", "5", "5", "2", "2"]


def test_the_incidence_by_hand(axes):
    survlib.cumulative_incidence([1, 2, 3, 4], [1, 0, 1, 0], [0, 1, 0, 0]).plot(axes, limits=False)
    assert [height_at(axes.lines[0], time) for time in (0.5, 2.5, 3.5)] == approx([0, 1 / 4, 1 / 2])
    assert not axes.collections


def test_each_curve_takes_the_next_style_unless_told_otherwise(axes):
    curve = CURVES["groeneboom_wellner"]
    curve.plot(curve.plot(curve.plot(axes)), c="red")
    first, second, third = axes.lines
    assert first.get_color() != second.get_color() and first.get_linestyle() != second.get_linestyle()
    assert third.get_color() == "red"


def test_labels_stay_text(axes):
    labels = ["_hidden", r"$\nonsense$", 0]
    for label in labels:
        CURVES["kaplan_meier"].plot(axes, label=label, at_risk=True)
    axes.figure.draw_without_rendering()
    assert [text.get_text() for text in axes.get_legend().get_texts()] == list(map(str, labels))


def test_the_users_own_settings_stand(axes):
    axes.set(xlabel="Weeks", ylim=(0.5, 1))
    CURVES["kaplan_meier"].plot(axes)
    assert (axes.get_xlabel(), axes.get_ylim()) == ("Weeks", (0.5, 1))


def test_wrong_arguments_are_named(axes):
    with pytest.raises(ValueError, match="one Matplotlib Axes"):
        CURVES["turnbull"].plot(axes.figure)
    with pytest.raises(ValueError, match="leave out at_risk"):
        CURVES["turnbull"].plot(axes, at_risk=True)


def tick_labels(axes, which="x"):
    axes.figure.draw_without_rendering()
    return [label.get_text() for label in getattr(axes, f"get_{which}ticklabels")()]


def test_the_options_of_a_study_file_by_hand(axes):
    options = {"x": {"to": 2, "step": 1}, "y": {"from": 10, "to": 40, "step": 10}, "bands": False}
    survlib.kaplan_meier(SIX_TIME, SIX_EVENT).plot(axes, show="cumulative", rows=["at_risk", "events"], **options)
    assert [height_at(axes.lines[0], time) for time in (0.5, 2, 4)] == approx([0, 1 / 6, 1 / 2])
    assert tick_labels(axes, "y") == ["10", "20", "30", "40"] and axes.get_ylabel() == "Cumulative incidence, %"
    assert [tick_labels(row) for row in axes.child_axes] == [["6", "6", "5"], ["0", "1", "1"]]
    assert not axes.collections
    assert "does not start at zero" in axes.get_title("right") and "Events after 2" in axes.get_title("right")


def test_curves_share_one_inset_which_covers_neither(axes):
    for events in (3, 8):
        survlib.kaplan_meier(np.arange(1, 101), np.arange(100) < events).plot(axes, show="cumulative", inset=True)
    (inset,) = axes.child_axes
    assert tick_labels(axes, "y")[-1] == "100" and tick_labels(inset, "y")[-1] == "8"
    assert sum(line.get_drawstyle() == "steps-post" for line in inset.lines) == 2
    assert inset.get_tightbbox().y0 > axes.transData.transform((0, 0.08))[1]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("kaplan_meier", {"x": {"from": 5, "to": 5}}, "x.to: 5 leaves an empty range"),
        ("kaplan_meier", {"x": {"from": 500}}, "x: from 500 to .* is an empty range"),
        ("kaplan_meier", {"x": {"stop": 5}}, "x.stop: unknown key"),
        ("kaplan_meier", {"y": {"to": 150}}, "y.to: 150"),
        ("kaplan_meier", {"show": "hazard"}, "show: .*'survival' or 'cumulative'"),
        ("kaplan_meier", {"rows": ["competing"]}, "only a cumulative incidence"),
        ("nelson_aalen", {"inset": True}, "curves of probabilities"),
    ],
)
def test_a_wrong_option_is_named(axes, name, options, message):
    with pytest.raises(ValueError, match=message):
        CURVES[name].plot(axes, **options)


def test_a_forest_plot_places_each_ratio_and_ends_a_cut_interval_in_an_arrow(axes):
    result = subgroups(COLUMNS["time"], COLUMNS["event"], COLUMNS["group"], {"$site$": COLUMNS["strata"]})
    result.plot(axes, x={"from": 0.01, "to": 1.5})
    squares = [line.get_xydata()[0] for line in axes.lines if line.get_marker() == "s"]
    ratios = [each.hazard_ratio for each in result.levels["$site$"].values()]
    assert [np.exp(x) for x, _y in squares] == approx([each.estimate for each in ratios if each.estimate <= 1.5])
    beyond = sum(each.upper > 1.5 for each in (result.overall.hazard_ratio, *ratios))
    assert sum(line.get_marker() == ">" for line in axes.lines) == beyond > 0
    assert tick_labels(axes, "y")[1:3] == [f"All subjects ({COLUMNS['event'].sum()}/40)", "$site$"]
