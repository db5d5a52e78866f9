import shutil

import pytest

from survlib.errors import InputError
from survlib.qualification.comparison import CASES, run_case
from tests.support import ROOT, TIMES, read_rows, survlib, write_study

SHIPPED = sorted(path.parent for path in CASES.glob("*/expected.csv"))
# Real SAS and spreadsheet files whose licences keep them out of this repository.
OUTSIDE = [ROOT.parent / "shared" / "outside" / name for name in ("adtte", "stroke", "whas500")]


@pytest.mark.parametrize("case", SHIPPED + OUTSIDE, ids=lambda case: case.name)
def test_every_reference_value(case):
    if not case.exists():
        pytest.skip("the file is not here")
    outcomes = run_case(case)
    assert outcomes
    assert [outcome for outcome in outcomes if outcome.result != "pass"] == []


@pytest.mark.parametrize(
    ("expected", "status"),
    [("1,survival,0.75", 0), ("1,survival,0.7501", 1), ("1,survival,", 1), ("9,survival,0.75", 1), ("1,survival,x", 2)],
)
def test_validate_fails_on_a_wrong_value(tmp_path, expected, status):
    case = shutil.copytree(CASES / "eight-subjects", tmp_path / "cases" / "own")
    (case / "expected.csv").write_text(
        f"method,group,term,at,statistic,value,tolerance,source\nkaplan_meier,,,{expected},1e-6,by hand\n"
    )
    survlib("validate", "--cases", tmp_path / "cases", "--out", tmp_path, status=status)
    if status < 2:
        [row] = read_rows(tmp_path / "validation.csv")
        assert (row["source"], row["result"]) == ("by hand", "FAIL" if status else "pass")
        assert ("FAIL: 0 of 1" in (tmp_path / "validation.html").read_text()) == bool(status)


def own_case(folder, *rows):
    """Five of the ten subjects are in the arm Drug."""
    variant = {"sensitivity": {"some": {"where": {"id": ["P01", "P02", "P06"]}}}}
    write_study(folder, {"all": TIMES | variant, "drug": TIMES | {"where": {"arm": "Drug"}}}, draws=100)
    lines = [f"{name},subjects,,,,n,{count},0,by hand\n" for name, count in rows]
    (folder / "expected.csv").write_text(
        "".join(["analysis,method,group,term,at,statistic,value,tolerance,source\n", *lines])
    )
    return folder


def test_a_value_is_checked_in_the_analysis_that_it_names(tmp_path):
    case = own_case(tmp_path, ("all", 10), ("drug", 5), ("all.some", 3), ("drug", 10), ("other", 10))
    assert [outcome.result for outcome in run_case(case)] == ["pass", "pass", "pass", "FAIL", "FAIL"]


@pytest.mark.parametrize(("rows", "words"), [([("", 10)], "line 2: .* `analysis`"), ([], "holds no value")])
def test_a_case_that_does_not_say_what_to_check(tmp_path, rows, words):
    with pytest.raises(InputError, match=words):
        run_case(own_case(tmp_path, *rows))
