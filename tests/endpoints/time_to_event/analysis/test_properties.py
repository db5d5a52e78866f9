"""Shuffling rows, rescaling time and swapping arms change the results only as they should."""

import numpy as np
import pytest
from pytest import approx

from survlib.results import round_times as defaults
from survlib.results.streams import stream
from tests.endpoints.time_to_event.analysis.endpoints import of_intervals, of_times
from tests.stats import from_r as r

ARM = np.array(list("AB"))[r.ARM % 2]
KINDS = ["times", "entry", "intervals"]
RESAMPLED = ("logrank_turnbull", "logrank_groeneboom_wellner", "integrated_difference", "primary")


def numbers(kind, rows=slice(None), unit=1.0, arm=ARM):
    keys = {"strata": r.SITE[rows], "covariates": {"age": r.AGE[rows]}}
    if kind == "intervals":
        results = of_intervals(r.LEFT[rows] * unit, r.RIGHT[rows] * unit, arm[rows], **keys)
    else:
        entry = r.ENTRY[rows] * unit if kind == "entry" else None
        results = of_times(r.TIME[rows] * unit, r.EVENT[rows], arm[rows], entry=entry, rmst=10 * unit, **keys)
    return {key: value.number for key, value in results.values.items() if value.number is not None}


@pytest.mark.parametrize("kind", KINDS)
def test_shuffling_rows_changes_nothing_even_in_random_methods(kind):
    assert numbers(kind, rows=np.random.default_rng(1).permutation(30)) == approx(numbers(kind), rel=1e-9)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("unit", [1e-7, 1 / 3, 1e7])
def test_the_unit_of_time_changes_no_test_or_ratio(kind, unit):
    plain, scaled = numbers(kind), numbers(kind, unit=unit)
    free = [key for key in plain if key.at is None and key.statistic in ("p", "chi2", "hr", "probability_longer")]
    assert len(free) > 15
    assert [scaled[key] for key in free] == approx([plain[key] for key in free])
    rate = ("weibull", "A", "", None, "rate")
    assert scaled[rate] * unit == approx(plain[rate])


@pytest.mark.parametrize("kind", KINDS)
def test_swapping_arms_keeps_p_values_and_inverts_ratios(kind):
    plain, swapped = numbers(kind), numbers(kind, arm=np.where(ARM == "A", "B", "A"))
    tests = [key for key in plain if key.statistic == "p" and key.method not in RESAMPLED]
    ratios = [key for key in plain if key.statistic == "hr" and key.group]
    assert len(tests) > 5
    assert [swapped[key] for key in tests] == approx([plain[key] for key in tests], abs=1e-5)
    assert {round(swapped[key] * plain[key], 8) for key in ratios} == {1}


def test_a_stream_depends_on_its_seed_and_name_alone():
    first, again, *others = (stream(*name).random() for name in [(1, "os"), (1, "os"), (2, "os"), (1, "pfs")])
    assert first == again
    assert first not in others


@pytest.mark.parametrize("unit", [None, "days", "months"])
@pytest.mark.parametrize("end", [3e-9, 0.7, 24, 1000, 7e11])
def test_default_times_suit_the_follow_up(end, unit):
    landmarks, bins = defaults.landmarks(0, end, unit), defaults.bins(0, end, unit)
    assert 0 < landmarks[0] <= landmarks[-1] <= end
    assert len(landmarks) <= 6
    assert bins[0] == 0 < end < bins[-1]
    assert 0.99 * end < defaults.horizon(end) <= end
