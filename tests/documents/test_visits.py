import numpy as np
import pytest

from survlib.qualification.comparison import CASES
from survlib.tables.model import Table
from tests.documents.building import Built
from tests.ingest.visits.visiting import keys_of, write
from tests.support import write_study

BY_HAND = CASES / "plan-visit-rules"
RULES = {"data": str(BY_HAND / "adrs.csv"), "longest_gap": 140, "count_first_day": True}
PFS = keys_of("censor", RULES, data=str(BY_HAND / "adsl.csv"), group="TRT01P", cutoff="2021-01-01")


def built(folder, analysis, **keys):
    return Built(write_study(folder, {"pfs": analysis}, draws=100, bootstrap=0, imputations=20, **keys))


def test_the_rules_table_counts_each_situation(tmp_path):
    table = built(tmp_path, PFS | {"group": None}).table("censoring_rules")
    # As in the column `censor` of by-hand.csv.
    assert [(row[0], *row[2:]) for row in table.as_text()[1:]] == [
        ("New therapy before any event", "Censoring", "5 (25.0)"),
        ("Event more than 140 days after the last clear assessment", "Censoring", "3 (15.0)"),
        ("Event seen at an assessment (PD)", "Event", "6 (30.0)"),
        ("Death", "Event", "2 (10.0)"),
        ("No event, and a clear assessment after baseline", "Censoring", "2 (10.0)"),
        ("No event, and no clear assessment after baseline", "Censoring", "2 (10.0)"),
    ]
    assert "Records after 2021-01-01 are left out." in table.notes[1]


def test_each_variant_says_what_it_changes_and_no_more(tmp_path):
    variants = {
        "a": {"visits": {"new_therapy": {"rule": "event"}}},
        "b": {"visits": {"where": {"AVALC": ["SD", "PD"]}}},
        "c": {"where": {"TRT01P": "Control"}},
    }
    assert built(tmp_path, PFS | {"sensitivity": variants}).table("censoring_rules").notes[2:] == [
        "Sensitivity analysis “a”: A new therapy before any event is an event.",
        "Sensitivity analysis “b”: File of assessments: adrs.csv; AVALC = SD | PD.",
    ]


def test_the_plan_layout_accounts_for_each_file_in_a_line(tmp_path):
    lines = dict(built(tmp_path, PFS, layout="plan").table("source").as_text())
    assert lines["Rows"].startswith("Read: 21. ") and lines["Rows"].endswith("after the cut-off: 1. Analysed: 20.")
    read, *parts = (int(part.rpartition(" ")[2]) for part in lines["Rows of assessments"].rstrip(".").split(". "))
    assert read == sum(parts) == len((BY_HAND / "adrs.csv").read_text().splitlines()) - 1


def test_a_variant_lists_the_assessments_that_it_alone_leaves_out(tmp_path):
    (tmp_path / "central.csv").write_text((BY_HAND / "adrs.csv").read_text() + "nobody,2020-03-01,SD\n")
    variant = {"sensitivity": {"central": {"visits": {"data": "central.csv"}}}, "on_invalid": "exclude"}
    assert "not in the subject file" in built(tmp_path, PFS | variant).table("excluded").as_text()[-1][1]


def test_a_selection_of_assessments_names_no_subject(tmp_path):
    (tmp_path / "adrs.csv").write_text("USUBJID,SUBJID,ADT,AVALC\nR01,4711,2020-03-01,PD\nR02,4712,2020-03-01,SD\n")
    analysis = PFS | {"visits": PFS["visits"] | {"data": "adrs.csv", "where": {"SUBJID": "4711"}}}
    tables = [block for block in built(tmp_path, analysis).document().all_blocks() if isinstance(block, Table)]
    assert "SUBJID = (withheld)" in str(tables) and "4711" not in str(tables)


def trial_with_schedules(folder, every):
    """Arm b does much better, and symptoms bring the visit that shows a progression forward."""
    random, subjects, visits = np.random.default_rng(1), [], []
    for number in range(120):
        arm = number % 2
        progression = 8 + int(random.exponential((150, 400)[arm]))
        days = every[arm] * np.arange(1, 12) + random.integers(-5, 6, 11)
        subjects.append((f"S{number}", "ab"[arm], 0, None, None))
        visits += [(f"S{number}", day, "SD") for day in days[days < progression]] + [(f"S{number}", progression, "PD")]
    write(folder, subjects, visits)
    return built(folder, keys_of(), layout="plan")


def test_a_better_treatment_is_not_another_schedule(tmp_path):
    assert "timing of assessments" not in trial_with_schedules(tmp_path, (56, 56)).summary()


def test_schedules_that_differ_are_told_in_the_summary_and_under_the_figure(tmp_path):
    report = trial_with_schedules(tmp_path, (42, 63))
    waits = [report.results["pfs"].rows("visit_timing", arm, "visit=1").number("mean_days") for arm in "ab"]
    assert waits == pytest.approx([42, 63], abs=1.5)
    sentence = f"is {waits[1]:.1f} in b and {waits[0]:.1f} in a"
    assert sentence in report.summary()
    [figure] = [b for b in report.drawn().document().all_blocks() if getattr(b, "name", "").endswith("visit_timing")]
    assert sentence in " ".join(figure.notes)


@pytest.mark.parametrize("language", ["en", "fr", "cs"])
def test_each_further_rule_is_stated_with_its_figures(tmp_path, language):
    subjects = [("A", "a", 0, "2020-03", None), ("B", "a", 0, None, 20), ("C", "a", 0, None, None)]
    write(tmp_path, subjects, [("B", 0, "SD"), ("B", 40, "SD"), ("B", 90, "PD"), ("C", 0, "SD"), ("C", 50, "PD")])
    rules = {"baseline": "required", "death_within": 126, "schedule": {"every": 56, "move": "next"}}
    keys = keys_of(None, rules, group=None, censor_at={"column": "NACTDT", "plus_days": 30}, partial_dates="first")
    keys["sensitivity"] = {"plain": {"censor_at": None}, "intervals": {"visits": {"as": "interval"}}}
    study = built(tmp_path, keys)
    table = study.table("censoring_rules", language)
    assert all(figure in table.notes[1] for figure in ("126", "56", "NACTDT + 30"))
    assert [row[-1][0] for row in table.as_text()[1:]] == ["0", "1", "1", "1", "0", "0"]
    assert any("1 (DTHDT)" in text for _item, text in study.table("source", language).as_text())
    if language == "en":
        assert "no cut-off of their own" in table.notes[2] and "keep their own dates" in table.notes[3]


def test_the_account_states_the_dated_rules_of_a_sensitivity_analysis(tmp_path):
    (tmp_path / "os.csv").write_text("a,b,dosed,died\n2020-01-01,2020-03,2020-01-09,1\n2020-01-01,2020-02-05,,1\n")
    keys = {"data": "os.csv", "id": None, "group": None, "time": {"from": "a", "to": "b"}, "event": "died"}
    sensitivity = {"treated": {"censor_at": {"column": "dosed", "plus_days": 30}}, "late": {"partial_dates": "last"}}
    study = built(tmp_path, keys | {"partial_dates": "first", "sensitivity": sensitivity})
    lines = dict(study.table("source").as_text())
    assert lines["Each subject’s own cut-off"] == "Sensitivity analysis “treated”: dosed + 30 days"
    assert lines["Partial dates"].endswith("“late”: A partial date takes the last day of its month or year.")
