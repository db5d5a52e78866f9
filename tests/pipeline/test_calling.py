"""`survlib.run`, as a notebook calls it."""

import asyncio
import subprocess
import sys

import polars as pl
import pytest

import survlib
from tests.support import TIMES, TRIAL, here, in_this_process, read_rows, write_study

NUMBERED_ARMS = TRIAL.replace("Drug", "02").replace("Control", "01")


def test_it_runs_snakemake_inside_an_event_loop_and_returns_the_results_and_the_files(tmp_path, capsys):
    study, out = write_study(tmp_path, {"os": TIMES}, NUMBERED_ARMS, draws=100), tmp_path / "out"

    async def cell():
        return survlib.run(str(study), out=str(out), results_only=True)

    delivery = asyncio.run(cell())
    assert delivery.files == [out / "results.csv", out / "study-as-run.yaml", out / "manifest.json"]
    written = read_rows(out / "results.csv")
    assert delivery.results.columns == list(written[0])
    assert delivery.results["value"].to_list() == [float(row["value"]) if row["value"] else None for row in written]
    events = delivery.results.filter(pl.col("method") == "subjects", pl.col("statistic") == "events")
    assert dict(events.select("group", "value").rows()) == {None: 7, "01": 4, "02": 3}
    assert capsys.readouterr() == ("", "")


def test_a_bad_study_file_raises_the_commands_message(tmp_path):
    study = write_study(tmp_path, {"os": TIMES | {"tiem": "time"}})
    with pytest.raises(Exception, match="tiem") as raised:
        survlib.run(study, tmp_path / "out")
    assert f"{raised.value}\n" == here("run", study, "--out", tmp_path / "out", status=raised.value.exit_status).err


def test_an_update_that_is_held_back_raises_and_can_be_accepted(tmp_path, capsys):
    def run(data, **options):
        study = write_study(tmp_path, data=data, on_alert="stop", draws=100)
        with in_this_process():
            return survlib.run(study, tmp_path / "out", results_only=True, **options)

    assert run(TRIAL).alerts == []
    shorter, alert = TRIAL.replace("P02,Drug,5,0\n", ""), "alert: subjects removed: os (1 of 10)"
    with pytest.raises(Exception, match="held back") as raised:
        run(shorter)
    assert (raised.value.exit_status, capsys.readouterr().err) == (3, f"{alert}\n")
    assert run(shorter, accept=True).alerts == [alert]


def test_importing_it_loads_neither_matplotlib_nor_snakemake():
    code = "import sys; from survlib import *; run; print({'matplotlib', 'snakemake'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
