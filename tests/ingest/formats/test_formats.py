import json
from datetime import date
from math import inf

import numpy as np
import polars as pl
import pyreadstat
import pytest
import xlwt

from survlib.errors import InputError
from tests.ingest.formats.reading import xlsx

FRAME = pl.DataFrame(
    {
        "id": [3.0, 1.0, 2.0],
        "arm": ["témoin", "actif", "actif"],
        "time": [1 / 3, 1250.0, 1.251],
        "event": [1.0, 0.0, 1.0],
        "start": [date(2011, 2, 1)] * 3,
        "stop": [date(2011, 3, 1), date(2011, 2, 3), date(2012, 2, 1)],
        "x": [0.5, None, -2.0],
    }
)
GRID = [FRAME.columns, *map(list, FRAME.rows())]
ABOUT = {"records": 3, "columns": [{"name": name} for name in FRAME.columns]}


def write_xls(path):
    book = xlwt.Workbook()
    sheet, dated = book.add_sheet("data"), xlwt.easyxf(num_format_str="D/M/YYYY")
    for row, cells in enumerate(GRID):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell, *[dated] * isinstance(cell, date))
    book.save(path)


WRITERS = {
    "CSV": FRAME.write_csv,
    "Parquet": FRAME.write_parquet,
    "XLSX": lambda path: path.write_bytes(xlsx(data=GRID)),
    "XLS": write_xls,
    "SAS XPORT 5": lambda path: pyreadstat.write_xport(FRAME, path, file_format_version=5),
    "SAS XPORT 8": lambda path: pyreadstat.write_xport(FRAME, path, file_format_version=8),
    "SPSS": lambda path: pyreadstat.write_sav(FRAME, path),
    "Stata": lambda path: pyreadstat.write_dta(FRAME, path),
    "Dataset-JSON": lambda path: path.write_text(json.dumps(ABOUT | {"rows": GRID[1:]}, default=str, indent=1)),
    "Dataset-NDJSON": lambda path: path.write_text("\n".join(json.dumps(x, default=str) for x in [ABOUT, *GRID[1:]])),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_one_trial_in_every_format(trial, kind):
    WRITERS[kind](trial.folder / "data.csv")  # the bytes tell the format, not the name
    subjects, account = trial.read(id="id", group="arm", covariates="x")
    assert account.data.format == kind.rstrip(" 58")
    assert trial.rows(group="arm") == [("actif", 1.251, 1.251), ("actif", 1250, inf), ("témoin", 1 / 3, 1 / 3)]
    assert list(subjects.ids) == ["2", "1", "3"]
    np.testing.assert_array_equal(subjects.covariates["x"], [-2, np.nan, 0.5])
    assert trial.times(time={"from": "start", "to": "stop"}) == [2, 28, 365]


@pytest.mark.parametrize("kind", [kind for kind in WRITERS if kind != "CSV"])
def test_a_cut_file_is_refused_or_still_whole(trial, kind):
    WRITERS[kind](path := trial.folder / "data.csv")
    content, whole = path.read_bytes(), trial.rows(group="arm")
    for length in {*np.linspace(1, len(content) - 1, 25).astype(int), len(content) - 80}:
        try:
            assert trial.rows(content[:length], group="arm") == whole
        except InputError as error:
            assert "data.csv" in str(error)


def test_a_transport_file_with_two_data_sets(trial):
    WRITERS["SAS XPORT 5"](path := trial.folder / "data.csv")
    assert "more than one data set" in trial.refusal(path.read_bytes() + path.read_bytes()[240:])


def test_a_transport_file_in_a_code_page(trial):
    WRITERS["SAS XPORT 5"](path := trial.folder / "data.csv")
    content = path.read_bytes().replace("témoin".encode(), "léčba  ".encode("cp1250"))
    assert "`encoding: windows-1250`" in trial.refusal(content, group="arm")
    assert trial.read(group="arm", reference="léčba")[0].arm.levels == ("léčba", "actif")
    assert trial.read(group="arm", encoding="windows-1250")[0].arm.levels == ("actif", "léčba")


@pytest.mark.parametrize("write", [pyreadstat.write_sav, pyreadstat.write_dta])
def test_value_labels_and_their_codes(trial, write):
    frame = pl.DataFrame({"time": [1, 2], "event": [2, 1], "arm": [1, 2], "flag": [0, 1]})
    labels = {"event": {1: "Alive", 2: "Dead"}, "arm": {1: "Drug", 2: "Placebo"}, "flag": {0: "Dead", 1: "Alive"}}
    write(frame, trial.folder / "data.csv", variable_value_labels=labels)
    for reference in ("Placebo", 2):
        assert trial.rows(group="arm", reference=reference) == [("Placebo", 2, inf), ("Drug", 1, 1)]
        assert trial.times(where={"arm": reference}) == [2]
    assert trial.rows(event={"column": "event", "values": 2}) == [("", 1, 1), ("", 2, inf)]
    assert trial.read(covariates="arm")[0].covariates["arm"].levels == ("Drug", "Placebo")
    assert "reverse" in trial.refusal(event="flag")


def test_stored_types(trial):
    columns = {"time": pl.Series([1.45, 2], dtype=pl.Float32), "event": [True, False], "region": ["NA", "EU"]}
    pl.DataFrame(columns | {"nested": [[1], [2]]}).write_parquet(trial.folder / "data.csv")
    assert trial.rows(group="region") == [("EU", 2, inf), ("NA", 1.45, 1.45)]


@pytest.mark.parametrize(
    ("document", "part"),
    [
        (ABOUT | {"rows": GRID[1:3]}, "`records` is 3 but it has 2 rows"),
        (ABOUT | {"rows": [GRID[1], GRID[2][:-1], GRID[3]]}, "row 2: is not a list of 7 values"),
        ([{"time": 1}], "not CDISC Dataset-JSON 1.1"),
    ],
)
def test_bad_json(trial, document, part):
    assert part in trial.refusal(json.dumps(document, default=str))


def test_the_three_copies_of_a_real_adtte_agree(trial, outside):
    keys = {"id": "USUBJID", "censor": "CNSR", "group": "TRTP", "strata": "SITEID", "covariates": ["AGE", "RACE"]}
    results = set()
    for suffix in ("xpt", "json", "ndjson"):
        for time in ("AVAL", {"from": "STARTDT", "to": "ADT", "count_first_day": True}):
            subjects, _ = trial.read(data=str(outside / "adtte" / f"adtte.{suffix}"), time=time, **keys)
            results.add(repr(subjects))
    assert len(results) == 1
    assert np.bincount(subjects.arm.codes).tolist() == [86, 84, 84]  # the CDISC pilot study's arms


@pytest.mark.parametrize("name", ["adtte/adtte.xpt", "whas500/whas500.sas7bdat"])
def test_real_sas_files_cut_short(trial, outside, name):
    assert "cut short" in trial.refusal((outside / name).read_bytes()[:32_000])
