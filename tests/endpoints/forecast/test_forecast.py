"""The key `forecast`, from the study file to the report."""

import datetime
import random

import numpy as np
import pytest
from pytest import approx

from survlib.errors import InputError
from survlib.qualification.comparison import CASES
from survlib.tables.model import Figure, Table
from tests.documents.building import Built, case
from tests.support import read_rows, run_here, write_study

AS_OF = datetime.date(2025, 1, 1)
ONGOING = {"column": "status", "values": ["ON"]}
DATED = {"id": "id", "time": {"from": "start", "to": "end"}, "event": "event"}


def ago(days):
    return AS_OF - datetime.timedelta(days=days)


def trial(*groups):
    """Each group is its size, its days since entry, its time, its event and its status."""
    rows = [group[1:] for group in groups for _ in range(group[0])]
    lines = (
        f"P{n},{'AB'[n % 2]},{ago(since)},{ago(since - time)},{time},{event},{status}\n"
        for n, (since, time, event, status) in enumerate(rows)
    )
    return "id,arm,start,end,days,event,status\n" + "".join(lines)


# 40 events in 16,000 days: half of the other 60 subjects will have had one in 400 ln 2 days.
COHORT = trial((20, 200, 50, 1, "DIED"), (20, 200, 150, 1, "DIED"), (60, 200, 200, 0, "ON"))
HALF_LIFE = 400 * np.log(2)


def study(folder, data=COHORT, analysis=DATED, top=None, **forecast):
    plan = {"ongoing": ONGOING, "events": [70], "model": "exponential"} | forecast
    plan = {key: value for key, value in plan.items() if value is not None}
    top = {"data_as_of": str(AS_OF), "layout": "plan", "draws": 100} | (top or {})
    return write_study(folder, {"os": analysis | {"forecast": plan}}, data, **top)


def rows_of(path):
    values = Built(path).results["os"].values
    return {
        (key.term, key.at, key.statistic): value.number for key, value in values.items() if key.method == "forecast"
    }


def counts(rows):
    return tuple(rows["", None, name] for name in ("events", "ongoing", "lost"))


def test_the_summary_and_the_table_give_the_dates_of_r():
    built = case("forecast-recruiting")  # 374.8 and 933.5 days after 31 March 2025
    assert "Events by 31 March 2025: 87. The next target, 200 events, is expected on 10 April 2026" in built.summary()
    first = built.table("forecast").as_text()[1]
    assert [text.replace("\u00a0", " ") for text in first[::2]] == ["Weibull (chosen)", "10 Apr 2026"]
    assert "For 350 events, the models' dates differ" in built.summary() and "For 200" not in built.summary()
    assert "The target of 499 events may never be reached: 0%" in case("forecast-follow-up").summary()


@pytest.mark.parametrize(("language", "date"), [("fr", "10 avril 2026"), ("cs", "10. dubna 2026")])
def test_the_three_outputs_are_in_each_language(language, date):
    built = Built(CASES / "forecast-recruiting" / "study.yaml").drawn(language)
    outputs = [block.name for block in built.document(language).all_blocks() if isinstance(block, Table | Figure)]
    assert {"os-forecast", "os-forecast_plot", "os-accrual"} <= set(outputs)
    assert date in built.summary(language)


def test_an_open_report_and_any_order_of_rows_give_the_same_forecast(tmp_path):
    header, *lines = COHORT.splitlines(keepends=True)
    random.Random(1).shuffle(lines)
    compared = DATED | {"group": "arm"}
    closed = rows_of(study(tmp_path / "closed", analysis=compared))
    assert closed == rows_of(study(tmp_path / "open", header + "".join(lines), compared, {"blinded": True}))
    assert closed["exponential", 70, "days"] == approx(HALF_LIFE, abs=0.01)


def test_a_time_that_is_a_number_takes_its_dates_from_start(tmp_path):
    analysis = {"time": "days", "event": "event", "unit": "days", "show_in": "months"}
    assert rows_of(study(tmp_path, analysis=analysis, start="start"))["exponential", 70, "days"] == approx(
        HALF_LIFE, abs=0.01
    )


def test_a_counted_first_day_is_no_day_of_unreported_events(tmp_path):
    analysis = DATED | {"time": DATED["time"] | {"count_first_day": True}}
    assert rows_of(study(tmp_path, analysis=analysis))["exponential", 70, "days"] == approx(
        16_100 / 40 * np.log(2), abs=0.01
    )


def test_whoever_a_cutoff_censors_is_ongoing(tmp_path):
    data = trial((10, 200, 50, 1, "DIED"), (5, 200, 150, 1, "DIED"), (3, 200, 180, 0, "LEFT"), (2, 200, 60, 0, "LEFT"))
    rows = rows_of(study(tmp_path, data, DATED | {"cutoff": str(ago(100))}, events=[12]))
    assert counts(rows) == (10, 8, 2)
    # From the cut-off on, 8 leave at 12 in 1,420 days, and 10 of every 12 by an event.
    assert rows["exponential", 12, "days"] == approx(-1420 / 12 * np.log(1 - 2 / (8 * 10 / 12)), abs=0.01)


def test_a_competing_event_is_a_loss_whatever_its_status(tmp_path):
    data = trial((10, 200, 50, 1, "ON"), (4, 200, 80, 2, "ON"), (6, 200, 200, 0, "ON"))
    assert counts(rows_of(study(tmp_path, data, DATED | {"competing": [2]}, events=[12]))) == (10, 6, 4)


def test_from_visits_a_censoring_that_nothing_can_undo_is_a_loss(tmp_path):
    subjects = {"event": "ON", "clear": "ON", "therapy": "ON", "gap": "ON", "left": "LEFT", "later": "DIED"}
    lines = (
        f"{name},{ago(300)},{ago(200) if name == 'therapy' else ''},{status}\n" for name, status in subjects.items()
    )
    seen = [*((name, 250, "SD") for name in subjects), ("event", 200, "PD"), ("gap", 20, "PD"), ("later", -30, "PD")]
    (tmp_path / "visits.csv").write_text("id,date,result\n" + "".join(f"{n},{ago(d)},{r}\n" for n, d, r in seen))
    rules = {"data": "visits.csv", "date": "date", "result": {"column": "result", "event": ["PD"], "clear": ["SD"]}}
    rules |= {"origin": "start", "new_therapy": {"column": "therapy", "rule": "censor"}, "longest_gap": 100}
    analysis = {"id": "id", "visits": rules, "cutoff": str(AS_OF)}
    assert counts(rows_of(study(tmp_path, "id,start,therapy,status\n" + "".join(lines), analysis, events=[2]))) == (
        1,
        2,
        3,
    )


@pytest.mark.parametrize("cut", [{}, {"cutoff": str(AS_OF)}])
def test_a_schedule_may_move_an_assessment_past_the_date_of_the_forecast(tmp_path, cut):
    (tmp_path / "visits.csv").write_text(f"id,date,result\nA,{ago(10)},PD\nB,{ago(10)},SD\nC,{ago(60)},PD\n")
    rules = {"data": "visits.csv", "date": "date", "result": {"column": "result", "event": ["PD"], "clear": ["SD"]}}
    rules |= {"origin": "start", "schedule": {"every": 56, "move": "next"}}  # day 90 moves to day 112, of 100 so far
    data = "id,start,status\n" + "".join(f"{name},{ago(100)},ON\n" for name in "ABC")
    assert counts(rows_of(study(tmp_path, data, {"id": "id", "visits": rules} | cut, events=[3]))) == (2, 1, 0)


def test_the_column_of_events_may_also_say_who_is_ongoing(tmp_path):
    analysis = DATED | {"event": {"column": "status", "values": ["DIED"], "others": ["ON"]}}
    assert counts(rows_of(study(tmp_path, analysis=analysis))) == (40, 60, 0)


def test_an_open_report_gives_the_date_of_the_next_look(tmp_path):
    looks = {"first": {"planned": {"os": 30}}, "second": {"planned": {"os": 70}, "label": "Final analysis"}}
    built = Built(
        study(tmp_path, analysis=DATED | {"group": "arm"}, top={"looks": looks, "blinded": True}, events=None)
    )
    assert "The next target, 70 events (Final analysis), is expected on 5 October 2025" in built.summary()
    assert built.results["os"].times("forecast", term="exponential") == [70]


def test_the_target_is_by_default_the_planned_events(tmp_path):
    analysis = DATED | {"group": "arm", "monitoring": {"planned_events": 70}}
    assert ("exponential", 70, "days") in rows_of(
        study(tmp_path, analysis=analysis, top={"blinded": True}, events=None)
    )


@pytest.mark.parametrize(
    ("data", "forecast", "said"),
    [
        (COHORT, {"ongoing": ONGOING | {"values": ["ON", "Alive"]}}, "No subject has the value “Alive” in the column"),
        (COHORT + "Q,A,2024-01-01,2024-02-01,31,0,\n", {}, "1 censored subject has no value in the column status"),
        (trial((3, 200, 50, 1, "DIED"), (90, 200, 200, 0, "ON")), {}, "rests on only 3 events"),
        (trial((90, 200, 200, 0, "ON")), {}, "cannot be fitted to the events so far"),
        (
            trial((20, 900, 2, 1, ""), (20, 900, 9, 1, ""), (60, 900, 900, 0, "ON")),
            {},
            "(Exponential) fits clearly worse",
        ),
        (trial((40, 900, 50, 1, ""), (60, 900, 60, 0, "ON")), {"events": [45]}, "has probably been reached"),
    ],
)
def test_the_summary_warns(tmp_path, data, forecast, said):
    assert said in Built(study(tmp_path, data, **forecast)).drawn().summary()


def test_when_no_target_remains_a_plan_prints_only_the_figures_that_it_names(tmp_path):
    built = Built(study(tmp_path, analysis=DATED | {"outputs": {"accrual": "9"}}, events=[30])).drawn()
    figures = {block.name for block in built.document().all_blocks() if isinstance(block, Figure)}
    assert "os-accrual" in figures and "os-forecast_plot" not in figures
    assert "target" not in built.summary() and "No target remains to be forecast." in built.table("forecast").notes


NUMERIC = {"time": "days", "event": "event", "unit": "days"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"top": {"data_as_of": None}}, "forecast: needs the date from which it runs; give `data_as_of`"),
        ({"analysis": NUMERIC}, "forecast: needs the dates of entry.*`start`"),
        ({"analysis": NUMERIC | {"unit": None}, "start": "start"}, "forecast: needs `unit`"),
        ({"analysis": NUMERIC | {"unit": "weeks"}, "start": "start"}, "followed after that date.*check `unit`"),
        ({"analysis": NUMERIC, "start": "start", "data": COHORT + "Q,A,,,3,0,ON\n"}, "forecast.start: .*line 102"),
        ({"analysis": {"left": "days", "right": "days"}}, "forecast: needs right-censored times"),
        ({"start": "start"}, "remove `start`"),
        ({"subjects": 99}, "forecast.subjects: 99 is below the 100 subjects"),
        ({"subjects": 150}, "forecast.per_month: is needed"),
        ({"per_month": 5}, "per_month: needs `subjects`"),
        ({"events": None}, "forecast: has no target"),
        ({"ongoing": None}, "ongoing"),
        ({"ongoing": ONGOING | {"column": "state"}}, "forecast.ongoing.*state"),
        ({"analysis": DATED | {"group": "status"}}, "names the column of arms"),
        ({"top": {"data_as_of": str(ago(10))}}, "followed after that date.*line 42"),
    ],
)
def test_bad_input_names_the_key(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        Built(study(tmp_path, **changes))


def test_a_later_date_makes_the_forecast_again(tmp_path):
    """The same data a month later: the events of that month are taken to be unreported, so the date stays."""
    run_here(study(tmp_path))
    run_here(study(tmp_path, top={"data_as_of": str(ago(-30))}))
    days = next(row for row in read_rows(tmp_path / "out" / "results.csv") if row["statistic"] == "days")
    assert float(days["value"]) == approx(HALF_LIFE - 30, abs=0.01)
    moved = next(row for row in read_rows(tmp_path / "out" / "changes.csv") if row["change"] == "forecast_date")
    assert (moved["before"], moved["after"]) == ("2025-10-05", "2025-10-05")
