"""`survlib crosscheck`, with the R that is installed."""

import csv
import io
import json
import os
import subprocess

import numpy as np
import pytest

from tests.support import TIMES, TRIAL, here, program, read_rows, run_here, write_study

SIZE = 150
# Text that R, a shell or a spreadsheet could take for something else.
DRUG, THIRD, AGE = '=Léčba "1"; quit(status = 7) #', "C:\\new 'x'", "âge, `years`"


def _trial():
    random = np.random.default_rng(4)
    arm = np.arange(SIZE) % 3
    time = np.ceil(random.exponential(200 + 90 * arm))
    status = random.choice(3, SIZE, p=[0.25, 0.55, 0.2])
    columns = {
        "id": [f"P{number}" for number in range(SIZE)],
        "arm": np.where(arm == 0, "Control", DRUG),
        "three": np.array(["Control", DRUG, THIRD])[arm],
        "time": time,
        "entry": np.floor(time * random.uniform(0, 0.3, SIZE)),
        "event": (status == 1).astype(int),
        "status": status,
        "stage": random.choice(["I", "II", ""], SIZE, p=[0.5, 0.47, 0.03]),
        "sex": random.choice(["F", "-M"], SIZE),
        AGE: random.integers(40, 80, SIZE),
    }
    days = [set(random.integers(1, end + 1, random.poisson(random.gamma(2, 0.8)))) for end in time]
    events = [("id", "day"), *((f"P{number}", day) for number, own in enumerate(days) for day in sorted(own))]
    return _as_csv([columns, *zip(*columns.values(), strict=True)]), _as_csv(events)


def _as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


ARMS = {"id": "id", "group": "arm", "reference": "Control", "strata": ["stage"], "subgroups": ["sex"]}
TIMED = ARMS | {"time": "time", "event": "event", "unit": "days", "show_in": "months", "landmarks": [3, 6, 90]}
ANALYSES = {
    "os": TIMED
    | {
        "covariates": [AGE, "sex"],
        "periods": [4],
        "monitoring": {"planned_events": 120, "earlier_events": [50]},
        "sensitivity": {"late entry": {"entry": "entry"}, "score": {"primary": "cox_score", "covariates": [AGE]}},
    },
    "three arms": TIMED | {"group": "three", "margin": 1.3, "subgroup_model": "primary"},
    "relapse": TIMED | {"event": {"column": "status", "values": [1], "others": [0]}, "competing": [2], "strata": []},
    "cure": ARMS | {"response": {"column": "event", "if_missing": "exclude"}, "benefit": "more_events"},
    "admissions": ARMS | {"time": "time", "recurrent": {"data": "events.csv", "time": "day"}},
}
MUST_BE_CHECKED = {
    "os": "subjects.events quantile.lower kaplan_meier.upper fixed_time.p follow_up.estimate logrank_stratified.chi2 "
    "primary.z cox_stratified.hr cox_adjusted.se cox_period.hr cox_subgroup.hr cox_subgroup.p monitoring.boundary",
    "os.late entry": "quantile.estimate primary.p cox_stratified.upper",
    "os.score": "cox_score.chi2 primary.z",
    "three arms": "non_inferiority.p primary.p_holm cox_pairwise_stratified.hr cox_pairwise_subgroup.hr",
    "relapse": "cumulative_incidence.se gray.p fine_gray.lower fine_gray_subgroup.hr primary.p",
    "cure": "proportion.lower risk_difference_stratified.estimate odds_ratio_stratified.upper cmh.p fisher.p primary.z",
    "admissions": "lwyy_stratified.se negative_binomial.se negative_binomial.dispersion mean_count.se primary.p",
    "baseline": "characteristic.q1 characteristic.percent",
}


def crosscheck(study, *options, status=0):
    return here("crosscheck", study, "--out", study.parent / "out", *options, status=status)


def by_hand(folder):
    return subprocess.run([program("Rscript"), "check.R"], cwd=folder, capture_output=True, text=True, check=False)


@pytest.fixture
def delivered(tmp_path):
    study = write_study(tmp_path, draws=100)
    run_here(study)
    return study


@pytest.mark.parametrize(("conventions", "locale"), [("sas", "C.UTF-8"), ("r", "C")])
def test_r_agrees_on_every_kind_of_result_and_users_text_stays_text(tmp_path, monkeypatch, conventions, locale):
    program("Rscript")
    monkeypatch.setenv("LC_ALL", locale)
    subjects, events = _trial()
    baseline = {"data": "data.csv", "group": "three", "columns": [AGE, "stage"]}
    study = write_study(
        tmp_path, ANALYSES, subjects, conventions=conventions, draws=100, characteristics={"baseline": baseline}
    )
    (tmp_path / "events.csv").write_text(events, newline="")
    run_here(study)
    said, folder = crosscheck(study), tmp_path / "out" / "crosscheck"

    checked, skipped = read_rows(folder / "crosscheck.csv"), read_rows(folder / "not-checked.csv")
    assert list(checked[0]) == ["analysis", "method", "group", "term", "at", "statistic", "value", "r_value", "agrees"]
    assert {row["agrees"] for row in checked} == {"TRUE"}
    assert len(checked) + len(skipped) == len(read_rows(tmp_path / "out" / "results.csv"))
    for analysis, wanted in MUST_BE_CHECKED.items():
        found = {
            f"{row['method']}.{row['statistic']}" for row in checked if row["analysis"] == analysis and row["value"]
        }
        assert set(wanted.split()) <= found, analysis
    assert {f"'{DRUG}", THIRD} <= {row["group"] for row in checked} and AGE in {row["term"] for row in checked}
    assert "quit(status = 7)" not in (folder / "check.R").read_text()
    assert "maxcombo" in said.out and "starts from survlib's tables of subjects" in said.out
    assert all(row["why"] for row in skipped)


def test_a_wrong_value_fails_and_is_named(delivered):
    program("Rscript")
    results = delivered.parent / "out" / "results.csv"
    results.write_text(
        results.read_text().replace("quantile,Drug,,0.5,estimate,7,", "quantile,Drug,,0.5,estimate,7.01,")
    )
    said = crosscheck(delivered, status=1)
    assert "Differs: os,quantile,Drug,,0.5,estimate: survlib 7.01, R 7" in said.out
    rows = read_rows(results.parent / "crosscheck" / "crosscheck.csv")
    assert [(row["value"], row["r_value"]) for row in rows if row["agrees"] != "TRUE"] == [("7.01", "7")]


def test_run_by_hand_it_computes_from_the_subjects_and_notices_other_results(delivered):
    crosscheck(delivered, "--write-only")
    folder = delivered.parent / "out" / "crosscheck"
    assert not (folder / "crosscheck.csv").exists()
    assert "rpact" not in (folder / "check.R").read_text().partition("# The comparison")[0]
    subjects = folder / "subjects-os.csv"
    subjects.write_text(subjects.read_text().replace("P04,Drug,7,1", "P04,Drug,7,0"))
    done = by_hand(folder)
    assert done.returncode == 1 and "Differs: os,subjects,,,,events: survlib 7, R 6" in done.stdout

    crosscheck(delivered, "--write-only")
    assert not (folder / "crosscheck.csv").exists()
    (folder.parent / "results.csv").write_text("other")
    done = by_hand(folder)
    assert done.returncode == 1 and "Differs" not in done.stdout and "has changed since" in done.stdout


def test_a_missing_package_is_named(delivered):
    crosscheck(delivered, "--write-only")
    settings = delivered.parent / "out" / "crosscheck" / "analyses.csv"
    settings.write_text(settings.read_text().replace("packages,survival", "packages,notinstalled"))
    done = by_hand(settings.parent)
    assert done.returncode == 2 and "R lacks the package notinstalled" in done.stderr


def test_without_r_the_folder_is_still_written(delivered, monkeypatch):
    monkeypatch.setenv("PATH", os.devnull)
    assert "no Rscript on the PATH" in crosscheck(delivered, status=2).err
    assert (delivered.parent / "out" / "crosscheck" / "check.R").exists()


def test_the_flags_of_the_delivery_are_repeated(tmp_path):
    data = "id,arm,start,end,event\n" + "".join(
        f"P{row},{'AB'[row % 2]},2020-01-01,2020-0{2 + row}-01,1\n" for row in range(6)
    )
    study = write_study(tmp_path, {"os": TIMES | {"time": {"from": "start", "to": "end"}}}, data, draws=100)
    run_here(study, "--cutoff", "2020-04-15")
    crosscheck(study, "--write-only")
    assert sum(row["event"] == "1" for row in read_rows(tmp_path / "out" / "crosscheck" / "subjects-os.csv")) == 3


def test_other_data_or_other_settings_are_refused(delivered):
    written = delivered.read_text()
    delivered.write_text(json.dumps(json.loads(written) | {"conventions": "r"}))
    assert "changed input" in crosscheck(delivered, status=2).err
    delivered.write_text(written)
    (delivered.parent / "data.csv").write_text(TRIAL.replace("P10,Control,8", "P10,Control,9"))
    assert "changed input: data.csv" in crosscheck(delivered, status=2).err
    assert not (delivered.parent / "out" / "crosscheck").exists()


def test_a_blinded_report_and_a_missing_one_are_refused(tmp_path):
    study = write_study(tmp_path, blinded=True, draws=100)
    assert "holds no delivery" in crosscheck(study, status=2).err
    run_here(study)
    assert "blinded" in crosscheck(study, "--write-only", status=2).err
    assert not (tmp_path / "out" / "crosscheck").exists()


def test_a_check_goes_into_the_history_with_the_delivery_that_it_checked(delivered):
    crosscheck(delivered, "--write-only")
    (delivered.parent / "data.csv").write_text(TRIAL + "P11,Drug,4,1\n")
    run_here(delivered)
    out = delivered.parent / "out"
    assert not list(out.glob("crosscheck/*")) and len(list(out.glob("history/*/crosscheck/check.R"))) == 1
