import zipfile
from datetime import date, datetime, time, timedelta
from math import inf

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.ingest.formats.reading import rewritten, xls, xlsx

DATED = {"time": {"from": "start", "to": "stop"}}
NAMES = ["time", "event"]


@pytest.fixture(params=["xlsx", "xls"])
def book(request):
    return xls if request.param == "xls" else lambda rows, merged=(): xlsx(merged, data=rows)


def test_a_sheet_with_titles_and_numbers_typed_as_text(trial):
    rows = [[], [None, "Trial"], [None, "time", "event"], [None, 1.251, True], [], [None, "2,5", False]]
    assert trial.rows(xlsx(data=rows)) == [("", 1.251, 1.251), ("", 2.5, inf)]
    assert "row 7 ('n.d.')" in trial.refusal(xlsx(data=[*rows, [None, "n.d.", True]]))
    assert "decimal_mark" in trial.refusal(xlsx(data=[["time", "event"], [1.5, 1], ["1.251", 1]]))


@pytest.mark.parametrize("cell", ["#DIV/0!", date(2011, 5, 1)])
def test_a_failed_formula_or_a_date_is_not_an_open_right_end(trial, cell):
    content = xlsx(data=[["left", "right"], [1, 2], [3, cell]])
    assert "not a number or a date: row 3" in trial.refusal(content, left="left", right="right")


def test_the_choice_of_sheet(trial):
    one, two = [["time", "event"], [1, 1]], [["time", "event"], [2, 1]]
    assert trial.read(xlsx(notes=[["About", "this"]], blank=[], os=one))[1].data.sheet == "os"
    assert "'os', 'pfs'. Name one in `sheet`" in trial.refusal(xlsx(os=one, pfs=two))
    assert trial.times(sheet="PFS") == [2]
    assert "did you mean 'pfs'" in trial.refusal(sheet="pf")


def test_a_stray_cell_in_the_far_corner_is_refused_unread(trial):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["CV1000000"] = "time", 1
    book.save(trial.folder / "data.csv")
    assert "100,000,000 cells" in trial.refusal()


def test_another_archive_is_not_a_workbook(trial):
    with zipfile.ZipFile(trial.folder / "data.csv", "w") as archive:
        archive.writestr("data.csv", "time,event\n1,1\n")
    assert "Unpack it" in trial.refusal()


def test_an_arm_merged_over_its_subjects_is_each_ones(trial, book):
    rows = [[], [None, "arm", *NAMES], [None, "A", 1, 1], [None, None, 2, 1], [], [None, 7, 3, 1], [None, None, 4, 1]]
    found = trial.rows(book(rows, ["B3:B5", "B6:B7"]), group="arm", on_invalid="exclude")
    assert found == [("7", 3, 3), ("7", 4, 4), ("A", 1, 1), ("A", 2, 2)]


def test_names_on_two_rows_under_a_merged_title(trial, book):
    rows = [["Trial"], ["id", "arm", "Survival"], [None, None, *NAMES], ["x", "A", 5, 1]]
    assert trial.rows(book(rows, ["A1:D1", "A2:A3", "B2:B3", "C2:D2"]), id="id", group="arm") == [("A", 5, 5)]


def test_a_subject_merged_over_two_rows_is_not_two_subjects(trial, book):
    rows = [[*NAMES, "adverse event"], [5, 1, "rash"], [None, None, "fever"], [7, 0, "none"]]
    assert "A2:A3 are merged" in trial.refusal(book(rows, ["A2:A3", "B2:B3"]), on_invalid="exclude")


def test_a_start_date_may_be_merged_but_not_both_dates(trial, book):
    rows = [["start", "stop", "event"], [date(2011, 1, 1), date(2011, 1, 3), 1], [None, date(2011, 1, 5), 0]]
    assert trial.times(book(rows, ["A2:A3"]), **DATED) == [2, 4]
    assert "B2:B3 are merged" in trial.refusal(book(rows, ["A2:A3", "B2:B3"]), **DATED)


def test_two_ends_merged_across_are_not_an_open_interval(trial, book):
    content = book([["id", "left", "right"], ["a", 1, 2], ["b", 3]], ["B3:C3"])
    assert "B3:C3 are merged across" in trial.refusal(content, left="left", right="right")


def test_uncalculated_formulas_stop_only_an_analysis_that_uses_them(trial, book):
    content = book([["left", "right", "event"], [1, "=A2+1", 1], [3, "=A3+1", 1]])
    message = trial.refusal(content, left="left", right="right", on_invalid="exclude")
    assert "column 'right': holds formulas that nothing has calculated, in B2, B3" in message
    assert trial.times(time="left") == [1, 3]


def test_a_stored_zero_is_a_result_only_if_the_workbook_was_calculated(trial):
    written = xlsx(data=[NAMES, [1, "=1-1"], [2, "=2-2"]])
    zeros = rewritten(written, "<v ?/>|<v></v>", "<v>0</v>")
    assert "formulas that nothing has calculated" in trial.refusal(zeros)
    calculated = rewritten(zeros, 'fullCalcOnLoad="1"', "")
    assert trial.rows(calculated, censor={"column": "event", "values": 1, "others": 0}) == [("", 1, 1), ("", 2, 2)]
    assert trial.rows(rewritten(written, "<v ?/>|<v></v>", "<v>1</v>")) == [("", 1, 1), ("", 2, 2)]


def test_a_formula_that_gave_empty_text_is_an_open_end(trial):
    written = rewritten(xlsx(data=[["left", "right"], [1, 2], [3, '=""']]), 'fullCalcOnLoad="1"', "")
    content = rewritten(written, r'<c r="B3"(.*?</f>)(<v ?/>|<v></v>)', r'<c r="B3" t="str"\1<v></v>')
    assert trial.rows(content, left="left", right="right") == [("", 1, 2), ("", 3, inf)]


def opened_month_first(day):
    return date(day.year, day.day, day.month) if day.day <= 12 else f"{day:%d/%m/%Y}"


def opened_day_first(day):
    return date(day.year, day.day, day.month) if day.day <= 12 else f"{day:%m/%d/%Y}"


STARTS = [date(2011, 1, 3) + timedelta(11 * step) for step in range(8)]


@pytest.mark.parametrize(("opened", "order"), [(opened_month_first, "day_first"), (opened_day_first, "month_first")])
def test_dates_that_a_spreadsheet_swapped(trial, book, opened, order):
    rows = [[opened(start), opened(start + timedelta(400)), 1] for start in STARTS]
    content = book([["start", "stop", "event"], *rows])
    for keys in ({}, {"date_order": order, "on_invalid": "exclude"}):
        assert "swapped day and month" in trial.refusal(content, **DATED, **keys)


def test_true_dates_among_typed_ones_are_read(trial, book):
    stops = [start + timedelta(400) for start in STARTS]
    stops[1] = f"{stops[1]:%d/%m/%Y}"
    rows = [[start, stop, 1] for start, stop in zip(STARTS, stops, strict=True)]
    assert trial.times(book([["start", "stop", "event"], *rows]), **DATED) == [400] * 8


def test_stored_durations(trial):
    rows = [NAMES, [timedelta(hours=6), 1], [timedelta(days=700), 1]]
    for content in (xlsx(data=rows), xls(rows, number_format="[h]:mm")):
        assert trial.times(content, unit="days") == [0.25, 700]
        assert trial.times(unit="weeks") == [0.25 / 7, 100]
    assert trial.times(xlsx(data=[NAMES, [time(6), 1], [time(18), 1]]), unit="days") == [0.25, 0.75]


def test_a_number_with_a_date_format_is_no_duration(trial):
    content = xls([NAMES, [timedelta(70), 1], [timedelta(90), 1]])
    assert "not a number" in trial.refusal(content, unit="months")


@pytest.mark.parametrize(("epoch", "iso_dates"), [(CALENDAR_MAC_1904, False), (None, True)])
def test_other_ways_to_store_a_date(trial, epoch, iso_dates):
    workbook = openpyxl.Workbook(iso_dates=iso_dates)
    workbook.epoch = epoch or workbook.epoch
    for row in (["start", "stop", "event"], [datetime(2011, 2, 1), "2011-02-17", 1]):
        workbook.active.append(row)
    workbook.save(trial.folder / "data.csv")
    assert trial.times(**DATED) == [16]


def test_dates_of_long_ago_stay_dates(trial):
    assert trial.times(xlsx(data=[["start", "stop", "event"], [date(1918, 9, 1), date(1918, 9, 20), 1]]), **DATED) == [
        19
    ]


def test_comments_and_a_row_of_units(trial, book):
    rows = [["#Follow-up", "Status"], NAMES, ["(months)", "(0/1)"], [1.251, 1]]
    subjects, account = trial.read(book(rows), unit="months")
    assert (subjects.left.tolist(), account.data.header_line, account.data.units_line) == ([1.251], 2, 3)
