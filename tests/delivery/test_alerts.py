"""Alerts as a run gives them: on stderr, in the log and on the changes page; held back; or explained by an edit."""

import shutil

import pytest

from survlib.delivery import outbox
from survlib.pipeline.running.workspace import Workspace
from survlib.resources import EXAMPLES
from tests.delivery.trials import BY_DATES, BY_TIME, as_csv, changed, deliver, export, kinds, subjects
from tests.support import delivery, here, read_rows, run_here, write_study

EVERYONE = subjects()
ROWS, LATER = export(EVERYONE), export(subjects(70), 600)
TIMED, DATED = BY_TIME | {"id": "id"}, BY_DATES | {"id": "id"}


def test_an_alert_is_printed_logged_and_heads_the_page_and_the_run_publishes(tmp_path):
    assert deliver(tmp_path, ROWS, TIMED).err == ""
    said, out = deliver(tmp_path, ROWS[:20], TIMED, languages=["en", "fr", "cs"]), tmp_path / "out"
    assert said.err == "alert: subjects removed: os (40 of 60)\n"
    assert "alert: subjects removed: os (40 of 60)" in (out / "run.log").read_text()
    page = (out / "changes-en.html").read_text()
    assert page.index("Subjects removed: os (40 of 60)") < page.index("Main results")
    assert "os (40 sur 60)" in (out / "changes-fr.html").read_text()
    assert b"os,subjects,,,,n,20," in (out / "results.csv").read_bytes()
    assert deliver(tmp_path, ROWS[:20], TIMED, languages=["en", "fr", "cs"]).err == ""


EVENTS = sum(row["event"] for row in ROWS)
LINES = {
    "arm changed: os (1 of 60)": [ROWS[0] | {"arm": "Control"}, *ROWS[1:]],
    "arm gone: os (Drug, N = 30)": [row for row in ROWS if row["arm"] == "Control"],
    f"no events left: os (from {EVENTS} to 0)": changed(ROWS, event=lambda row: 0),
    f"events withdrawn: os ({EVENTS} of {EVENTS})": changed(ROWS, event=lambda row: 0),
    "follow-up shortened: os (1 of 60)": [ROWS[0] | {"time": 1}, *ROWS[1:]],
    "times rescaled: os (by a factor of about 24, N = 60)": changed(ROWS, time=lambda row: 24 * row["time"]),
    f"status inverted: os (events turned censored {EVENTS}, censored turned events {60 - EVENTS})": changed(
        ROWS, event=lambda row: 1 - row["event"]
    ),
}


@pytest.mark.parametrize("line", LINES, ids=lambda line: line.partition(":")[0])
def test_each_other_damage_has_its_line_and_holds_the_update(tmp_path, line):
    deliver(tmp_path, ROWS, TIMED, on_alert="stop")
    assert line in deliver(tmp_path, LINES[line], TIMED, on_alert="stop", status=3).alerts


def test_there_is_one_line_for_each_kind_and_a_variant_does_not_repeat_its_parent(tmp_path):
    analyses = {"os": TIMED | {"sensitivity": {"north": {"where": {"site": "north"}}}}, "pfs": BY_TIME}
    table = {"baseline": {"data": "data.csv", "group": "arm", "columns": ["site"]}}
    for rows in (ROWS, ROWS[:30]):
        said = run_here(write_study(tmp_path, analyses, as_csv(rows), characteristics=table, draws=100))
    assert said.alerts == ["subjects removed: os (30 of 60), pfs (30 of 60), baseline (30 of 60)"]
    moved = changed(ROWS[:30], lambda row: row["id"] == "S001", site=lambda row: "south")
    said = run_here(write_study(tmp_path, analyses, as_csv(moved), characteristics=table, draws=100))
    assert said.alerts == ["subjects removed: os.north (1 of 20)"]
    said = run_here(write_study(tmp_path, {"pfs": BY_TIME}, as_csv(moved), characteristics=table, draws=100))
    assert said.alerts == ["analysis gone: os (N = 30)"]


def test_stop_holds_the_update_and_accept_publishes_that_one(tmp_path):
    out = tmp_path / "out"
    deliver(tmp_path, ROWS, TIMED, on_alert="stop")
    good = delivery(out)
    for _again in range(2):
        said = deliver(tmp_path, ROWS[:20], TIMED, on_alert="stop", status=3)
        assert kinds(said) == ["subjects removed"] and str(out / "held" / "changes-en.html") in said.err
    assert delivery(out) == good and not (out / "history" / "0001").exists() and not (out / "changes.csv").exists()
    assert sum(row["change"] == "subject_removed" for row in read_rows(out / "held" / "changes.csv")) == 40

    said = deliver(tmp_path, ROWS[:30], TIMED, "--accept", on_alert="stop", status=3)
    assert "not the update that was held" in said.err
    assert kinds(deliver(tmp_path, ROWS[:30], TIMED, "--accept", on_alert="stop")) == ["subjects removed"]
    assert delivery(out / "history" / "0001") == good and not (out / "held").exists()
    assert "The alerts were accepted" in (out / "run.log").read_text()

    deliver(tmp_path, ROWS[:25], TIMED, on_alert="stop", status=3)
    assert deliver(tmp_path, ROWS[:30], TIMED, on_alert="stop").err == "" and not (out / "held").exists()


def test_one_example_may_replace_another(tmp_path, monkeypatch):
    run_here(write_study(tmp_path, {"old": BY_TIME}, as_csv(ROWS), draws=100))
    example = write_study(tmp_path / "example", draws=100, on_alert="stop", sections=["provenance"])
    monkeypatch.setitem(EXAMPLES, "plan", example)
    said = here("demo", "--example", "plan", "--html-only", "--out", tmp_path / "out")
    assert kinds(said) == ["analysis gone"] and (tmp_path / "out" / "report-en.html").exists()


def test_an_older_export_is_known_by_its_dates_or_by_the_history(tmp_path):
    for rows in (LATER, ROWS):
        said = deliver(tmp_path / "dates", rows, DATED)
    assert "data older than last time: os (up to 2023-05-16, and last time up to 2023-08-24)" in said.alerts
    for rows in (ROWS, LATER, ROWS):
        said = deliver(tmp_path / "times", rows, TIMED)
    assert "data older than last time: os (the same files as in history/0001/)" in said.alerts


RECODED = changed(LATER, event=lambda row: 1 - row["event"])
IN_WEEKS = changed(LATER, time=lambda row: round(row["time"] / 7, 1))
EDITS = {
    "cutoff": (DATED, {"cutoff": "2022-06-01"}, LATER),
    "show_in": (TIMED, {"show_in": "months"}, LATER),
    "where": (TIMED, {"where": {"site": "north"}}, LATER),
    "group": (TIMED, {"group": "site", "reference": None}, LATER),
    "id": (BY_TIME, {"id": "id"}, LATER),
    "unit": (TIMED, {"unit": "weeks"}, IN_WEEKS),
    "censor": (TIMED, {"event": None, "censor": {"column": "event", "values": [1]}}, RECODED),
}


@pytest.mark.parametrize("key", EDITS)
def test_an_edit_explains_its_own_effect_and_no_more(tmp_path, key):
    keys, edit, later = EDITS[key]
    deliver(tmp_path / "first", ROWS, keys)
    lost = [row for row in later if row["entered"] > 30 or row["id"] > "S060"][:45]
    for name, rows, expected in (("same", ROWS, []), ("later", later, []), ("cut", lost, ["subjects removed"])):
        said = deliver(shutil.copytree(tmp_path / "first", tmp_path / name), rows, keys | edit)
        assert [kind for kind in kinds(said) if kind != "threshold crossed"] == expected, name
        assert f"os.{key}" in said.out.partition("The settings changed:")[2]


def test_a_new_file_name_or_a_later_cutoff_explains_nothing(tmp_path):
    deliver(tmp_path, ROWS, DATED | {"cutoff": "2023-01-01"})
    (tmp_path / "june.csv").write_text(as_csv(ROWS[:50]))
    said = deliver(tmp_path, ROWS, DATED | {"cutoff": "2023-05-01", "data": "june.csv"})
    assert said.alerts == ["subjects removed: os (10 of 60)"]


def test_under_blinding_a_new_selection_is_explained_although_its_values_are_withheld(tmp_path):
    deliver(tmp_path, ROWS, TIMED | {"where": {"site": "north"}}, blinded=True)
    said = deliver(tmp_path, LATER, TIMED | {"where": {"site": "south"}}, blinded=True)
    assert said.alerts == [] and "os.where" in said.out
    assert kinds(deliver(tmp_path, LATER[:40], TIMED | {"where": {"site": "south"}}, blinded=True)) == [
        "subjects removed"
    ]


def test_a_pruned_history_still_gives_the_alerts_that_the_counts_show(tmp_path):
    deliver(tmp_path, ROWS, TIMED)
    shutil.rmtree(tmp_path / "out" / "history")
    assert deliver(tmp_path, ROWS[:20], TIMED).alerts == ["subjects removed: os (40 of 60)"]
    shutil.rmtree(tmp_path / "out" / "history")
    assert deliver(tmp_path, ROWS, TIMED).alerts == []


def test_the_next_run_tells_the_alerts_of_one_that_died_after_publishing(tmp_path, monkeypatch):
    deliver(tmp_path, ROWS, TIMED)
    with monkeypatch.context() as patch:
        patch.setattr(Workspace, "tell_alerts", lambda self, tell: None)
        assert deliver(tmp_path, ROWS[:20], TIMED).alerts == []
    assert kinds(deliver(tmp_path, ROWS[:20], TIMED)) == ["subjects removed"]
    assert outbox.waiting(tmp_path / "out") == []


def crossings(out):
    rows = read_rows(out / "changes.csv")
    return [(row["analysis"], row["group"], row["term"]) for row in rows if row["change"] == "threshold_crossed"]


@pytest.mark.parametrize(
    ("ratio", "keys", "direction", "words"),
    [
        (0.2, {}, "benefit", "significant for benefit, favouring Drug"),
        (5, {}, "harm", "significant for harm from Drug, favouring Control"),
        (5, {"benefit": "more_events"}, "benefit", "significant for benefit, favouring Drug"),
        (0.2, {"margin": 1.3}, "non_inferiority", "non-inferiority of Drug is shown"),
    ],
)
def test_a_crossing_is_told_once_with_its_direction_and_never_holds_a_report(tmp_path, ratio, keys, direction, words):
    everyone, keys, out = subjects(80, ratio=ratio), TIMED | keys, tmp_path / "out"
    assert deliver(tmp_path, export(everyone[:2], 201), keys, on_alert="stop").alerts == []
    [line] = deliver(tmp_path, export(everyone), keys, on_alert="stop").alerts
    assert line.startswith(f"threshold crossed: os ({words}, p")
    assert crossings(out) == [("os", "Drug", direction)]
    assert deliver(tmp_path, export(everyone, 600), keys, on_alert="stop").alerts == [] == crossings(out)


def test_a_first_run_tells_a_crossing_only_at_an_interim_look(tmp_path):
    rows = export(subjects(80, ratio=0.2))
    assert deliver(tmp_path / "final", rows, TIMED).alerts == []
    assert deliver(tmp_path / "early", rows, TIMED | {"monitoring": {"planned_events": 400}}).alerts == []
    assert kinds(deliver(tmp_path, rows, TIMED | {"monitoring": {"planned_events": 40}})) == ["threshold crossed"]
    assert crossings(tmp_path / "out") == [("os", "Drug", "benefit")]


def test_losing_significance_is_no_crossing(tmp_path):
    rows = export(subjects(80, ratio=0.3))
    deliver(tmp_path, rows, TIMED)
    assert deliver(tmp_path, rows, TIMED | {"alpha": 0.000001}).alerts == [] == crossings(tmp_path / "out")
    assert "no longer significant" in (tmp_path / "out" / "changes-en.html").read_text()


def test_alerts_follow_the_strategy_and_not_the_nominal_p(tmp_path):
    def look(gate):
        testing = {"hypotheses": {"response": {"weight": 1, "passes": {"os": 1}, **gate}, "os": {}}}
        analyses = {"os": TIMED | {"sensitivity": {"north": {"where": {"site": "north"}}}}, "other": TIMED}
        said = run_here(write_study(tmp_path, analyses, as_csv(export(subjects(80, ratio=0.2))), testing=testing))
        return crossings(tmp_path / "out") if said.alerts else []

    def verdicts(change):
        rows = read_rows(tmp_path / "out" / "changes.csv")
        return next((row["before"], row["after"]) for row in rows if (row["analysis"], row["change"]) == ("os", change))

    assert look({"p": 0.5}) == look({"p": 0.4}) == []
    assert look({"p": 0.01}) == [("os", "Drug", "benefit"), ("response", "", "benefit")]
    assert verdicts("threshold_crossed") == ("not tested", "significant")
    assert verdicts("decision") == ("not_tested", "benefit")
    assert look({"rejected": True, "label": "Response"}) == [] == look({"p": 0.5})
    assert verdicts("no_longer_significant") == ("significant", "not tested")
    page = (tmp_path / "out" / "changes-en.html").read_text()
    assert "Not tested" in page and "was significant, and now has no result" in page


def test_without_id_competing_events_that_become_events_are_held(tmp_path):
    keys = BY_TIME | {"event": {"column": "event", "values": [1]}, "competing": [2]}
    rows = changed(ROWS, lambda row: row["event"] and row["site"] == "south", event=lambda row: 2)
    deliver(tmp_path, rows, keys, on_alert="stop")
    recoded = sum(row["event"] == 2 for row in rows[10:])
    said = deliver(tmp_path, rows[:10] + ROWS[10:], keys, on_alert="stop", status=3)
    assert f"events withdrawn: os (at least {recoded} of {EVENTS})" in said.alerts


def test_a_rejection_that_new_data_undo_is_held(tmp_path):
    early = subjects(40, ratio=0.1)
    deliver(tmp_path, export(early), TIMED, on_alert="stop")
    rows = export(early + subjects(40, seed=2, ratio=5, first=41))
    assert deliver(tmp_path, rows, TIMED, on_alert="stop", status=3).alerts == ["no longer significant: os"]
    assert deliver(tmp_path, rows, TIMED | {"alpha": 0.001}, on_alert="stop").alerts == []


def test_a_file_that_stays_as_it_was_while_another_moves_on_is_held(tmp_path):
    (tmp_path / "stale.csv").write_text(as_csv(ROWS))
    analyses = {"os": DATED, "pfs": TIMED | {"data": "stale.csv"}}
    for day, expected in ((500, []), (530, []), (900, ["files of different ages"])):
        said = run_here(write_study(tmp_path, analyses, as_csv(export(EVERYONE, day)), draws=100))
        assert kinds(said) == expected
