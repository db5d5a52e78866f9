"""Each guard exits 2, names the cause and the remedy, and changes nothing."""

import shutil

import pytest

from tests.strategy.looks.trial import FINAL, FIRST, SECOND, Trial, subjects
from tests.support import here


@pytest.fixture(scope="module")
def after_the_first(tmp_path_factory):
    trial = Trial(tmp_path_factory.mktemp("first"))
    trial.look("first")
    return trial.folder


@pytest.fixture
def trial(after_the_first, tmp_path):
    shutil.copytree(after_the_first, tmp_path / "trial", ignore=shutil.ignore_patterns(".work"))
    return Trial(tmp_path / "trial")


def test_a_look_out_of_order(trial):
    assert "second is not on record" in trial.refused(lambda: trial.look("final", status=2))
    trial.look("second")
    assert "the later look second is on record" in trial.refused(lambda: trial.look("first", status=2))
    assert "did you mean `final`" in trial.refused(lambda: trial.run("--look", "finale", status=2))


@pytest.mark.parametrize("damage", ["look.json", "results.csv", "manifest.json"])
def test_a_look_that_does_not_verify_stops_every_run(trial, damage):
    with (trial.out / "looks" / "first" / damage).open("ab") as file:
        file.write(b"0")
    assert f"changed: {damage}" in trial.refused(lambda: trial.run(cutoff=SECOND, status=2))
    assert f"looks/first: changed: {damage}" in here("verify", trial.out, status=1).err


def test_a_look_whose_folder_is_gone_is_not_forgotten(trial):
    trial.run(cutoff=SECOND)
    shutil.rmtree(trial.out / "looks")
    assert "this look was made" in trial.refused(lambda: trial.look("first", cutoff=SECOND, status=2))
    assert "looks/first" in here("verify", trial.out, status=1).err


def test_a_study_file_without_its_looks(trial):
    del trial.keys["looks"]
    assert "holds a look that the study file does not plan" in trial.refused(lambda: trial.run(status=2))


def test_a_look_again_gives_the_same_bytes_or_is_refused(trial):
    before = trial.files()
    trial.look("first")
    assert trial.files() == before
    assert "made on other data for pfs, os" in trial.refused(lambda: trial.look("first", cutoff=SECOND, status=2))


def test_a_look_needs_new_events(trial):
    assert "no more than the" in trial.refused(lambda: trial.look("second", cutoff=FIRST, status=2))


def _set(keys, path, value):
    *parents, last = path.split(".")
    for parent in parents:
        keys = keys.setdefault(parent, {})
    keys[last] = value


@pytest.mark.parametrize(
    ("path", "value", "told"),
    [
        ("alpha", 0.05, "alpha: was 0.025, and is now 0.05"),
        ("sides", 2, "sides: was 1, and is now 2"),
        ("testing.hypotheses.os.passes.pfs", 0.5, "os.passes.pfs: was 1.0, and is now 0.5"),
        ("looks.final.planned.os", 120, "looks.final.planned.os: was 110, and is now 120"),
        ("analyses.os.monitoring.spending", "pocock", "was obrien_fleming, and is now pocock"),
        ("analyses.os.strata", ["site"], "analyses.os.strata: was (not set), and is now [site]"),
        ("analyses.os.primary", "cox_wald", "analyses.os.primary: was logrank, and is now cox_wald"),
        ("analyses.os.where", {"site": 1}, "analyses.os.where.site: was (not set), and is now [1]"),
        ("analyses.os.margin", 1.3, "analyses.os.margin: was (not set), and is now 1.3"),
        ("analyses.os.time.to", "pfs", "analyses.os.time.to: was os, and is now pfs"),
    ],
)
def test_a_change_to_what_decides(trial, path, value, told):
    _set(trial.keys, path, value)
    assert told in trial.refused(lambda: trial.run(cutoff=SECOND, status=2))


def test_what_decides_nothing_may_be_edited(trial):
    shutil.copy(trial.folder / "data.csv", trial.folder / "export-2.csv")
    trial.keys["defaults"] |= {"data": "export-2.csv", "show_in": "months"}
    trial.keys["looks"]["first"]["label"] = "Interim"
    trial.keys["analyses"]["os"] |= {
        "label": "Survival",
        "subgroups": ["site"],
        "sensitivity": {"by_site": {"strata": "site"}},
    }
    trial.keys["analyses"]["other"] = trial.keys["analyses"]["pfs"] | {"primary": "none"}
    trial.look("second")
    assert not any(key[0] == "other" for key in trial.rows("primary", "testing"))


@pytest.mark.parametrize(
    ("path", "value", "told"),
    [
        ("analyses.os.monitoring.planned_events", 110, "planned_events: cannot stand beside `looks`"),
        ("analyses.os.monitoring.earlier_events", [30], "earlier_events: cannot stand beside `looks`"),
        ("analyses.os.monitoring.final", True, "final: cannot stand beside `looks`"),
        ("analyses.os.monitoring.final", False, "final: cannot stand beside `looks`"),
        ("testing.hypotheses.pfs.rejected", True, "rejected: cannot stand beside `looks`"),
        ("looks.final.planned.os", 70, "70 is no more than the 70 of second"),
        ("looks.final.planned.oss", 70, "did you mean `os`"),
        ("testing.hypotheses.rate", {"p": 0.01}, "give it with its one look"),
        ("analyses.os.monitoring.spending", {"nominal": {"first": 0.001, "second": 0.001}}, "`looks` and `order`"),
        ("analyses.os.primary", "maxcombo", "keep 'os' at one look"),
    ],
)
def test_keys_that_do_not_fit_the_looks(tmp_path, path, value, told):
    trial = Trial(tmp_path)
    _set(trial.keys, path, value)
    assert told in trial.run(status=2).err


def test_a_name_that_is_no_folder_s(tmp_path):
    assert (
        "names the look's folder" in Trial(tmp_path, looks={"../x": {"planned": {"pfs": 9, "os": 9}}}).run(status=2).err
    )


def test_flags_that_would_have_no_effect(trial, tmp_path):
    assert "--amend: neither" in trial.refused(lambda: trial.run("--amend", "No reason", cutoff=SECOND, status=2))
    assert "is not a date" in trial.run(cutoff="2021-02-30", status=2).err
    assert "--look needs `looks`" in Trial(tmp_path / "none", looks=None).look("first", status=2).err
    undated = Trial(tmp_path / "undated", analyses={name: {"time": "site", "event": "event"} for name in ("pfs", "os")})
    assert "cutoff: needs dates" in undated.run(cutoff=FINAL, status=2).err


def test_a_look_again_on_other_data_for_an_analysis_that_it_does_not_test(tmp_path):
    trial = Trial(tmp_path)
    trial.keys["analyses"]["other"] = trial.keys["analyses"]["pfs"] | {"data": "other.csv"}
    (tmp_path / "other.csv").write_text(subjects((1, 1)))
    trial.look("first")
    (tmp_path / "other.csv").write_text(subjects((0.5, 1)))
    assert "made on other data for other" in trial.refused(lambda: trial.look("first", status=2))


def test_a_look_again_after_other_reported_figures(tmp_path):
    trial = Trial(tmp_path, ratios=(0.9, 0.9))
    trial.keys["looks"]["first"]["reported"] = {"pfs": {"events": 70, "z": 1}, "os": {"events": 40, "z": 1}}
    trial.look("second")
    trial.keys["looks"]["first"]["reported"]["pfs"]["z"] = 5
    assert "made on other data for pfs" in trial.refused(lambda: trial.look("second", status=2))
    trial.look("second", "--amend", "A typing error")
    assert trial.value("pfs", "testing", "rejected_at") == 1


def test_a_blinded_look_needs_new_events(tmp_path):
    trial = Trial(tmp_path)
    trial.look("first", "--blinded")
    assert "no more than the" in trial.refused(lambda: trial.look("second", "--blinded", cutoff=FIRST, status=2))
