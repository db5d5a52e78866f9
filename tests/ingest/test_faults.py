"""Files of the kinds that are easily misread. Each gives the true subjects' figures, or stops and names the cause."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest

from survlib.drafting.command import write_draft
from survlib.endpoints.time_to_event.reading.table import read_event_times
from survlib.errors import InputError
from survlib.stats.comparisons.logrank import logrank
from survlib.stats.estimators.kaplan_meier import kaplan_meier
from survlib.stats.interval.estimators import turnbull
from survlib.study import load_study

FAULTS = Path(__file__).with_name("faults")
CASES = sorted(path.parent.name for path in FAULTS.glob("*/expected.csv"))
# The file does not say what is right. The message must match the pattern.
STOPS = {
    "adam-mixed-units": "AVALU",
    "censorship": "Which value of censorship",
    "code-page": "`encoding: iso-8859-2` if it reads .běžná péče",
    "excel-swapped-dates": "swap",
    "excel-uncalculated": "formula",
    "placeholder-date": r"far from all the others.*line 4 \(.2099-09-09",
    "start-stop-rows": "patient_id has 20 values in 60 rows",
    "three-codes": "cause holds 0, 1, 2",
    "two-controls": "Control and Untreated each look like a control",
    "two-digit-years": "years_from",
}
ANALYSES = {"adam-evaluators": "pfs_investigator"}  # elsewhere, the expected values are those of the first


def subjects_of(case, scratch):
    path = FAULTS / case / "study.yaml"
    if not path.exists():
        path = scratch / "study.yaml"
        write_draft(next(file for file in (FAULTS / case).iterdir() if file.stem in ("data", "adtte")), path)
    study = load_study(path)
    name = ANALYSES.get(case) or next(iter(study.study.analyses))
    return read_event_times(study.study.analyses[name], study.folder, name)[0]


def figure(subjects, row):
    own = subjects.arm.codes == subjects.arm.levels.index(row["group"]) if row["group"] else slice(None)
    left, right = subjects.left[own], subjects.right[own]
    events, entry = np.isfinite(right), None if subjects.entry is None else subjects.entry[own]
    return {
        "n": lambda: left.size,
        "events": events.sum,
        "estimate": lambda: kaplan_meier(left, events, entry=entry).quantile(0.5).estimate,
        "chi2": lambda: logrank(left, events, subjects.arm.codes, entry=entry).chi2,
        "loglik": lambda: turnbull(left, right).loglik,
        "rate": lambda: events.sum() / left.sum(),
        "person_time": lambda: left.sum() / 12,  # the one case is in months
    }[row["statistic"]]()


@pytest.mark.parametrize("case", [case for case in CASES if case not in STOPS])
def test_the_figures_are_those_of_the_true_subjects(case, tmp_path):
    subjects = subjects_of(case, tmp_path)
    rows = list(csv.DictReader((FAULTS / case / "expected.csv").read_text(encoding="utf-8").splitlines()))
    expected = [pytest.approx(float(row["value"] or "nan"), abs=float(row["tolerance"]), nan_ok=True) for row in rows]
    assert rows and [figure(subjects, row) for row in rows] == expected


@pytest.mark.parametrize("case", STOPS)
def test_the_stop_names_its_cause(case, tmp_path):
    with pytest.raises(InputError) as raised:
        subjects_of(case, tmp_path)
    message = re.sub(r"\S*/\S*", "", str(raised.value))  # the folder's name holds the cause too
    assert re.search(STOPS[case], message)
    assert "on_invalid: exclude" not in message
