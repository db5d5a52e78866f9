"""The words and the layout of a plan reach no statistics, and one endpoint's data reach no other's."""

import pytest

from survlib.pipeline.planning.planner import make_plan
from survlib.study import load_study
from tests.support import TIMES, TRIAL, write_study

STATISTICS = ("ingest", "analyse", "sensitivity", "decide", "describe")


def jobs(folder, own=None, variant=None, table=None, **top):
    variants = {"efron": {"ties": "efron"} | (variant or {})}
    analyses = {"os": TIMES | {"sensitivity": variants} | (own or {}), "pfs": TIMES | {"data": "pfs.csv"}}
    tables = {"baseline": {"data": "data.csv", "group": "arm", "columns": ["time"]} | (table or {})}
    study = write_study(folder, analyses, characteristics=tables, testing={"order": ["pfs", "os"]}, **top)
    return {job.output for job in make_plan(load_study(study), folder, folder, False).jobs}


def statistics(outputs):
    return {output.partition(".")[0] for output in outputs if output.startswith(STATISTICS)}


@pytest.mark.parametrize(
    "change",
    [
        {"layout": "plan"},
        {"data_as_of": "2024-06-30"},
        {"labels": {"arm": {"label": "Treatment", "levels": {"Drug": "New"}}}},
        {"outputs": {"testing": "14.0.1"}},
        {"own": {"label": "Survival", "population": "Everyone", "supportive": ["peto_peto"], "sections": ["summary"]}},
        {"own": {"outputs": {"kaplan_meier": {"number": "14.2", "title": "Curves", "notes": ["Draft."]}}}},
        {"variant": {"label": "Efron's ties"}},
        {"table": {"label": "Baseline", "number": "14.1", "population": "Everyone"}},
    ],
    ids=str,
)
def test_wording_recomputes_no_statistics(tmp_path, change):
    (tmp_path / "pfs.csv").write_text(TRIAL)
    before = jobs(tmp_path)
    changed = jobs(tmp_path, **change) - before
    assert statistics(changed) == set()
    assert any(output.startswith("html/") for output in changed)


def test_new_data_for_one_endpoint_reach_it_and_the_decisions(tmp_path):
    (tmp_path / "pfs.csv").write_text(TRIAL)
    before = jobs(tmp_path)
    (tmp_path / "pfs.csv").write_text(TRIAL + "P11,Drug,4,1\n")
    assert statistics(jobs(tmp_path) - before) == {"ingest/pfs", "analyse/pfs", "decide/all"}
