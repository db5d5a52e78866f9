"""The types of Parquet, and the display formats of SAS, SPSS and Stata."""

import json
from datetime import date, datetime, timedelta
from decimal import Decimal

import polars as pl
import pyreadstat
import pytest

from tests.ingest.formats.reading import columns_of

DATED = {"time": {"from": "start", "to": "stop"}}
DAYS = (date(2011, 2, 17) - date(1960, 1, 1)).days
SECONDS = DAYS * 86_400
SPSS_SECONDS = (date(2011, 2, 17) - date(1582, 10, 14)).days * 86_400


def parquet(trial, **columns):
    pl.DataFrame({"time": [1, 2], "event": [1, 1]} | columns).write_parquet(trial.folder / "data.csv")


@pytest.mark.parametrize("encoding", ["utf-8", "windows-1250", "iso-8859-2"])
def test_text_that_parquet_stores_as_binary(trial, encoding):
    parquet(trial, arm=[arm.encode(encoding) for arm in ("nižší", "vyšší")], time=[b"1.5", b"2"])
    assert trial.rows(group="arm", reference="nižší") == [("nižší", 1.5, 1.5), ("vyšší", 2, 2)]


@pytest.mark.parametrize(
    ("values", "kind"),
    [([b"\x00\x01\x02", b"\x03\xff"], "Binary"), ([[1], [2]], "List"), ([{"a": 1}, {"a": 2}], "Struct")],
)
def test_an_unknown_type_is_never_its_printed_form(trial, values, kind):
    parquet(trial, arm=values)
    assert f"column 'arm': is of the type {kind}" in trial.refusal(group="arm")
    assert trial.times() == [1, 2]


@pytest.mark.parametrize("dtype", [pl.UInt8, pl.Int64, pl.Int128, pl.Float16, pl.Float32, pl.Decimal(9, 3)])
def test_each_type_of_number(trial, dtype):
    parquet(trial, time=pl.Series([3, 125]).cast(dtype), arm=pl.Series([1, 2]).cast(dtype))
    assert trial.rows(group="arm") == [("1", 3, 3), ("2", 125, 125)]


def test_a_decimal_is_not_taken_for_thousands(trial):
    parquet(trial, time=[Decimal("1.250"), Decimal("2.500")])
    assert trial.times() == [1.25, 2.5]


@pytest.mark.parametrize("tick", ["ms", "us", "ns"])
def test_a_duration_is_converted_to_the_studys_unit(trial, tick):
    parquet(trial, time=pl.Series([timedelta(hours=36), timedelta(days=1461)], dtype=pl.Duration(tick)))
    assert trial.times(unit="days") == [1.5, 1461]
    assert trial.times(unit="years") == [1.5 / 365.25, 4]


def stored(trial, write, number, display):
    write(pl.DataFrame({"x": [float(number), None]}), trial.folder / "data", variable_format={"x": display})
    return columns_of(trial.folder / "data")["x"]


SAS_DATES = "DATE9 YYMMDD10 DDMMYYP10 MMDDYYS10 E8601DA10 B8601DA IS8601DA WORDDATX WEEKDATE MONYY7 NLDATE FRADFDE9"
SAS_MOMENTS = "DATETIME20 DATETIME22.3 E8601DN10 B8601DT E8601DT19 E8601DZ IS8601DT DTDATE9 DATEAMPM NLDATM MDYAMPM"


@pytest.mark.parametrize(
    ("write", "number", "display"),
    [
        *((pyreadstat.write_xport, DAYS, f"{name}." if "." not in name else name) for name in SAS_DATES.split()),
        *((pyreadstat.write_xport, SECONDS, f"{name}." if "." not in name else name) for name in SAS_MOMENTS.split()),
        *((pyreadstat.write_dta, DAYS, name) for name in ("%td", "%tdCCYY-NN-DD", "%-tdDD/NN/YY", "%d", "%dD_m_Y")),
        *((pyreadstat.write_dta, SECONDS * 1000, name) for name in ("%tc", "%tcDDmonCCYY_HH:MM")),
        (pyreadstat.write_dta, (SECONDS + 24) * 1000, "%tC"),  # 24 leap seconds from 1972 to 2011
        *((pyreadstat.write_sav, SPSS_SECONDS, name) for name in ("DATE11", "EDATE10", "SDATE10", "DATETIME20")),
    ],
)
def test_each_format_of_a_date(trial, write, number, display):
    day, missing = stored(trial, write, number, display).values
    assert (datetime.fromisoformat(day), missing) == (datetime(2011, 2, 17), None)


@pytest.mark.parametrize(
    ("write", "number", "display"),
    [
        (pyreadstat.write_xport, 129_600, "TIME8."),
        (pyreadstat.write_xport, 129_600, "HHMM5."),
        (pyreadstat.write_sav, 129_600, "DTIME11"),
        (pyreadstat.write_dta, 129_600_000, "%tcHH:MM"),
    ],
)
def test_each_format_of_a_duration(trial, write, number, display):
    cells = stored(trial, write, number, display)
    assert (cells.values[0], cells.duration) == (1.5, True)


@pytest.mark.parametrize("display", ["%tm", "%tw", "%tq", "%9.0g"])
def test_a_number_that_names_no_day_is_no_date(trial, display):
    frame = pl.DataFrame({"start": [600.0], "stop": [612.0], "event": [1.0]})
    pyreadstat.write_dta(frame, trial.folder / "data.csv", variable_format={"start": display, "stop": display})
    assert "not a number or a date" in trial.refusal(**DATED)


@pytest.mark.parametrize("write", [pyreadstat.write_xport, pyreadstat.write_sav, pyreadstat.write_dta, None])
def test_variable_labels_reach_the_account(trial, write):
    if write:
        frame = pl.DataFrame({"time": [1.0], "event": [1.0], "age": [50.0]})
        write(frame, trial.folder / "data.csv", column_labels={"age": "Âge à l'inclusion"})
    else:
        columns = [{"name": "time"}, {"name": "event"}, {"name": "age", "label": "Âge à l'inclusion"}]
        trial.write(json.dumps({"records": 1, "columns": columns, "rows": [[1, 1, 50]]}))
    assert trial.read(covariates="age")[1].variable_labels == {"age": "Âge à l'inclusion"}
