"""Damaged exports of the plan example, each of which `on_alert: stop` must hold back; and a sound one."""

import datetime
import json
import random
import shutil

import pytest
import yaml

from survlib.qualification.comparison import CASES
from tests.support import read_rows, run_here

CASE = CASES / "plan-phase-iii"
PLAN = yaml.safe_load((CASE / "study.yaml").read_text(encoding="utf-8"))
TODAY = {name: read_rows(CASE / f"{name}.csv") for name in ("adsl", "adrs", "adtte")}
SUBJECTS = {row["USUBJID"]: row for row in TODAY["adsl"]}
_READING = ("data", "join", "where", "id", "group", "reference", "time", "censor", "unit", "strata", "visits", "cutoff")


def export_of(date):
    """The three files as they were on this date."""

    def up_to(cell):
        return cell if cell <= date else ""

    def censored(row):
        start = datetime.date.fromisoformat(SUBJECTS[row["USUBJID"]]["RANDDT"])
        days = (datetime.date.fromisoformat(date) - start).days + 1
        return row if float(row["AVAL"]) <= days else row | {"AVAL": days, "CNSR": 1}

    started = {subject for subject, row in SUBJECTS.items() if row["RANDDT"] <= date}
    rows = {name: [row for row in TODAY[name] if row["USUBJID"] in started] for name in TODAY}
    return {
        "adsl": [row | {"DTHDT": up_to(row["DTHDT"]), "NACTDT": up_to(row["NACTDT"])} for row in rows["adsl"]],
        "adrs": [row for row in rows["adrs"] if row["ADT"] <= date],
        "adtte": [censored(row) for row in rows["adtte"]],
    }


LAST_YEAR = export_of("2023-06-30")


def deliver(folder, name, files, as_of, status=0, **keys):
    """One endpoint of the plan, with its primary test alone."""
    folder.mkdir(exist_ok=True)
    for stem, rows in files.items():
        lines = (",".join(map(str, cells)) for cells in (rows[0], *(row.values() for row in rows)))
        (folder / f"{stem}.csv").write_text("\n".join(lines), encoding="utf-8")
    analysis = {key: value for key, value in PLAN["analyses"][name].items() if key in _READING} | keys
    study = {"study": "plan", "layout": "plan", "on_alert": "stop", "draws": 100, "data_as_of": as_of}
    (folder / "study.yaml").write_text(json.dumps(study | {"analyses": {name: analysis}}, default=str))
    return run_here(folder / "study.yaml", status=status)


@pytest.fixture(scope="module")
def last_year(tmp_path_factory):
    folders = {name: tmp_path_factory.mktemp(name) for name in ("pfs", "os")}
    for name, folder in folders.items():
        deliver(folder, name, LAST_YEAR, "2023-06-30")
    return lambda name, folder: shutil.copytree(folders[name], folder / "study")


def edited(name, column, value):
    return TODAY | {name: [row | {column: value(row)} for row in TODAY[name]]}


def number(row):
    return int(row["USUBJID"][-4:])


def in_hours(row):
    return float(row["AVAL"]) * (24 if SUBJECTS[row["USUBJID"]]["REGION"] == "Asia" else 1)


def blank_for_a_quarter(row):
    return row["ECOG"] if number(row) % 4 else ""


SHUFFLED = random.Random(1).sample([row["ECOG"] for row in TODAY["adsl"]], len(SUBJECTS))
HALF_THE_VISITS = [row for row in TODAY["adrs"] if number(row) % 2 or row["ADT"] <= "2023-06-30"]
DAMAGED = {
    "last year's visits": ("pfs", TODAY | {"adrs": LAST_YEAR["adrs"]}, "files of different ages"),
    "last year's subjects": ("pfs", TODAY | {"adsl": LAST_YEAR["adsl"]}, "files of different ages"),
    "visits for half": ("pfs", TODAY | {"adrs": HALF_THE_VISITS}, "follow-up not updated"),
    "blank strata": (
        "os",
        edited("adsl", "ECOG", blank_for_a_quarter),
        "values changed",
    ),
    "shuffled strata": ("os", edited("adsl", "ECOG", lambda row: SHUFFLED[number(row) - 1]), "values changed"),
    "nobody censored": ("os", edited("adtte", "CNSR", lambda row: 0), "too many new events"),
    "a region in hours": ("os", edited("adtte", "AVAL", in_hours), "events moved later"),
}


@pytest.mark.parametrize(("damage", "as_of"), [*((each, "2024-06-30") for each in DAMAGED), ("nobody censored", None)])
def test_a_damaged_export_is_held(tmp_path, last_year, damage, as_of):
    name, files, alert = DAMAGED[damage]
    said = deliver(last_year(name, tmp_path), name, files, as_of, status=3)
    assert alert in [line.partition(":")[0] for line in said.alerts]


@pytest.mark.parametrize("name", ["pfs", "os"])
def test_a_sound_export_is_published(tmp_path, last_year, name):
    said = deliver(last_year(name, tmp_path), name, TODAY, "2024-06-30")
    assert [line for line in said.alerts if not line.startswith("threshold crossed")] == []


def test_the_changes_list_each_subject_whose_stratum_changed(tmp_path, last_year):
    folder = last_year("os", tmp_path)
    deliver(folder, "os", DAMAGED["blank strata"][1], "2024-06-30", status=3)
    revised = [row for row in read_rows(folder / "out" / "held" / "changes.csv") if row["change"] == "value_revised"]
    expected = [(row["USUBJID"], row["ECOG"], "") for row in LAST_YEAR["adsl"] if number(row) % 4 == 0]
    assert [(row["id"], row["before"], row["after"]) for row in revised] == expected


def warnings(folder, files):
    return [line for line in deliver(folder, "pfs", files, "2024-06-30").out.splitlines() if line.startswith("Warning")]


def test_a_first_run_warns_of_files_whose_last_dates_disagree(tmp_path):
    assert warnings(tmp_path / "sound", TODAY) == []
    last_visit = max(row["ADT"] for row in LAST_YEAR["adrs"])
    [warning] = warnings(tmp_path, DAMAGED["last year's visits"][1])
    assert f"pfs: the dates of adrs.csv end on {last_visit}, and those of adsl.csv on 2024-06" in warning


def test_a_first_run_warns_of_visits_years_before_the_origin(tmp_path):
    visits = [*TODAY["adrs"], {"USUBJID": "SIM-0001", "ADT": "2018-10-28", "AVALC": "SD"}]
    [warning] = warnings(tmp_path, TODAY | {"adrs": visits})
    assert "before the origin, for 1 of 400 subjects; the earliest is 2018-10-28" in warning


def test_the_end_of_recruitment_is_no_sign_of_an_old_file(tmp_path):
    subjects = [row | {"DTHDT": "", "NACTDT": ""} for row in TODAY["adsl"]]
    assert warnings(tmp_path, TODAY | {"adsl": subjects}) == []
