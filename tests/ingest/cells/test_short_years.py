import pytest

DATED = {"time": {"from": "start", "to": "stop"}}


def rows(*pairs):
    return "start;stop;event\n" + "".join(f"{start};{stop};1\n" for start, stop in pairs)


@pytest.mark.parametrize(
    ("start", "stop"),
    [
        ("17/12/99", "03/01/00"),
        ("12/17/99", "1/3/00"),
        ("17.12.99", "3. 1. 00"),
        ("17DEC99", "03JAN00"),
        ("17-Dec-99", "3-Jan-2000"),
        ("17 déc. 99", "3 janv. 00"),
        ("17DEC99:08:30:00", "03JAN00:08:30:00"),
        ("12/17/99 8:30 PM", "1/3/00 8:30 PM"),
    ],
)
def test_the_key_settles_the_century(trial, start, stop):
    message = trial.refusal(rows((start, stop)), **DATED, on_invalid="exclude")
    assert all(part in message for part in ("data.csv", "line 2", start, "`years_from`"))
    assert trial.times(**DATED, years_from=1950) == [17]


def test_the_hundred_years_start_with_the_one_given(trial):
    assert trial.times(rows(("01JAN50", "01JAN49")), **DATED, years_from=1950) == [99 * 365 + 25]


def test_the_century_decides_whether_a_day_exists(trial):
    assert trial.times(rows(("28FEB00", "29FEB00")), **DATED, years_from=1950) == [1]
    assert "29FEB00" in trial.refusal(**DATED, years_from=1900)


def test_the_order_of_day_and_month_is_still_asked(trial):
    assert "date_order" in trial.refusal(rows(("01/02/99", "03/04/99")), **DATED, years_from=1950)


@pytest.mark.parametrize(
    "pairs",
    [
        [("19-02-03", "20-03-05"), ("19-05-28", "21-01-30")],
        [("99/02/03", "99/03/05")],
        [("19-02-03", "20-03-25"), ("19-05-09", "21-01-30")],
    ],
)
def test_a_year_that_may_come_first(trial, pairs):
    assert "the year may come first" in trial.refusal(rows(*pairs), **DATED, years_from=1950)
