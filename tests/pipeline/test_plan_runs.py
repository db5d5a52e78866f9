"""An analysis plan, delivered once and then updated: what is published, and what each update computes again."""

import codecs
import re
import shutil

import pytest

from tests.pipeline.blinding import marked
from tests.pipeline.blinding.marked import PROGRESSION, SURVIVAL, TABLE
from tests.support import delivery, here, read_rows, run_here

pytestmark = pytest.mark.xdist_group("plan-runs")
OS = SURVIVAL | {"id": "USUBJID", "outputs": {"time_to_event": "14.2.1", "kaplan_meier": "14.2.1"}}
PFS = PROGRESSION | {"sections": ["summary"], "sensitivity": {"women": {"where": {"SEX": "F"}}}}
PLAN = {
    "layout": "plan",
    "formats": ["html", "rtf"],
    "testing": {"order": ["pfs", "os"]},
    "characteristics": {"baseline": TABLE | {"number": "14.1", "label": "Démographie"}},
    "analyses": {"pfs": PFS, "os": OS},
}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plan")
    return folder, here("run", marked.write(folder, PLAN), "--out", folder / "out").out


@pytest.fixture
def folder(first, tmp_path):
    return shutil.copytree(first[0], tmp_path / "plan")


def computed(said):
    """The jobs that did their work, and were not merely found to have the same inputs."""
    return set(re.findall(r"(?m)^\[.*?\] (.*) \((?:new|changed|rebuilt)", said.out)) - {"publish"}


def test_numbered_outputs_are_published_in_each_format(first):
    files = delivery(first[0] / "out")
    tables = {f"tables/{number}-en.{kind}" for number in ("14.1", "14.2.1") for kind in ("csv", "rtf")}
    assert tables | {"figures/14.2.1-en.svg", "figures/14.2.1-en.rtf", "report-en.rtf"} <= files.keys()
    assert str(first[0] / "out" / "report-en.rtf") in first[1]
    assert "verifies" in here("verify", first[0] / "out").out


def test_tables_have_a_byte_order_mark_for_excel_and_the_results_have_none(first):
    files = delivery(first[0] / "out")
    marks = {name: content.startswith(codecs.BOM_UTF8) for name, content in files.items() if name.endswith(".csv")}
    assert marks == {name: name not in ("results.csv", "trace.csv") for name in marks}
    assert "Démographie" in files["tables/14.1-en.csv"].decode("utf-8-sig")


def test_derived_rows_stand_beside_the_delivery_and_the_command_says_where(first):
    out = first[0] / "out"
    assert f"the rows derived from visits: {out / 'derived'}/" in first[1]
    rows = read_rows(out / "derived" / "pfs-adtte.csv")
    expected = [(each["USUBJID"], str(each["AVAL"]), str(each["CNSR"])) for each in marked.subjects()]
    assert [(row["USUBJID"], row["AVAL"], row["CNSR"]) for row in rows] == expected
    assert len(read_rows(out / "derived" / "pfs_women-adtte.csv")) == 20
    assert marked.subjects_named(out) == []


def test_derived_rows_come_back_if_lost_and_go_with_their_analysis(folder):
    out, rows = folder / "out", (folder / "out" / "derived" / "pfs-adtte.csv").read_bytes()
    shutil.rmtree(out / "derived")
    assert computed(here("run", folder / "study.yaml", "--out", out)) == set()
    assert (out / "derived" / "pfs-adtte.csv").read_bytes() == rows

    run_here(marked.write(folder, {"analyses": {"os": OS}}))
    assert not (out / "derived").exists() and (out / "history/0001/derived/pfs-adtte.csv").read_bytes() == rows


def test_new_words_and_another_layout_compute_no_statistics(folder):
    words = {"title": "New", "labels": {"TRT01P": {"levels": {marked.DRUG: "New"}}}, "layout": "complete"}
    analyses = {"pfs": PFS | {"label": "Progression"}, "os": OS | {"outputs": {"time_to_event": {"title": "Deaths"}}}}
    said = run_here(marked.write(folder, PLAN | words | {"analyses": analyses}))
    assert computed(said) == set() and said.alerts == []
    assert "The settings changed: title, layout, labels, pfs.label, os.outputs." in said.out


def test_new_data_for_one_endpoint_compute_it_and_the_decisions(folder):
    """Even where the endpoints share their file."""
    everyone = marked.subjects()
    later = [each | {"AVAL": each["AVAL"] + 30 * each["CNSR"]} for each in everyone]
    study = marked.write(folder, PLAN, {"adrs.csv": marked.as_csv(marked.assessments(everyone))}, later)
    said = run_here(study)
    reading = {"read os", "read pfs", "describe the subjects"}
    assert computed(said) - reading == {"analyse os", "carry out the testing strategy"} and said.alerts == []
