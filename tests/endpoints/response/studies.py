"""Small studies of response on disk."""

import json

import pytest

from survlib.endpoints.kinds import read_any
from survlib.errors import InputError
from survlib.pipeline.computing import compute
from survlib.qualification.comparison import CASES
from survlib.spreadsheet import read_csv
from survlib.study import load_study
from tests.support import write_study

CURE = {"response": "cured", "benefit": "more_events", "id": "id", "group": "arm", "reference": "Control"}
CONFIRMED = {"of": "pfs", "confirm_after": 28, "stable_after": 42}
RESULT = {"column": "AVALC", "event": ["PD"], "clear": ["CR", "PR", "SD", "NON-CR/NON-PD"], "ignore": ["NE"]}
VISITS = {
    "data": "adrs.csv",
    "date": "ADT",
    "result": RESULT,
    "origin": "RANDDT",
    "death": "DTHDT",
    "new_therapy": {"column": "NACTDT", "rule": "censor"},
    "count_first_day": True,
}
PFS = {"data": "adsl.csv", "id": "USUBJID", "group": "TRT01P", "reference": "Control", "cutoff": "2021-01-01"}
# By arm and site: the responders and the subjects.
TWO_SITES = {("Control", "a"): (9, 32), ("Control", "b"): (3, 20), ("Drug", "a"): (15, 30), ("Drug", "b"): (4, 12)}


def rows_of(counts, yes="1", no="0"):
    cells = [(*place, yes if k < x else no) for place, (x, n) in counts.items() for k in range(n)]
    return [f"S{k:03},{arm},{site},{40 + k * 7 % 31},{value}" for k, (arm, site, value) in enumerate(cells)]


def from_a_column(folder, rows=None, top=None, **keys):
    data = "\n".join(["id,arm,site,age,cured", *(rows or rows_of(TWO_SITES))]) + "\n"
    keys = {key: value for key, value in (CURE | keys).items() if value is not None}
    return write_study(folder, {"cure": keys}, data, **(top or {}))


def from_assessments(folder, analyses=None, visits=None, edit=str, case="response-rules", pfs=None, **top):
    """By default, on the 24 subjects who work through the rules. `edit` changes the text of the assessments."""
    folder.mkdir(parents=True, exist_ok=True)
    header, *subjects = (CASES / case / "adsl.csv").read_text().splitlines()
    sited = [f"{row},{'abc'[place % 3]}" for place, row in enumerate(subjects)]
    (folder / "adsl.csv").write_text("\n".join([f"{header},SITE", *sited]) + "\n")
    (folder / "adrs.csv").write_text(edit((CASES / case / "adrs.csv").read_text()))
    usual = {"pfs": PFS | {"visits": VISITS | (visits or {})} | (pfs or {}), "response": {"best_response": CONFIRMED}}
    study = {"study": "test", "draws": 100, "analyses": usual | (analyses or {}), **top}
    (folder / "study.yaml").write_text(json.dumps(study, indent=1))
    return folder / "study.yaml"


def read(study, name):
    file = load_study(study)
    return read_any(file.study.analyses[name], file.folder, name)


def derived(study, name="response"):
    return {row["USUBJID"]: row for row in read_csv(read(study, name)[0].derivation())}


def results_of(study, name=None):
    results = compute(load_study(study)).results
    return results if name is None else results[name]


def refusal(study):
    with pytest.raises(InputError) as caught:
        results_of(study)
    return str(caught.value)
