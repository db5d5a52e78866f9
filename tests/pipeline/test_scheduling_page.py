"""The examples of docs/scheduling.md do what the page says."""

import re
import shlex
import subprocess

from survlib.changes.alerts import ALERT_TYPES
from tests.delivery.trials import as_csv, export, subjects
from tests.support import ROOT, here, read_rows

PAGE = (ROOT / "docs" / "scheduling.md").read_text(encoding="utf-8")
ROWS = export(subjects())


def block(language):
    return re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


def closed_study(folder):
    (folder / "closed.yaml").write_text(block("yaml"))
    (folder / "os.csv").write_text(as_csv(ROWS))


def test_the_open_and_the_closed_report(tmp_path, monkeypatch):
    closed_study(tmp_path)
    monkeypatch.chdir(tmp_path)
    copying, *runs = block("sh").splitlines()
    subprocess.run(copying, shell=True, check=True)
    for line in runs:
        here(*shlex.split(line)[1:], "--results-only")
    arms = {name: {row["group"] for row in read_rows(tmp_path / name / "results.csv")} for name in ("open", "closed")}
    assert arms == {"open": {""}, "closed": {"", "Control", "Drug"}}


def test_the_scheduled_job_prints_only_what_should_be_mailed(tmp_path):
    closed_study(tmp_path)
    job = block("cron").splitlines()[-1].replace("/srv/abc", shlex.quote(str(tmp_path)))
    arguments = shlex.split(job.removesuffix("> /dev/null").partition("/survlib ")[2])
    assert here(*arguments, "--results-only").err == ""
    (tmp_path / "os.csv").write_text(as_csv(ROWS[:20]))
    assert here(*arguments, "--results-only", status=3).err.startswith(block("text"))


def test_every_alert_is_listed():
    assert [each.name for each in ALERT_TYPES if f"`{each.heading.partition(':')[0]}`" not in PAGE] == []
