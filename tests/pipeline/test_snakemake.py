"""Snakemake as its users drive it. Most of these are dry runs, whose saved plan shows the study that was taken."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from survlib.pipeline.planning.plan import Plan
from tests.support import ROOT, TIMES, TRIAL, here, read_rows, run, run_here, write_study

MODULE = """
configfile: "own.yaml"

module trial:
    snakefile: %r
    config: %s

use rule * from trial as trial_*

rule everything:
    default_target: True
    input: rules.trial_all.input
"""


def snakemake(folder, *arguments, status=0, snakefile=ROOT / "Snakefile"):
    command = [sys.executable, "-m", "snakemake", "--snakefile", snakefile, "--cores", "2", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == status and "Traceback" not in done.stderr, done.stdout + done.stderr
    return done.stderr


def planned(folder):
    return Path(Plan.load(folder / "results" / ".work").study_path)


def conventional(folder):
    return write_study(folder / "config").rename(folder / "config" / "config.yaml")


def importing(folder, config):
    (folder / "own.yaml").write_text("samples: [a, b]\n")
    (folder / "Snakefile").write_text(MODULE % (str(ROOT / "Snakefile"), config))
    return folder / "Snakefile"


def test_a_config_file_is_read_as_survlib_reads_it_and_an_alert_is_told(tmp_path):
    data = TRIAL.replace("Control", "No")
    for rows in (data, data.replace("P02,Drug,5,0\n", "")):
        study = write_study(tmp_path, {"os": TIMES | {"reference": "No"}}, rows, draws=100)
        study.write_text(study.read_text().replace('"No"', "No"))
        if rows is data:
            run_here(study)
    said = snakemake(tmp_path, "--configfile", study, "--config", "out=out", "results_only=true")
    assert "\nalert: subjects removed: os (1 of 10)\n" in said and str(tmp_path / "out" / "results.csv") in said
    assert {row["group"] for row in read_rows(tmp_path / "out" / "results.csv")} == {"", "No", "Drug"}
    assert "Nothing has changed" in run_here(study).out


@pytest.mark.parametrize(
    "arguments",
    [
        ["--configfile", "study.yaml", "--config", "conventions=r"],
        ["--configfile", "other.yaml", "study.yaml"],
        ["--config", "conventions=r"],
    ],
    ids=" ".join,
)
def test_an_override_is_refused(tmp_path, arguments):
    write_study(tmp_path)
    (tmp_path / "other.yaml").write_text("conventions: r\n")
    assert "`conventions`: given to Snakemake apart from the study file" in snakemake(tmp_path, *arguments, status=2)
    assert not (tmp_path / "results").exists()


def test_config_makes_a_blinded_look(tmp_path):
    write_study(tmp_path, looks={"first": {"planned": {"os": 5}}, "final": {"planned": {"os": 20}}}, draws=100)
    snakemake(tmp_path, "--configfile", "study.yaml", "--config", "look=first", "blinded=true", "results_only=true")
    assert "Drug" not in (tmp_path / "results" / "looks" / "first" / "results.csv").read_text()


@pytest.mark.parametrize("option", [["--config", "blinded=true"], ["--configfile=blind.yaml"], ["-Cblinded=true"]])
def test_nor_can_one_be_passed_through_survlib_run(tmp_path, option):
    assert "cannot be passed on" in run_here(write_study(tmp_path), "--", *option, status=2).err


def test_config_study_names_the_study(tmp_path):
    conventional(tmp_path)
    snakemake(tmp_path, "--dry-run", "--config", f"study={write_study(tmp_path / 'other').relative_to(tmp_path)}")
    assert planned(tmp_path) == tmp_path / "other" / "study.yaml"


def test_a_folders_own_config_is_its_study(tmp_path):
    study = conventional(tmp_path)
    snakemake(tmp_path, "--dry-run")
    assert planned(tmp_path) == study


def test_directory_takes_the_config_there_and_else_the_one_where_the_command_was_typed(tmp_path):
    typed_in, there = conventional(tmp_path), conventional(tmp_path / "there")
    for folder, study in (("there", there), ("empty", typed_in)):
        snakemake(tmp_path, "--dry-run", "--directory", folder)
        assert planned(tmp_path / folder) == study


def test_a_module_builds_the_study_that_it_is_given(tmp_path):
    write_study(tmp_path / "trial", draws=100)
    snakefile = importing(tmp_path, json.dumps({"study": "trial/study.yaml", "results_only": "true"}))
    assert str(tmp_path / "results" / "results.csv") in snakemake(tmp_path, snakefile=snakefile)
    assert {row["analysis"] for row in read_rows(tmp_path / "results" / "results.csv")} == {"os"}
    assert "`blinded`" in snakemake(tmp_path, "--config", "blinded=true", snakefile=snakefile, status=2)


def test_a_module_without_a_study_does_not_build_the_example(tmp_path):
    assert "given no study" in snakemake(tmp_path, snakefile=importing(tmp_path, "config"), status=2)


def test_a_dry_run_ignores_the_users_profile_and_does_not_stand_in_the_way_of_a_blinded_run(tmp_path):
    (tmp_path / "profile").mkdir()
    (tmp_path / "profile" / "config.yaml").write_text("executor: elsewhere\n")
    study, out, work = write_study(tmp_path, draws=100), tmp_path / "out", tmp_path / "work"
    said = run(study, "--work", work, "--", "--dry-run", env={"SNAKEMAKE_PROFILE": str(tmp_path / "profile")})
    assert "rule analyse" in said and not (out / "results.csv").exists() and not (out / ".work").exists()

    here("run", write_study(tmp_path, blinded=True), "--out", out, "--work", work, "--results-only")
    written = [path for folder in (out, work) for path in folder.rglob("*") if path.is_file()]
    assert [path for path in written if b"Control" in path.read_bytes()] == []
