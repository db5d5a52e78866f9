"""Partial dates, serial numbers, and dates far from all the others."""

from datetime import date, timedelta

import numpy as np
import polars as pl
import pyreadstat
import pytest

from survlib.errors import InputError
from survlib.ingest.cells.dates import read_dates
from survlib.ingest.cells.dates.calendar import day_number, iso_date
from survlib.ingest.formats.grid import Cells, Origin, Table
from survlib.keys.data_file import DataFile

DATED = {"time": {"from": "start", "to": "stop"}}
USUAL = [str(date(2021, 1, 1) + timedelta(30 * month)) for month in range(30)]  # to 2023-05-21


def read(*columns, **keys):
    """The dates of the last column."""
    cells = tuple(Cells(f"c{place}", pl.Series(texts)) for place, texts in enumerate(columns))
    table = Table("CSV", cells, np.arange(len(columns[0])) + 2, header_line=1, delimiter="comma")
    origin = Origin(DataFile(data="data.csv", **keys), "", table)
    return read_dates([origin.column(each) for each in cells])[-1]


def shown(dates):
    return [None if np.isnan(day) else iso_date(day) for day in dates.days]


def completed(text):
    return [shown(read([text], partial_dates=rule))[0] for rule in ("first", "middle", "last")]


@pytest.mark.parametrize(
    "text",
    [
        "2024-02",
        "2024/2",
        "2024-02-UN",
        "2024-02--",
        "2024-02-00",
        "UNFEB2024",
        "UK-Feb-2024",
        "FEB2024",
        "févr. 2024",
        "únor 2024",
        "02/2024",
        "2. 2024",
        "UN/02/2024",
        "02/??/2024",
    ],
)
def test_a_month_is_completed(text):
    assert completed(text) == ["2024-02-01", "2024-02-15", "2024-02-29"]


@pytest.mark.parametrize("text", ["2022", "2022.0", "UNUNK2022", "2022-UN-UN", "2022---15", "2022-00-00", "UN/UN/2022"])
def test_a_year_is_completed(text):
    assert completed(text) == ["2022-01-01", "2022-07-01", "2022-12-31"]


@pytest.mark.parametrize("text", ["2022-13", "2022-02-30", "9999", "1066", "UNUNKUNKN", "2022.1", "Nov-22"])
def test_other_text_is_not_completed(text):
    dates = read([text], partial_dates="first")
    assert dates.unreadable[0] and not dates.partial[0]


def test_the_order_of_the_whole_dates_tells_an_unknown_month_from_an_unknown_day():
    dates = read(["25/03/2022", "UN/11/2022", "11/UN/2022"], partial_dates="middle")
    assert shown(dates) == ["2022-03-25", "2022-11-15", "2022-07-01"]


def test_without_the_key_a_partial_date_is_known_for_one_and_is_not_read():
    dates = read(["2022-11", "2022-11-05"])
    assert dates.partial.tolist() == dates.unreadable.tolist() == [True, False]


def test_a_completed_date_moves_forward_within_its_period_and_a_whole_one_stays():
    dates = read(["2022-11", "2022-10", "2022-12", "2022", "2022-11-05"], partial_dates="first")
    moved = dates.not_before(np.full(5, day_number(date(2022, 11, 20))))
    assert shown(moved) == ["2022-11-20", "2022-10-31", "2022-12-01", "2022-11-20", "2022-11-05"]


def test_serial_numbers_count_from_their_programs_first_day():
    # Microsoft documents 39448 as 1 January 2008; SAS's 21915 is 1 January 2020.
    dates = read(["39448", "39,449", "39448,75", "2008-01-03"], serial_dates="excel")
    assert shown(dates) == ["2008-01-01", "2008-01-02", "2008-01-01", "2008-01-03"]
    assert dates.seconds.tolist() == [0, 0, 18 * 3600, 0]
    assert shown(read([21915.0, -1.0], serial_dates="sas")) == ["2020-01-01", "1959-12-31"]


@pytest.mark.parametrize("system", ["excel", "sas"])
@pytest.mark.parametrize("text", ["44.41", "4.44E+04", "2022", "1893456000"])
def test_a_number_that_may_be_something_else_is_no_serial(text, system):
    assert read([text], serial_dates=system).unreadable[0]


@pytest.mark.parametrize("far", ["2099-09-09", "1900-01-01", "2032-05-01", "2012-01-01"])
def test_a_far_date_stops_until_it_is_confirmed_or_called_missing(far):
    with pytest.raises(InputError, match=rf"2021-01-01 to 2023-05-21: line 32 \('{far}'\).*confirmed_dates: \[{far}\]"):
        read([*USUAL, far])
    assert shown(read([*USUAL, far], confirmed_dates=far))[-1] == far
    assert read([*USUAL, far], missing=far).missing[-1]


def test_a_placeholder_is_found_however_many_rows_hold_it():
    with pytest.raises(InputError, match="2099-09-09"):
        read(USUAL, USUAL[:5] + ["2099-09-09"] * 25)


def test_dates_that_belong_to_the_study_are_not_far():
    births = [str(date(1950 + year, 3, 1)) for year in range(30)]
    assert shown(read(births, USUAL)) == USUAL
    assert shown(read(["1990-01-01"] * 30, USUAL)) == USUAL
    assert shown(read([*USUAL, "2027-12-31"]))[-1] == "2027-12-31"


@pytest.mark.parametrize(("days", "quoted"), [(2_936_436, "9999-09-09"), (1.9e9, "after the year 9999")])
def test_a_stored_placeholder_is_quoted_as_it_is(trial, days, quoted):
    frame = pl.DataFrame({"start": [21915.0] * 2, "stop": [21925.0, days], "event": [1.0] * 2})
    formats = {"start": "DATE9.", "stop": "DATE9."}
    pyreadstat.write_xport(frame, str(trial.folder / "data.xpt"), variable_format=formats)
    assert f"row 2 ('{quoted}')" in trial.refusal(data="data.xpt", **DATED)
