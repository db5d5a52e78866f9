import datetime

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx
from scipy import integrate, stats

from survlib.stats.forecast.events import forecast_events
from survlib.stats.forecast.progress import NoPace
from survlib.stats.models.parametric import parametric
from survlib.stats.reasons import Reason

# 100 subjects entered 200 days ago, and 40 had the event on day 100: a rate of 1 in 400 days.
COHORT = {
    "time": [100] * 40 + [200] * 60,
    "event": [1] * 40 + [0] * 60,
    "ongoing": [1] * 100,
    "since_entry": [200] * 100,
}
QUICK = {"model": "exponential", "draws": 99}


def staggered(size=60):
    random = np.random.default_rng(4)
    since_entry = random.integers(20, 700, size)
    last_seen, to_event = since_entry - random.integers(0, 20, size), np.ceil(500 * random.weibull(0.8, size))
    time = np.minimum(last_seen, to_event)
    return {"time": time, "event": time == to_event, "ongoing": random.random(size) > 0.2, "since_entry": since_entry}


def test_an_exponential_cohort_by_hand():
    found = forecast_events(**COHORT, targets=[70, 30, 101, 85], **QUICK)
    assert found.targets.tolist() == [30, 70, 85, 101]
    assert found.days == approx([0, 400 * np.log(2), 400 * np.log(4), np.nan], abs=0.01, nan_ok=True)
    assert (found.lower[0], found.upper[0]) == (0, 0) and np.isnan(found.lower[3])
    assert found.reached.tolist() == [1, 1, 1, 0]


def test_events_not_yet_reported_are_counted():
    late = forecast_events(**COHORT | {"since_entry": [250] * 100}, targets=[45, 70], **QUICK)
    assert late.days == approx([0, 400 * np.log(2) - 50], abs=0.01)  # 7 more are expected to have happened


def test_loss_competes_with_the_event():
    # 20 of the 60 are lost, so the other 40 leave at 1.5 in 400 days, and two thirds of them by an event.
    found = forecast_events(**COHORT | {"ongoing": [1] * 80 + [0] * 20}, targets=[60, 67], **QUICK)
    assert (found.events, found.ongoing, found.lost) == (40, 40, 20)
    assert found.days == approx([400 / 1.5 * np.log(4), np.nan], abs=0.01, nan_ok=True)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "loglogistic"])
def test_the_expected_count_is_the_definition_by_quadrature(model):
    trial = staggered()
    found = forecast_events(**trial, targets=[55], model=model, subjects=90, per_month=3, draws=9)
    time, event = trial["time"], trial["event"]
    fit = {name: p.estimate for name, p in parametric(model, time, np.where(event, time, np.inf)).parameters.items()}
    if model == "lognormal":
        law = stats.lognorm(fit["sdlog"], scale=np.exp(fit["meanlog"]))
    else:
        law = (stats.weibull_min if model == "weibull" else stats.fisk)(fit["shape"], scale=1 / fit["rate"])
    followed, loss = trial["ongoing"] & ~event, (~trial["ongoing"] & ~event).sum() / time.sum()

    def seen_by(t):
        return integrate.tanhsinh(lambda u: law.pdf(u) * np.exp(-loss * u), 0, t).integral

    days, pace, last_seen = found.days[0], 3 / 30.4375, time[followed]
    present = (seen_by(trial["since_entry"][followed] + days) - seen_by(last_seen)) / law.sf(last_seen)
    to_come = pace * integrate.fixed_quad(lambda u: seen_by(days - u), 0, min(days, 30 / pace), n=40)[0]
    assert event.sum() + (present * np.exp(loss * last_seen)).sum() + to_come == approx(55, abs=1e-3)


def test_the_interval_allows_for_the_uncertainty_of_the_rate():
    # With a rate that is gamma, the wait for the next event is Lomax. Here 12 events in 1,800 days leave 6 at risk.
    trial = {"time": [50] * 12 + [200] * 6, "event": [1] * 12 + [0] * 6, "ongoing": [1] * 18, "since_entry": [200] * 18}
    found = forecast_events(**trial, targets=[13], model="exponential", confidence=0.98, draws=40_000)
    known_rate, unknown_rate = stats.expon(scale=25).ppf(0.99), stats.lomax(12, scale=300).ppf(0.99)
    assert abs(found.upper[0] - unknown_rate) < abs(found.upper[0] - known_rate) / 2


@pytest.mark.parametrize("model", ["weibull", "lognormal", "loglogistic"])
def test_the_simulations_centre_on_the_expected_day(model):
    found = forecast_events(**staggered(600), targets=[520], model=model, subjects=800, confidence=0.2, draws=299)
    assert found.lower[0] < found.days[0] < found.upper[0]
    assert np.interp(found.upper[0], found.day, found.fewest) == approx(520, abs=2)
    assert np.interp(found.lower[0], found.day, found.most) == approx(520, abs=2)


def test_the_order_of_the_rows_changes_nothing():
    trial = staggered()
    shuffled = {name: column[np.random.default_rng(1).permutation(60)] for name, column in trial.items()}
    first, second = (forecast_events(**each, targets=[45], subjects=70, draws=99) for each in (trial, shuffled))
    assert first.summary.equals(second.summary)


def test_the_pace_is_that_of_the_last_90_days_or_of_a_younger_trial():
    options = {"time": [5] * 4, "event": [1, 0, 0, 0], "ongoing": [1] * 4, "targets": [3], "subjects": 9, **QUICK}
    assert forecast_events(since_entry=[200, 90, 89, 10], **options).per_month == approx(2 / 90 * 30.4375)
    assert forecast_events(since_entry=[40, 30, 20, 10], **options).per_month == approx(4 / 40 * 30.4375)
    with pytest.raises(NoPace, match="give per_month"):
        forecast_events(since_entry=[200] * 4, **options)


def test_without_events_each_model_gives_its_reason():
    found = forecast_events([9, 8], [0, 0], [1, 1], [9, 9], [1])
    assert {model.reason for model in found.models.values()} == {Reason.NO_EVENTS}
    assert np.isnan([*found.days, *found.lower, *found.reached]).all()


def test_an_event_on_the_day_of_entry_stops_no_model():
    trial = staggered()
    trial["time"][trial["event"].argmax()] = 0
    assert all(np.isfinite(model.days).all() for model in forecast_events(**trial, targets=[36]).models.values())


@pytest.mark.parametrize("seed", range(30))
def test_a_tiny_trial_gets_an_answer_or_a_reason(seed):
    random = np.random.default_rng(seed)
    time, (event, ongoing) = random.integers(0, 4, 4) ** 4, random.integers(0, 2, (2, 4))
    model = ("exponential", "weibull", "lognormal", "loglogistic")[seed % 4]
    found = forecast_events(time, event, ongoing, time + 1, [3], model=model, subjects=6, per_month=1, draws=39)
    assert not found.lower[0] > found.upper[0]
    assert found.models[model].reason or 0 <= found.reached[0] <= 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"subjects": 99}, "subjects must be a whole number, at least 100"),
        ({"per_month": 5}, "per_month needs subjects"),
        ({"since_entry": [150] * 100}, r"time\[40\] is 200, but that subject entered only 150 days ago"),
        ({"targets": [70.5]}, "targets must be a whole number"),
        ({"targets": []}, "at least one"),
        ({"model": "gompertz"}, "model must be one of"),
        ({"as_of": "2025-03-31"}, "as_of must be a date"),
    ],
)
def test_a_wrong_argument_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        forecast_events(**COHORT | {"targets": [70]} | changes)


def test_the_summary_and_the_plot_are_on_the_calendar():
    found = forecast_events(**COHORT, targets=[70], as_of=datetime.date(2025, 1, 1), **QUICK)
    assert found.summary["target", "model", "date"].row(0) == (70, "exponential", "2025-10-05")  # 277 days on
    assert "70 events expected: 2025-10-05 (95% prediction interval" in repr(found)
    observed, expected, target = found.plot(Figure().subplots()).lines
    new_year = (datetime.date(2025, 1, 1) - datetime.date(1970, 1, 1)).days
    assert observed.get_xydata()[-1].tolist() == [new_year, 40]
    assert np.interp(new_year + 277.26, *expected.get_data()) == approx(70, abs=0.01)
    assert target.get_ydata()[0] == 70
