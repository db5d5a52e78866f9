"""The workflow as a Snakemake user reads it: its rules, its graph, its lints and its report.

To redraw the manual's rule graph: `python -m tests.pipeline.test_workflow`.
"""

import html
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
import yaml

from survlib.pipeline.planning.plan import Plan
from survlib.pipeline.planning.software import STAGES
from tests.support import ROOT, run_here, survlib, write_study

GRAPH = ROOT / "docs" / "rule-graph.svg"
RULES = "".join(path.read_text() for path in sorted((ROOT / "workflow" / "rules").glob("*.smk")))


def snakemake(folder, *arguments, root=ROOT):
    command = [sys.executable, "-m", "snakemake", "--snakefile", root / "Snakefile", "--cores", "1", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def study_with_every_stage(folder):
    """The plan example in every format, with the default study's simulations."""
    shutil.copytree(ROOT / "config" / "plan", folder, dirs_exist_ok=True)
    study = yaml.safe_load((folder / "study.yaml").read_text("utf-8"))
    study["simulations"] = yaml.safe_load((ROOT / "config" / "config.yaml").read_text("utf-8"))["simulations"]
    study["formats"] = ["html", "pdf", "docx", "rtf"]
    (folder / "study.yaml").write_text(json.dumps(study, default=str))
    return folder / "study.yaml"


def rule_graph(folder):
    done = snakemake(folder, "--config", f"study={study_with_every_stage(folder)}", "--rulegraph")
    assert done.returncode == 0, done.stderr
    return done.stdout


def arrows_in_dot(dot):
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', dot))
    return {(names[start], names[end]) for start, end in re.findall(r"(\d+) -> (\d+)", dot)}


def arrows_in_svg(svg):
    names = dict(re.findall(r'(?s)class="node">\s*<title>(\d+)</title>.*?>(\w+)</text>', svg))
    return {(names[start], names[end]) for start, end in re.findall(r"<title>(\d+)->(\d+)<", html.unescape(svg))}


def arrows_in_the_rules():
    bodies = re.findall(r"(?m)^rule (\w+):\n((?: .*\n)+)", RULES)
    return {(maker, name) for name, body in bodies for maker in re.findall(r"\w+=made_by\(rules\.(\w+)\)", body)}


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    folder = tmp_path_factory.mktemp("graph")
    return arrows_in_dot(rule_graph(folder)), Plan.load(folder / "results" / ".work")


def test_each_stage_has_a_named_rule_with_a_docstring_and_a_row_in_the_manual():
    assert sorted(re.findall(r'(?m)^rule (\w+):\n +"""\w', RULES)) == sorted(STAGES)
    manual = (ROOT / "docs" / "workflow.md").read_text("utf-8")
    assert [stage for stage in STAGES if f"| `{stage}` |" not in manual] == []


def test_the_rules_alone_give_the_graph_that_snakemake_draws_and_that_the_plan_needs(drawn):
    arrows, plan = drawn
    planned = {(plan.by_output[path].stage, job.stage) for job in plan.jobs for path in job.inputs}
    assert arrows - {("publish", "all")} == arrows_in_the_rules() == planned


def test_the_manuals_graph_is_current(drawn):
    arrows, _plan = drawn
    assert arrows_in_svg(GRAPH.read_text()) == arrows, "run `python -m tests.pipeline.test_workflow`"


def test_a_rule_that_leaves_out_an_input_of_the_plan_is_refused(tmp_path):
    shutil.copy(ROOT / "Snakefile", tmp_path)
    rules = shutil.copytree(ROOT / "workflow", tmp_path / "workflow") / "rules" / "report.smk"
    rules.write_text(rules.read_text().replace("        figures=made_by(rules.figures),\n", ""))
    done = snakemake(tmp_path, "--config", f"study={write_study(tmp_path)}", "--dry-run", root=tmp_path)
    assert done.returncode == 1
    assert "The rule html must take an input from each of analyse, figures, ingest." in done.stdout + done.stderr


def test_the_linter_speaks_only_of_conda(tmp_path):
    said = snakemake(tmp_path, "--config", f"study={write_study(tmp_path)}", "--lint").stderr
    lints = re.findall(r"(?m)^ +\* (.*)", said)
    assert lints == ["Specify a conda environment or container for each rule.:"] * len(STAGES), said


def test_a_report_lands_where_snakemake_was_started(tmp_path):
    (tmp_path / "own.css").write_text(".our-own-style {}")
    (tmp_path / "about.yaml").write_text("Sponsor: Our own sponsor\n")
    options = ["--report", "run.html", "--report-stylesheet", "own.css", "--report-metadata", "about.yaml"]
    done = snakemake(tmp_path, "--config", f"study={write_study(tmp_path)}", *options)
    assert done.returncode == 0, done.stderr
    report = (tmp_path / "run.html").read_text("utf-8")
    assert ".our-own-style" in report and "Our own sponsor" in report


def test_a_report_lands_where_survlib_run_was_typed(tmp_path):
    run_here(write_study(tmp_path / "trial", draws=100))
    survlib("run", "trial/study.yaml", "--out", "trial/out", "--results-only", "--", "--report", cwd=tmp_path)
    assert list(tmp_path.rglob("report.html")) == [tmp_path / "report.html"]


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        subprocess.run(["dot", "-Tsvg", "-o", GRAPH], input=rule_graph(Path(scratch)), text=True, check=True)
