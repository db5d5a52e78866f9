"""Levels are shown in the order of their ADaM code, and computed in their own."""

from tests.documents.building import Built
from tests.support import write_study

CODES = {"Under 65": 1, "65 to 74": 2, "75 or over": 3}
ROWS = [f"{time},1,{level},{code}\n" for time, (level, code) in enumerate(list(CODES.items()) * 3, 1)]
CONTENT = "time,event,AGEGR1,AGEGR1N\n" + "".join(ROWS)


def test_the_code_orders_the_levels_and_leaves_the_reference_alone(trial):
    subjects, account = trial.read(CONTENT, covariates="AGEGR1")
    assert account.level_orders == {"AGEGR1": ["Under 65", "65 to 74", "75 or over"]}
    assert subjects.covariates["AGEGR1"].levels[0] == "65 to 74"


def test_a_column_that_is_no_code_orders_nothing(trial):
    assert trial.read(CONTENT + "10,1,Under 65,3\n", covariates="AGEGR1")[1].level_orders == {}


def test_a_table_follows_the_code_unless_labels_order_it(trial):
    def shown(**keys):
        data = str(trial.write(CONTENT, "adsl.csv"))
        analyses = {"os": {"data": data, "time": "time", "event": "event"}}
        tables = {"baseline": {"data": data, "columns": ["AGEGR1"]}}
        built = Built(write_study(trial.folder, analyses, characteristics=tables, draws=100, bootstrap=0, **keys))
        return [row[0] for row in built.table("characteristics").as_text()[2:]]

    assert shown() == ["Under 65", "65 to 74", "75 or over"]
    assert shown(labels={"AGEGR1": {"levels": {"75 or over": "Old"}}}) == ["Old", "Under 65", "65 to 74"]
