import polars as pl
import pytest
from pytest import approx

from tests.documents.building import Built, case
from tests.endpoints.recurrent.heart import SUBJECTS, built, edited, numbers, refusal, study, with_dates
from tests.support import read_rows, run_here, write_study

FIVE = """id,arm,death,died,stroke,struck
1,A,9,1,4,1
2,A,5,1,5,1
3,A,8,1,6,0
4,B,7,0,7,1
5,B,9,0,9,0
"""
DATED = {
    "cv_death": {"time": {"from": "start", "to": "end"}},
    "admission": {"time": {"from": "start", "to": "first"}},
}


def test_five_subjects_by_hand(tmp_path):
    """Subject 2 has both events at once, and subject 3 dies after being censored for stroke."""
    analyses = {
        "death": {"id": "id", "group": "arm", "time": "death", "event": "died"},
        "stroke": {"id": "id", "group": "arm", "time": "stroke", "event": "struck"},
        "either": {"first_of": ["death", "stroke"]},
    }
    trial = Built(write_study(tmp_path, analyses, FIVE, draws=100))
    results = trial.results["either"]
    assert [results.rows("reasons", "", f"event={name}").number("n") for name in ("death", "stroke")] == [1, 2]
    assert results.series("subjects", "A")["left"].tolist() == [5, 6, 4]
    assert "1 subject has an event only after being censored" in trial.summary()


def test_the_components_are_shown_as_in_their_own_analyses():
    trial = case("outcomes-heart")
    for name in ("cv_death", "admission"):
        shown, own = trial.results["composite"].rows("components", "Experimental", name), trial.results[name]
        assert shown.number("events") == own.rows("subjects", "Experimental").number("events")
        assert shown.number("upper") == own.model("Experimental").number("upper")
    assert [row[0] for row in trial.table("composite-components").as_text()[1:]] == [
        "Composite",
        "cv_death",
        "admission",
    ]


def test_components_in_other_units_and_orders_are_brought_together(tmp_path):
    SUBJECTS.reverse().with_columns(weeks=pl.col("admission_days") / 7).write_csv(tmp_path / "other.csv")
    changes = {"admission": {"data": "other.csv", "time": "weeks", "unit": "weeks"}, "composite": {}}
    found, expected = built(tmp_path, changes).results["composite"], case("outcomes-heart").results["composite"]
    for method in ("reasons", "cox_stratified"):
        assert numbers(found, method) == approx(numbers(expected, method))


@pytest.mark.parametrize(
    "keys",
    [
        {"cutoff": "2023-03-01", "forecast": {"ongoing": {"column": "status", "values": ["Alive"]}, "events": [200]}},
        {"censor_at": {"column": "start", "plus_days": 300}},
        {"where": {"prior": 1}},
    ],
    ids=["cutoff and forecast", "censor_at", "where"],
)
def test_its_keys_act_as_on_a_column_of_first_events(tmp_path, keys):
    dated = with_dates()
    dated["subjects"] = dated["subjects"].with_columns(
        either=(pl.col("admitted") == 1) | (pl.col("status") == "CV death")
    )
    keys = keys | {"covariates": [], "primary": "cox_wald", "sensitivity": {}}
    direct = {"time": {"from": "start", "to": "first"}, "event": "either"}
    trial = built(tmp_path, DATED | {"composite": keys, "direct": direct | keys}, **dated, defaults={"unit": None})
    for method in ("cox_stratified", "kaplan_meier", "event_rate", *keys.keys() & {"forecast"}):
        found, expected = (numbers(trial.results[name], method) for name in ("composite", "direct"))
        simulated = [key for key in found if method == "forecast" and key[-1] in ("lower", "upper", "reached")]
        assert found and found.keys() == expected.keys()
        assert all(found[key] == approx(expected[key]) for key in found if key not in simulated)
    assert trial.parts["composite"].account.censored_at_cutoff == trial.parts["direct"].account.censored_at_cutoff


@pytest.mark.parametrize("name", ["composite", "wins"])
def test_components_must_have_the_same_subjects_in_the_same_arms(tmp_path, name):
    changes = {"cv_death": {"data": "other.csv"}, name: {}}
    SUBJECTS.filter(pl.col("id") != "H0007").write_csv(tmp_path / "other.csv")
    assert "whom 'cv_death' lacks: subjects.csv, line 8 ('H0007')" in refusal(tmp_path, changes)
    edited(SUBJECTS, "H0001", arm="Experimental").write_csv(tmp_path / "other.csv")
    assert "other.csv, line 2 ('H0001'). Give all the components the same arms" in refusal(tmp_path, changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"composite": {"first_of": ["cv_death", "composite"]}}, "names itself"),
        ({"composite": {"first_of": ["cv_death", "admision"]}}, "did you mean `admission`"),
        ({"composite": {"first_of": ["cv_death"]}}, "composite.first_of"),
        ({"composite": {"first_of": ["cv_death", "total"]}, "total": {}}, "names 'total', which is no time"),
        ({"composite": {"time": "days"}}, "composite.time: belongs to the analyses under `first_of`"),
        ({"composite": {}, "admission": {"entry": "prior"}}, "names 'admission', which has `entry`"),
        ({"composite": {}, "admission": {"benefit": "more_events"}}, "all good or all bad"),
        ({"composite": {}, "admission": {"id": None}}, "matches its components on `id`"),
        ({"composite": {"switching": {"column": "days", "recensor": False}}}, "switching: applies to a component"),
    ],
)
def test_a_wrong_key_is_named(tmp_path, changes, words):
    assert words in refusal(tmp_path, changes)


def test_an_update_follows_a_components_file_and_an_edit_of_its_keys(tmp_path):
    changes = {"composite": {"sensitivity": {}}, "wins": {}}
    run_here(study(tmp_path, changes))
    fewer = SUBJECTS.with_columns(admitted=pl.when(pl.col("prior") == 1).then(0).otherwise("admitted"))
    said = run_here(study(tmp_path, changes, fewer))
    assert "events withdrawn: admission (67 of 144)" in said.alerts
    changed = {row["change"] for row in read_rows(tmp_path / "out" / "changes.csv") if row["analysis"] == "composite"}
    assert "event_withdrawn" in changed
    selected = run_here(study(tmp_path, changes, fewer, defaults={"where": {"prior": 0}}))
    assert not any(line.startswith("subjects removed") for line in selected.alerts)
