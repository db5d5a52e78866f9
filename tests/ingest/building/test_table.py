import subprocess
import sys
from math import inf

import numpy as np
import polars as pl
import pytest

from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.reading.overview import describe
from survlib.ingest.cohort.ordering import canonical_order
from survlib.ingest.subjects import Exclusion, Fault

FAULTY = """id,arm,entry,time,event
S1,a,0,5,1
S2,a,0,5,1
S2,b,0,6,0
,a,0,5,1
S3,a,0,,1
S4,a,0,ten,1
S5,,0,-2,1
S6,a,5,5,1
S7,a,0,5,
S8,a,0,5,maybe
S9,,0,5,1
"""
KEYS = {"id": "id", "group": "arm", "entry": "entry"}
INTERVAL = {"left": "left", "right": "right"}


def test_all_faults_are_told_at_once(trial):
    problems = trial.refusal(FAULTY, **KEYS).splitlines()
    assert len(problems) == 9
    assert all(problem.startswith("analyses.os: data.csv, column") for problem in problems)
    for part in ("line 3 ('S2'), line 4 ('S2')", "line 7 ('ten')", "line 8 ('-2')", "line 9 ('5', '5')"):
        assert any(part in problem for problem in problems)


def test_excluded_rows_are_listed_under_their_first_fault(trial):
    subjects, account = trial.read(FAULTY, on_invalid="exclude", **KEYS)
    assert (list(subjects.ids), account.analysed, account.data.rows) == (["S1"], 1, 11)
    assert account.excluded == (
        Exclusion(Fault.DUPLICATE, (3, 4)),
        Exclusion(Fault.MISSING_ID, (5,)),
        Exclusion(Fault.MISSING_TIME, (6,)),
        Exclusion(Fault.UNREADABLE_TIME, (7,)),
        Exclusion(Fault.NEGATIVE_TIME, (8,)),
        Exclusion(Fault.ENTRY_NOT_BEFORE_EXIT, (9,)),
        Exclusion(Fault.MISSING_STATUS, (10,)),
        Exclusion(Fault.UNREADABLE_STATUS, (11,)),
        Exclusion(Fault.MISSING_ARM, (12,)),
    )
    assert "S2" not in repr(account)


def test_only_the_first_few_rows_are_quoted(trial):
    message = trial.refusal("time,event\n" + "-1,1\n" * 1005, on_invalid="exclude")
    assert "line 6 ('-1') and 1,000 more" in message and "No valid row is left" in message


def test_intervals(trial):
    content = "left,right\n,4\n0,5\n0,\n0,0\n2,2\n2,3\n6,NA\n7,Inf\n8,.\n"
    expected = [(0, 0), (0, 4), (0, 5), (0, inf), (2, 2), (2, 3), (6, inf), (7, inf), (8, inf)]
    assert [row[1:] for row in trial.rows(content, **INTERVAL)] == expected


def test_invalid_intervals(trial):
    content = "id,left,right\n1,1,2\n2,,\n3,5,4\n4,Inf,Inf\n5,1,later\n6,-1,2\n"
    assert trial.read(content, on_invalid="exclude", **INTERVAL)[1].excluded == (
        Exclusion(Fault.MISSING_TIME, (3,)),
        Exclusion(Fault.UNREADABLE_TIME, (5, 6)),
        Exclusion(Fault.NEGATIVE_TIME, (7,)),
        Exclusion(Fault.END_BEFORE_START, (4,)),
    )


def test_two_empty_ends_are_invalid_even_with_no_other_cell(trial):
    _, account = trial.read("left,right\n1,2\n,\n\n3,4\n,\n", on_invalid="exclude", **INTERVAL)
    assert (account.excluded, account.data.empty_rows) == ((Exclusion(Fault.MISSING_TIME, (3,)),), 2)


def test_shuffling_rows_changes_nothing(trial):
    random = np.random.default_rng(1)
    choices = (["a", "b"], [1, 2.5], [0, 1], ["F", "M", ""], [-1.5, 0.1, ""])
    rows = [",".join([f"S{row}", *(str(random.choice(each)) for each in choices)]) for row in range(100)]
    keys = {"id": "id", "group": "arm", "strata": "sex", "covariates": "x"}
    results = set()
    for _ in range(5):
        random.shuffle(rows)
        results.add(repr(trial.read("\n".join(["id,arm,time,event,sex,x", *rows, ""]), **keys)[0]))
    assert len(results) == 1


@pytest.mark.parametrize("seed", range(40))
def test_the_canonical_order_is_lexicographic(seed):
    random = np.random.default_rng(seed)
    size = int(random.choice([1, 2, 63, 64, 500]))
    pools = ([-1, 0, 3], [0.5, 2.25, -7.0], [np.nan, inf, -1 / 3, 0.0, 1e300], random.normal(size=9), [True, False])
    keys = [random.choice(pools[kind], size) for kind in random.integers(0, 5, random.integers(1, 7))]
    ids = random.permutation(size).astype(str)
    assert canonical_order(keys, pl.Series(ids)).tolist() == np.lexsort([ids, *keys[::-1]]).tolist()


def test_the_overview(trial):
    keys = {"data": "data.csv", "time": "time", "event": "event", "group": "arm", "unit": "weeks"}
    subjects, account = trial.read("arm;time;event\na;1,5;oui\na;4;non\nb;9;oui\n", **keys)
    assert describe("os", TimeToEvent.model_validate(keys), subjects, account) == [
        "os: 3 subjects",
        "  Read data.csv: 3 rows (CSV, UTF-8, semicolon-separated, decimal comma)",
        "  Status read as an event: oui; as censored: non",
        "  Arm a (reference): 2 subjects, 1 event, 1 censored",
        "  Arm b: 1 subject, 1 event, 0 censored",
        "  Times: 1.5 to 9 weeks",
    ]


def test_heavy_libraries_load_only_when_needed():
    script = (
        "import sys, survlib.ingest.subjects; assert 'polars' not in sys.modules;"
        "import survlib.drafting.command;"
        "assert not {'pyreadstat', 'fastexcel', 'charset_normalizer', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
