"""Which jobs a change reaches. A job whose output keeps its name is not run again."""

import ctypes
import os

import pytest

from survlib.errors import RunError
from survlib.pipeline.planning import software
from survlib.pipeline.planning.planner import make_plan, slugs
from survlib.study import load_study
from tests.support import TIMES, TRIAL, write_study

REPORT = {"html", "pdf", "publish"}


def outputs(study):
    software.look_again()
    return {job.output for job in make_plan(load_study(study), study.parent, study.parent, False).jobs}


def reached(before, study):
    return {output.partition("/")[0] for output in outputs(study) - before}


@pytest.mark.parametrize(
    ("top", "own", "stages"),
    [
        ({"title": "New"}, {}, REPORT),
        ({}, {"label": "New"}, REPORT),
        ({"languages": ["en", "cs"]}, {}, REPORT | {"figures"}),
        ({"seed": 2}, {}, REPORT | {"analyse", "figures"}),
        ({"conventions": "r"}, {}, REPORT | {"analyse", "figures"}),
        ({}, {"landmarks": [3]}, REPORT | {"analyse", "figures"}),
        ({}, {"reference": "Drug"}, REPORT | {"ingest", "analyse", "figures"}),
    ],
)
def test_a_setting_reaches_only_what_depends_on_it(tmp_path, top, own, stages):
    before = outputs(write_study(tmp_path, {"os": TIMES}))
    assert reached(before, write_study(tmp_path, {"os": TIMES | own}, **top)) == stages


def test_content_decides_and_dates_do_not(tmp_path):
    study, data = write_study(tmp_path), tmp_path / "data.csv"
    before, old = outputs(study), data.stat()
    os.utime(data, (old.st_atime + 999, old.st_mtime + 999))
    assert reached(before, study) == set()
    data.write_text(TRIAL.replace("Drug,3", "Drug,4"))
    os.utime(data, ns=(old.st_atime_ns, old.st_mtime_ns))
    assert "ingest" in reached(before, study)


def test_without_pango_the_message_names_the_package_and_html_still_plans(tmp_path, monkeypatch):
    def missing(name):
        raise OSError(name)

    monkeypatch.setattr(ctypes, "CDLL", missing)
    with pytest.raises(RunError, match=r"libpango-1\.0-0.*formats: \[html\]"):
        outputs(write_study(tmp_path))
    assert "html" in reached(set(), write_study(tmp_path, formats=["html"]))


def test_file_names_are_plain_and_never_clash():
    named = slugs(["PFS", "os", "OS", "Délai / {x}", "../", "生存"])
    assert (named["PFS"], named["Délai / {x}"]) == ("pfs", "delai_x")
    assert len(set(named.values())) == 6
    assert all(slug.replace("_", "").isalnum() and slug.isascii() for slug in named.values())
