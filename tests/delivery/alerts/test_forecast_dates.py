"""How far a forecast has moved between two updates."""

import datetime

from tests.delivery.trials import BY_DATES, START, deliver, export, subjects
from tests.support import read_rows

KEYS = BY_DATES | {
    "id": "id",
    "forecast": {"events": [100], "ongoing": {"column": "site", "values": ["north", "south"]}},
}


def expected_date(folder, day):
    as_of = START + datetime.timedelta(day)
    deliver(folder, export(subjects(120), day), KEYS, "--as-of", as_of)
    rows = read_rows(folder / "out" / "results.csv")
    [days] = [
        row["value"]
        for row in rows
        if (row["method"], row["term"], row["statistic"]) == ("forecast", "weibull", "days")
    ]
    return as_of + datetime.timedelta(round(float(days)))


def test_the_page_says_by_how_many_days(tmp_path):
    before, after = expected_date(tmp_path, 300), expected_date(tmp_path, 400)
    [row] = [row for row in read_rows(tmp_path / "out" / "changes.csv") if row["change"] == "forecast_date"]
    assert (row["term"], row["before"], row["after"]) == ("100", str(before), str(after))
    moved = f"{abs(after - before).days} days {'later' if after > before else 'earlier'}"
    assert moved in (tmp_path / "out" / "changes-en.html").read_text()
