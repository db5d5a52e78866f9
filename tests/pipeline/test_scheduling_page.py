"""The examples of docs/scheduling.md and docs/blinding.md do what the pages say."""

import re
import shlex

from survlib.changes.alerts import ALERT_TYPES, AlertType
from survlib.endpoints.kinds import KINDS
from tests.delivery.trials import as_csv, export, subjects
from tests.support import ROOT, here, read_rows

SCHEDULING, BLINDING = ((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("scheduling.md", "blinding.md"))
ROWS = export(subjects())


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


def write_example(page, folder):
    (folder / "study.yaml").write_text(blocks(page, "yaml")[0])
    (folder / "os.csv").write_text(as_csv(ROWS))


def typed(command, status=0):
    return here(*shlex.split(command)[1:], "--results-only", status=status)


def arms_in(folder):
    return {row["group"] for row in read_rows(folder / "results.csv")} - {""}


def test_the_scheduled_job_prints_only_what_should_be_mailed(tmp_path, monkeypatch):
    write_example(SCHEDULING, tmp_path)
    monkeypatch.chdir(tmp_path)
    job = blocks(SCHEDULING, "cron")[0].splitlines()[-1].replace("/srv/abc", shlex.quote(str(tmp_path)))
    command = job.removesuffix("> /dev/null").partition("/bin/")[2]
    assert typed(command).err == ""
    (tmp_path / "os.csv").write_text(as_csv(ROWS[:20]))
    assert typed(command, status=3).err.startswith(blocks(SCHEDULING, "text")[0])
    assert "Site 12 was closed" in typed(blocks(SCHEDULING, "sh")[0]).out


def test_every_alert_is_listed():
    own = [each for kind in KINDS for each in vars(kind.changes()).values() if isinstance(each, AlertType)]
    assert [each.name for each in (*ALERT_TYPES, *own) if f"`{each.heading.partition(':')[0]}`" not in SCHEDULING] == []


def test_one_file_makes_the_open_and_the_closed_report_until_the_trial_is_unblinded(tmp_path, monkeypatch):
    write_example(BLINDING, tmp_path)
    monkeypatch.chdir(tmp_path)
    both, unblinding = blocks(BLINDING, "sh")
    for command in both.splitlines():
        typed(command)
    assert (arms_in(tmp_path / "open"), arms_in(tmp_path / "closed")) == (set(), {"Control", "Drug"})
    assert typed(unblinding.partition("--accept")[0], status=3).err.startswith(blocks(BLINDING, "text")[0])
    typed(unblinding)
    assert arms_in(tmp_path / "open") == {"Control", "Drug"}
