"""Small trials with visits, written from days since each subject's origin."""

import datetime

from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.reading.table import read_event_times

START = datetime.date(2020, 1, 1)
RESULT = {"column": "AVALC", "event": ["PD"], "clear": ["CR", "PR", "SD"], "ignore": ["NE"]}
RULES = {"data": "adrs.csv", "date": "ADT", "result": RESULT, "origin": "RANDDT", "death": "DTHDT"}


def date(day):
    """Text stands as it is."""
    return "" if day is None else day if isinstance(day, str) else str(START + datetime.timedelta(int(day)))


def write(folder, subjects, visits):
    """Subjects are (id, arm, origin, death, therapy), and visits (id, day, result), in days from START."""
    lines = [f"{name},{arm},{','.join(map(date, days))}\n" for name, arm, *days in subjects]
    (folder / "adsl.csv").write_text("USUBJID,ARM,RANDDT,DTHDT,NACTDT\n" + "".join(lines))
    lines = [f"{name},{date(day)},{result}\n" for name, day, result in visits]
    (folder / "adrs.csv").write_text("USUBJID,ADT,AVALC\n" + "".join(lines))


def keys_of(therapy=None, rules=None, **keys):
    visits = RULES | ({"new_therapy": {"column": "NACTDT", "rule": therapy}} if therapy else {}) | (rules or {})
    return {"data": "adsl.csv", "id": "USUBJID", "group": "ARM", "visits": visits} | keys


def read(folder, therapy=None, rules=None, **keys):
    return read_event_times(TimeToEvent.model_validate(keys_of(therapy, rules, **keys)), folder, "pfs")


def outcomes(folder, therapy=None, rules=None, **keys):
    """(left, right, reason) by subject."""
    subjects, _ = read(folder, therapy, rules, **keys)
    reasons = [subjects.reasons.levels[code] for code in subjects.reasons.codes]
    rows = zip(subjects.left.tolist(), subjects.right.tolist(), reasons, strict=True)
    return dict(zip(subjects.ids, rows, strict=True))
