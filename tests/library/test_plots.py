"""Curves on a user's Axes."""

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import survlib
from survlib.stats.result import Curve
from tests.library.calls import RESULTS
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
