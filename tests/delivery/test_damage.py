"""Each kind of damage is found, with and without identifiers, and an ordinary update is never taken for one."""

import random
from collections import Counter

import pytest

from survlib.changes import alerts
from survlib.changes.listing import Listing
from survlib.changes.period import Period
from survlib.delivery.alerts import damage as checks
from survlib.delivery.alerts.damage import Snapshot
from survlib.endpoints.time_to_event import changes
from tests.delivery.trials import changed, export, subjects

EVERYONE = subjects(200)
ROWS = export(EVERYONE)
LATER = export([*EVERYONE, *subjects(20, seed=2, first=201)], 600)
EVENTS, CENSORED = ([row["id"] for row in ROWS if row["event"] == status] for status in (1, 0))
OTHER = {"Drug": "Control", "Control": "Drug"}


def snapshot(rows, with_ids=True, visits=None):
    """With `visits` so many days apart, the times are intervals."""
    lines = ["id,arm,left,right,entry"]
    for row in rows:
        left = right = row["time"]
        if visits:
            left = (row["time"] - row["event"]) // visits * visits
            right = left + visits
        lines.append(f"{row['id'] * with_ids},{row['arm']},{left},{right if row['event'] else 'inf'},")
    events = {arm: sum(row["event"] for row in rows if row["arm"] == arm) for arm in OTHER}
    return Snapshot(Counter(row["arm"] for row in rows), events, Listing.parse("\n".join(lines).encode()))


def damage(before, after, days=None, unit=None):
    return checks.damage(before, after, changes, Period(days, unit))


def among(ids):
    return lambda row: row["id"] in ids


def rescaled(rows, factor, digits=9):
    return changed(rows, time=lambda row: round(row["time"] * factor, digits))


DAMAGES = {
    "cut short": (ROWS[:20], {alerts.SUBJECTS_REMOVED: 180}),
    "one lost": (ROWS[1:], {alerts.SUBJECTS_REMOVED: 1}),
    "withdrawn": (changed(ROWS, among(EVENTS[:7]), event=lambda row: 0), {alerts.EVENTS_WITHDRAWN: 7}),
    "moved": (changed(ROWS, among({"S001", "S003"}), arm=lambda row: "Control"), {alerts.ARM_CHANGED: 2}),
    "swapped": (changed(ROWS, arm=lambda row: OTHER[row["arm"]]), {alerts.ARM_CHANGED: 200}),
    "shortened": (changed(ROWS, among(CENSORED[:9]), time=lambda row: 5), {alerts.FOLLOW_UP_SHORTENED: 9}),
    "to months": (rescaled(ROWS, 1 / 30.4375), {alerts.TIMES_RESCALED: 200}),
    "to rounded months": (rescaled(ROWS, 1 / 30.4375, 1), {alerts.TIMES_RESCALED: 200}),
    "to whole weeks": (rescaled(ROWS, 1 / 7, 0), {alerts.TIMES_RESCALED: 200}),
    "to hours": (rescaled(ROWS, 24), {alerts.TIMES_RESCALED: 200}),
    "later, and in years": (rescaled(LATER, 1 / 365.25, 3), {alerts.TIMES_RESCALED: 200}),
    "later, and in hours": (rescaled(LATER, 24), {alerts.TIMES_RESCALED: 200}),
    "inverted": (changed(ROWS, event=lambda row: 1 - row["event"]), {alerts.STATUS_INVERTED: len(EVENTS)}),
    "later, and inverted": (changed(LATER, event=lambda row: 1 - row["event"]), {alerts.STATUS_INVERTED: len(EVENTS)}),
    "arm gone": (
        [row for row in ROWS if row["arm"] == "Control"],
        {alerts.ARM_GONE: 100, alerts.SUBJECTS_REMOVED: 100},
    ),
    "no events": (
        changed(ROWS, event=lambda row: 0),
        {alerts.NO_EVENTS: len(EVENTS), alerts.EVENTS_WITHDRAWN: len(EVENTS)},
    ),
}


@pytest.mark.parametrize("name", DAMAGES)
def test_by_id_each_damage_is_named_and_counted(name):
    rows, expected = DAMAGES[name]
    assert {alert.type: alert.count for alert in damage(snapshot(ROWS), snapshot(rows))} == expected


@pytest.mark.parametrize("name", DAMAGES)
def test_without_id_each_damage_is_named_and_never_overcounted(name):
    rows, expected = DAMAGES[name]
    found = damage(snapshot(ROWS, False), snapshot(rows, False))
    assert {alert.type for alert in found} == expected.keys()
    assert all(0 < alert.count <= expected[alert.type] for alert in found)


def test_new_subjects_do_not_hide_lost_ones():
    assert [(alert.type, alert.count) for alert in damage(snapshot(ROWS), snapshot(LATER[5:]))] == [
        (alerts.SUBJECTS_REMOVED, 5)
    ]


def test_one_corrected_date_is_no_change_of_scale():
    rows = changed(LATER, among(EVENTS[:1]), time=lambda row: row["time"] + 3)
    assert damage(snapshot(ROWS), snapshot(rows)) == []


@pytest.mark.parametrize("with_ids", [True, False])
def test_an_ordinary_update_raises_nothing(with_ids):
    draw = random.Random(5)
    for seed in range(400):
        everyone = subjects(draw.choice([2, 3, 5, 8, 20, 80]), seed)
        coarse, visits = draw.choice([(1, None), (100, None), (1, 60)])
        if draw.random() < 0.3:  # all enter together, so that all censored times are one
            everyone = changed(everyone, entered=lambda row: 0)
        more = subjects(draw.choice([0, 0, 1, 30]), seed + 1000, first=500)
        first = draw.choice([201, 250, 500])
        exports = export(everyone, first), export(everyone + more, first + draw.choice([0, 1, 250, 3000]))
        old, new = (changed(rows, time=lambda row, step=coarse: -(-row["time"] // step)) for rows in exports)
        draw.shuffle(new)
        assert damage(snapshot(old, with_ids, visits), snapshot(new, with_ids, visits)) == [], seed


def test_the_last_digits_of_another_export_raise_nothing():
    old, new = rescaled(ROWS, 1 / 30.4375, 14), rescaled(ROWS, 1 / 30.4375, 9)
    assert [damage(snapshot(old, ids), snapshot(new, ids)) for ids in (True, False)] == [[], []]


MONTH_ON = export(EVERYONE, 530)
LAST_CENSORED = [row["id"] for row in ROWS if not row["event"] and row["time"] > 400]


def types(rows, with_ids, days=30):
    return {alert.type for alert in damage(snapshot(ROWS, with_ids), snapshot(rows, with_ids), days, unit=1)}


@pytest.mark.parametrize("with_ids", [True, False])
def test_a_few_small_corrections_and_late_reports_raise_nothing(with_ids):
    rows = changed(MONTH_ON, among(EVENTS[:2]), time=lambda row: row["time"] + 20)
    rows = changed(rows, among(EVENTS[2:4]), time=lambda row: max(1, row["time"] - 20))
    rows = changed(rows, among(LAST_CENSORED[:8]), time=lambda row: row["time"] - 100, event=lambda row: 1)
    assert types(rows, with_ids) == set()


GROWTH = {
    "one event much later": (changed(ROWS, among(EVENTS[:1]), time=lambda row: 490), alerts.EVENTS_LATER),
    "many a little later": (changed(ROWS, among(EVENTS), time=lambda row: row["time"] + 25), alerts.EVENTS_LATER),
    "all are events": (changed(MONTH_ON, event=lambda row: 1), alerts.TOO_MANY_EVENTS),
    "a year in a month": (export(EVERYONE, 900), alerts.TOO_MUCH_FOLLOW_UP),
    "a new site in hours": (
        MONTH_ON + rescaled(export(subjects(9, seed=3, first=300), 250), 24),
        alerts.TOO_MUCH_FOLLOW_UP,
    ),
    "a death a year before the last contact": (
        changed(ROWS, among(LAST_CENSORED[:1]), time=lambda row: 30, event=lambda row: 1),
        alerts.FOLLOW_UP_SHORTENED,
    ),
}


@pytest.mark.parametrize("with_ids", [True, False])
@pytest.mark.parametrize("name", GROWTH)
def test_what_a_month_cannot_have_brought(name, with_ids):
    rows, expected = GROWTH[name]
    assert expected in types(rows, with_ids)


def test_a_year_may_bring_it():
    assert [types(export(EVERYONE, 900), with_ids, days=400) for with_ids in (True, False)] == [set(), set()]
