import csv
from math import inf

import numpy as np
import pytest

from survlib.pipeline.work.packing import pack, unpack
from survlib.qualification.comparison import CASES
from survlib.spreadsheet import read_csv
from tests.ingest.visits.visiting import date, outcomes, read, write

# Simulated subjects, one for each situation, worked through by hand under four sets of rules.
BY_HAND = list(csv.DictReader((CASES / "plan-visit-rules" / "by-hand.csv").read_text().splitlines()))
ADAM = {"count_first_day": True}
GAP = ADAM | {"longest_gap": 140}
INTERVAL = ADAM | {"as": "interval"}
THERAPY_RULES = ["censor", "ignore", "event"]


@pytest.fixture
def by_hand(tmp_path):
    subjects = [
        (row["USUBJID"], "a", 0, *(int(row[key]) if row[key] else None for key in ("death", "therapy")))
        for row in BY_HAND
    ]
    visits = [(row["USUBJID"], *visit.split()) for row in BY_HAND for visit in row["visits"].split(";") if visit]
    write(tmp_path, [*subjects, ("R21", "a", 400, None, None)], [(name, int(day), what) for name, day, what in visits])
    return tmp_path


@pytest.mark.parametrize("rule", THERAPY_RULES)
def test_each_situation_by_hand(by_hand, rule):
    expected = {}
    for row in BY_HAND:
        time, reason = row[rule].split()
        day = int(time.rstrip("+"))
        expected[row["USUBJID"]] = (day, inf, f"censored={reason}") if "+" in time else (day, day, f"event={reason}")
    assert outcomes(by_hand, rule, GAP, cutoff="2021-01-01") == expected


def test_each_situation_as_an_interval(by_hand):
    expected = {row["USUBJID"]: tuple(map(float, row["interval"].split("-"))) for row in BY_HAND}
    found = outcomes(by_hand, "censor", INTERVAL, cutoff="2021-01-01")
    assert {name: row[:2] for name, row in found.items()} == expected


def test_the_derived_rows_name_the_lines_that_decided(by_hand):
    subjects, _ = read(by_hand, "censor", GAP, cutoff="2021-01-01")
    rows = {row["USUBJID"]: row for row in read_csv(subjects.derivation())}
    assert list(rows) == [row["USUBJID"] for row in BY_HAND]

    def shown(name, *columns):
        return " ".join(rows[name][column] or "-" for column in columns)

    result = ("PARAMCD", "STARTDT", "ADT", "AVAL", "CNSR", "REASON", "SRCDOM", "SRCVAR", "SRCLINE")
    cause = ("CLEARLN", "CAUSEDT", "CAUSEDOM", "CAUSEVAR", "CAUSELN")
    assert shown("R01", *result, *cause) == "pfs 2020-01-01 2020-06-17 169 0 visit adrs.csv ADT 4 3 - - - -"
    assert shown("R02", *result[2:]) == "2020-04-10 101 0 death adsl.csv DTHDT 3"
    assert shown("R04", *result[2:]) == "2020-01-01 1 1 no_visit adsl.csv RANDDT 5"
    assert shown("R07", *result[2:], *cause) == "2020-02-26 57 1 gap adrs.csv ADT 8 8 2020-08-12 adrs.csv ADT 9"
    assert shown("R10", *cause) == "17 2020-04-30 adsl.csv NACTDT 11"
    rows = {row["USUBJID"]: row for row in read_csv(read(by_hand, "censor", INTERVAL)[0].derivation())}
    assert (shown("R07", "LEFT", "RIGHT"), shown("R04", "LEFT", "RIGHT")) == ("57 225", "0 -")


def test_every_assessment_is_accounted_for(by_hand):
    subjects, account = read(by_hand, "censor", GAP, cutoff="2021-01-01")
    rows = account.visit_rows
    # Surplus: R07 and R09's late progression, two of R10, one each of R12, R13 and R17.
    assert (rows.after_cutoff, rows.ignored, rows.baseline, rows.surplus, rows.used) == (1, 2, 2, 7, 25)
    assert (account.visits.rows, account.after_cutoff, account.latest_date) == (37, 1, "2021-02-04")
    first = subjects.visits.subject == list(subjects.ids).index("R01")
    assert (subjects.visits.day[first].tolist(), subjects.visits.event[first].tolist()) == ([56, 112, 168], [0, 0, 1])
    assert unpack("account", pack("account", account)) == account
    assert repr(unpack("subjects", pack("subjects", subjects)).visits) == repr(subjects.visits)


def test_the_longest_gap_is_chosen_by_the_last_clear_visit(tmp_path):
    subjects = [(name, "a", 0, None, None) for name in "AB"]
    write(tmp_path, subjects, [("A", 99, "SD"), ("A", 219, "PD"), ("B", 100, "SD"), ("B", 220, "PD")])
    gaps = [{"from_day": 0, "days": 98}, {"from_day": 100, "days": 120}]
    expected = {"A": (99, inf, "censored=gap"), "B": (220, 220, "event=visit")}
    assert outcomes(tmp_path, rules={"longest_gap": gaps}) == expected


def test_a_required_baseline_goes_before_every_other_rule(tmp_path):
    subjects = [("A", "a", 0, None, None), ("B", "a", 0, 80, None), ("C", "a", 0, None, 70)]
    write(tmp_path, subjects, [("A", 0, "SD"), ("A", 50, "PD"), ("B", -3, "NE"), ("B", 50, "SD"), ("C", 50, "SD")])
    missing = (1, inf, "censored=no_baseline")
    rules = ADAM | {"baseline": "required"}
    assert outcomes(tmp_path, "censor", rules) == {"A": (51, 51, "event=visit"), "B": missing, "C": missing}
    assert outcomes(tmp_path, "censor", rules | INTERVAL)["B"] == (0, inf, "censored=no_baseline")


def test_a_clear_visit_on_the_day_of_death_does_not_count(tmp_path):
    write(tmp_path, [("A", "a", 0, 80, None)], [("A", 40, "SD"), ("A", 80, "SD")])
    assert outcomes(tmp_path, rules={"as": "interval"}) == {"A": (40, 80, "event=death")}


def test_a_cutoff_before_any_assessment(by_hand):
    assert set(outcomes(by_hand, cutoff="2020-01-02").values()) == {(0, inf, "censored=no_visit")}
    write(by_hand, [("A", "a", 0, None, None)], [("A", 40, "SD")])
    assert read_csv(read(by_hand, cutoff="2020-01-02")[0].derivation())[0]["REASON"] == "no_visit"


def simulated(seed):
    """On a coarse grid of days, so that ties of every kind are common."""
    random = np.random.default_rng(seed)
    subjects, visits = [], []
    for number in range(150):
        origin = 10 * random.integers(0, 15)
        death, therapy = (origin + 10 * random.integers(0, 15) if random.random() < 0.4 else None for _ in range(2))
        subjects.append((f"S{number}", "ab"[number % 2], origin, death, therapy))
        for day in range(origin - 10, origin + 150 if death is None else death + 1, 10):
            if random.random() < 0.4:
                results = ["SD", "PR", "SD", "NE"] + ["PD"] * int(day > origin)
                visits += [(f"S{number}", day, random.choice(results))] * random.integers(1, 3)
    return subjects, visits


def one_by_one(subject, visits, rule, gap, required):
    """The rules as they are written, for one subject: the day and the reason."""
    name, _, origin, death, therapy = subject
    own = [(day, result) for who, day, result in visits if who == name and result != "NE"]
    if required and not any(day <= origin for day, _ in own):
        return 0, "censored=no_baseline"
    clear = [day for day, result in own if result != "PD" and day > origin]
    candidates = [(day, 0, "visit") for day, result in own if result == "PD"]
    day, _, kind = min([*candidates, (inf if death is None else death, 1, "death")])
    if therapy is not None and therapy < day and rule == "censor":
        return max([origin, *(each for each in clear if each <= therapy)]) - origin, "censored=new_therapy"
    if therapy is not None and therapy < day and rule == "event":
        day, kind = therapy, "new_therapy"
    last = max([origin, *(each for each in clear if each < day)])
    if day == inf:
        return last - origin, "censored=last_visit" if last > origin else "censored=no_visit"
    return (last - origin, "censored=gap") if day - last > gap else (day - origin, f"event={kind}")


@pytest.mark.parametrize("baseline", ["optional", "required"])
@pytest.mark.parametrize(("seed", "rule"), list(enumerate(THERAPY_RULES)))
def test_each_subject_has_the_one_reason_that_the_rules_give(tmp_path, seed, rule, baseline):
    subjects, visits = simulated(seed)
    write(tmp_path, subjects, visits)
    found = outcomes(tmp_path, rule, {"longest_gap": 30, "baseline": baseline})
    expected = {each[0]: one_by_one(each, visits, rule, 30, baseline == "required") for each in subjects}
    assert {name: (left, reason) for name, (left, _, reason) in found.items()} == expected


@pytest.mark.parametrize(("seed", "rule"), list(enumerate(THERAPY_RULES, 10)))
def test_the_order_of_rows_does_not_matter(tmp_path, seed, rule):
    subjects, visits = simulated(seed)
    random, seen = np.random.default_rng(seed), set()
    for _ in range(3):
        write(tmp_path, subjects, visits)
        found, account = read(tmp_path, rule, {"longest_gap": 30}, cutoff=date(120))
        attended = sorted(zip(found.visits.subject, found.visits.day, found.visits.event, strict=True))
        seen.add(repr((found, list(found.ids), attended, account.visit_rows)))
        random.shuffle(subjects)
        random.shuffle(visits)
    assert len(seen) == 1


@pytest.mark.parametrize("rules", [GAP, INTERVAL])
@pytest.mark.parametrize(("seed", "rule"), list(enumerate(THERAPY_RULES, 20)))
def test_cutting_off_equals_deleting_the_later_records(tmp_path, seed, rule, rules):
    subjects, visits = simulated(seed)
    write(tmp_path, subjects, [*visits, ("S0", 500, "not listed"), ("nobody", 500, "SD")])
    cut = outcomes(tmp_path, rule, rules, cutoff=date(120))
    earlier = [
        (name, arm, origin, *(None if day is None or day > 120 else day for day in days))
        for name, arm, origin, *days in subjects
        if origin <= 120
    ]
    write(tmp_path, earlier, [visit for visit in visits if visit[1] <= 120 and visit[0] in cut])
    assert outcomes(tmp_path, rule, rules) == cut


@pytest.mark.parametrize(("seed", "rule"), list(enumerate(THERAPY_RULES, 30)))
def test_an_interval_holds_its_right_censored_time(tmp_path, seed, rule):
    write(tmp_path, *simulated(seed))
    intervals = outcomes(tmp_path, rule, INTERVAL)
    for name, (time, end, reason) in outcomes(tmp_path, rule, ADAM).items():
        left, right, same_reason = intervals[name]
        assert (right, same_reason) == (end, reason)
        assert left < time <= right if end < inf else left == (time if time > 1 else 0)
