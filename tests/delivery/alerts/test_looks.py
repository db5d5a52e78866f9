"""Alerts and changes over a trial's looks and the updates between them."""

import pytest

from tests.delivery.trials import BY_DATES, as_csv, changed, deliver, export, kinds, subjects
from tests.support import read_rows, run_here, write_study

EVERYONE, KEYS = subjects(120, ratio=0.25), BY_DATES | {"id": "id"}
PLAN = {"looks": {"interim": {"planned": {"os": 40}}, "final": {"planned": {"os": 70}}}, "on_alert": "stop"}


def events(day):
    return sum(row["event"] for row in export(EVERYONE, day))


def changes(folder):
    return {(row["analysis"], row["change"]): row for row in read_rows(folder / "out" / "changes.csv")}


@pytest.mark.parametrize("flags", [[], ["--blinded"]], ids=["closed", "open"])
def test_a_look_falls_due_once_and_holds_nothing(tmp_path, flags):
    assert events(220) < 40 <= events(550)
    said = [deliver(tmp_path, export(EVERYONE, day), KEYS, *flags, **PLAN).alerts for day in (220, 550, 600)]
    assert said == [[], [f"look due: os (interim, {events(550)} reached and 40 planned)"], []]


def test_only_a_look_crosses_or_shows_a_p_value_and_its_rejection_stands(tmp_path):
    keys = KEYS | {"sensitivity": {"north": {"where": {"site": "north"}}}}
    deliver(tmp_path, export(EVERYONE, 500), keys, **PLAN)
    deliver(tmp_path, export(EVERYONE, 550), keys, **PLAN)
    assert [name for name, change in changes(tmp_path) if change == "primary_p"] == []

    [line] = deliver(tmp_path, export(EVERYONE, 550), keys, "--look", "interim", **PLAN).alerts
    assert line.startswith("threshold crossed: os (significant for benefit, favouring Drug, p")
    assert changes(tmp_path)["os", "primary_p"]["after"] and ("", "setting_changed") not in changes(tmp_path)

    assert deliver(tmp_path, export(EVERYONE, 600), keys, **PLAN).alerts == []
    assert changes(tmp_path)["os", "primary_p"]["after"] == ""
    assert changes(tmp_path)["os", "decision"]["after"] == "benefit"


def test_a_look_that_is_held_is_not_on_record_until_it_is_accepted(tmp_path):
    deliver(tmp_path, export(EVERYONE, 500), KEYS, **PLAN)
    look = (tmp_path, export(EVERYONE[1:], 550), KEYS, "--look", "interim")
    deliver(*look, status=3, **PLAN)
    assert not (tmp_path / "out" / "looks").exists()
    deliver(*look, "--accept", **PLAN)
    assert (tmp_path / "out" / "looks" / "interim" / "changes.csv").exists()


def test_a_corrected_look_that_loses_its_rejection_is_held(tmp_path):
    deliver(tmp_path, export(EVERYONE, 550), KEYS, "--look", "interim", **PLAN)
    rows = export(EVERYONE + subjects(80, seed=2, ratio=4, first=200), 550)
    said = deliver(tmp_path, rows, KEYS, "--look", "interim", "--amend", "A site was missing", status=3, **PLAN)
    assert said.alerts == ["no longer significant: os"]


def test_an_earlier_cutoff_raises_nothing_but_hides_no_damage(tmp_path):
    def run(rows, *flags, status=0):
        said = deliver(tmp_path, rows, KEYS, *flags, status=status, on_alert="stop", data_as_of="2023-12-31")
        assert "settings changed" not in said.out
        return [kind for kind in kinds(said) if kind != "threshold crossed"]

    run(export(EVERYONE, 600))
    assert run(export(EVERYONE, 630), "--cutoff", "2022-04-30") == []
    assert run(export(EVERYONE, 660)) == []
    inverted = changed(export(EVERYONE, 690), event=lambda row: 1 - row["event"])
    assert "status inverted" in run(inverted, "--cutoff", "2022-04-30", status=3)


def test_a_look_that_the_study_file_forgets_is_held(tmp_path):
    keys = KEYS | {"monitoring": {"planned_events": 400}}
    deliver(tmp_path, export(EVERYONE, 300), keys, on_alert="stop")
    said = deliver(tmp_path, export(EVERYONE, 400), keys, on_alert="stop", status=3)
    assert said.alerts == [
        f"look forgotten: os (an earlier report made a look, so add {events(300)} to `earlier_events`)"
    ]
    keys["monitoring"]["earlier_events"] = [events(300)]
    assert deliver(tmp_path, export(EVERYONE, 400), keys, on_alert="stop").alerts == []


def test_the_subjects_of_a_response_do_not_make_a_look_due(tmp_path):
    analyses = {"os": KEYS, "rate": {"id": "id", "group": "arm", "response": "event", "benefit": "fewer_events"}}
    looks, due = {"final": {"planned": {"os": 40, "rate": 10}}}, []
    for day in (220, 550):
        said = run_here(write_study(tmp_path, analyses, as_csv(export(EVERYONE, day)), draws=100, looks=looks))
        due.append([line for line in said.alerts if "look due" in line])
    assert due == [[], [f"look due: os (final, {events(550)} reached and 40 planned)"]]
