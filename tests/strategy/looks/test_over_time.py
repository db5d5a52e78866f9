"""Updates, amendments, looks made elsewhere, and what a look leaves on record."""

import datetime
import json
import re
import shutil

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

import survlib
from survlib import system
from survlib.delivery.looks.stored import read_look
from tests.strategy.looks.trial import FINAL, FIRST, LOOKS, SECOND, Trial
from tests.support import here, in_this_process

ON_RECORD = ("testing", "monitoring", "sequential_estimate")


def on_record(trial):
    return {key: value for key, value in trial.rows(*ON_RECORD).items() if key[-1] != "tested_now"}


def records(trial):
    return {name: (trial.out / "looks" / name / "look.json").read_bytes() for name in LOOKS}


@pytest.fixture(scope="module")
def without_updates(tmp_path_factory):
    trial = Trial(tmp_path_factory.mktemp("straight"), ratios=(0.55, 0.6))
    for name in LOOKS:
        trial.look(name)
    return trial


@pytest.mark.parametrize("seed", range(3))
def test_updates_anywhere_change_no_decision_and_no_recorded_value(without_updates, tmp_path, seed):
    trial, random, since = Trial(tmp_path, ratios=(0.55, 0.6)), np.random.default_rng(seed), "2020-06-01"
    for name, until in zip([*LOOKS, None], (FIRST, SECOND, FINAL, "2024-01-01"), strict=True):
        standing = on_record(trial) if trial.out.exists() else None
        first, last = map(datetime.date.fromisoformat, (since, until))
        for day in sorted(random.integers(0, (last - first).days, random.integers(0, 3))):
            trial.run(cutoff=str(first + datetime.timedelta(int(day))))
            assert standing in (None, on_record(trial))
            assert trial.value("os", "primary", "significant") is None
        if name:
            trial.look(name)
        since = until
    assert records(trial) == records(without_updates)
    assert on_record(trial) == on_record(without_updates)


def test_every_look_is_rebuilt_from_its_data_and_the_earlier_records(without_updates):
    trial = without_updates
    assert "So do its looks: final, first, second" in here("verify", trial.out).out
    assert "the same bytes" in here("verify", trial.out / "looks" / "second", "--rerun", trial.path).out
    manifest = json.loads((trial.out / "manifest.json").read_bytes())
    assert manifest["flags"] == {"look": "final", "cutoff": FINAL}
    assert manifest["looks"]["first"] == json.loads((trial.out / "looks/first/manifest.json").read_bytes())["sha256"]


def alone(folder, ratios=(0.9, 0.9), **monitoring):
    trial = Trial(folder, ratios, testing=None)
    trial.keys["analyses"]["os"]["monitoring"] = monitoring
    return trial


def obrien_fleming(time):
    return 2 * norm.sf(norm.isf(0.025 / 2) / time**0.5)


def test_the_lesser_of_the_planned_and_the_observed_share_is_spent(tmp_path):
    trial = alone(tmp_path, spending_time="minimum")
    trial.look("first")
    assert trial.value("os", "monitoring", "events", 1) > 40
    assert trial.value("os", "monitoring", "nominal_p", 1) == pytest.approx(obrien_fleming(40 / 110))


def test_a_look_that_reaches_the_final_events_early_is_the_final_one(tmp_path):
    trial = alone(tmp_path)
    trial.look("first", cutoff=FINAL)
    assert trial.value("os", "primary", "threshold") == pytest.approx(0.025)
    trial.look("second", cutoff="2024-01-01")
    assert trial.value("os", "primary", "threshold") is trial.value("os", "monitoring", "z", 2) is None


def test_an_amended_spending_function_keeps_what_was_spent(tmp_path):
    trial = alone(tmp_path, spending="pocock")
    trial.look("first")
    first = trial.value("os", "monitoring", "boundary", 1)
    trial.keys["analyses"]["os"]["monitoring"] = {"spending": {"power": 1}}
    trial.run("--amend", "Protocol <b>version 2</b>", cutoff="2021-03-01")
    trial.look("second", report=True)
    events = [trial.value("os", "monitoring", "events", look) for look in (1, 2)]
    boundaries = [trial.value("os", "monitoring", "boundary", look) for look in (1, 2)]
    correlation = (events[0] / events[1]) ** 0.5
    crossing = 1 - multivariate_normal([0, 0], [[1, correlation], [correlation, 1]]).cdf(boundaries)
    assert (boundaries[0], crossing) == pytest.approx((first, 0.025 * events[1] / 110), abs=2e-5)
    assert "Protocol &lt;b&gt;version 2&lt;/b&gt;" in trial.page() and "from pocock" in trial.page()


def test_an_amendment_cannot_take_back_spent_alpha(tmp_path):
    trial = Trial(tmp_path, ratios=(0.9, 0.9))
    trial.look("first"), trial.look("second")
    trial.keys["testing"]["hypotheses"]["pfs"]["weight"], trial.keys["testing"]["hypotheses"]["os"]["weight"] = 0, 1
    said = trial.refused(lambda: trial.look("final", "--amend", "All to survival", status=2))
    assert "pfs has spent an alpha of 0.01, which stays spent" in said


def test_a_corrected_look_is_decided_afresh_and_the_old_one_is_kept(tmp_path):
    trial = Trial(tmp_path, ratios=(0.3, 0.9))
    trial.look("first")
    assert trial.value("pfs", "testing", "rejected") == 1
    replaced = read_look(trial.out / "looks" / "first")
    corrected = Trial(tmp_path, ratios=(0.9, 0.9))
    corrected.look("first", "--amend", "The dates were wrong")
    assert corrected.value("pfs", "testing", "rejected") == 0
    assert read_look(trial.out / "history" / "look-first-0001") == replaced
    corrected.run(cutoff=SECOND, report=True)
    assert "The dates were wrong" in corrected.page()
    here("verify", trial.out / "looks" / "first", "--rerun", trial.path)


def test_looks_made_elsewhere_decide_as_those_made_here(without_updates, tmp_path):
    first = read_look(without_updates.out / "looks" / "first").record.courses
    typed = {
        name: {"events": course.observations[0].events, "z": course.observations[0].z} for name, course in first.items()
    }
    delivery = {"delivery": str(without_updates.out / "looks" / "first")}
    for number, elsewhere in enumerate(({"reported": typed}, delivery)):
        trial = Trial(tmp_path / str(number), ratios=(0.55, 0.6))
        trial.keys["looks"]["first"] |= elsewhere
        trial.look("second"), trial.look("final", report=True)
        expected = {key: pytest.approx(float(value)) for key, value in without_updates.rows("testing").items()}
        assert {key: float(value) for key, value in trial.rows("testing").items()} == expected
        assert ("typed in" in trial.page()) == ("reported" in elsewhere)
        assert str(without_updates.out) not in (trial.out / "manifest.json").read_text()


def test_a_p_value_from_elsewhere_counts_at_its_look_and_later(tmp_path):
    trial = Trial(tmp_path, ratios=(0.9, 0.1))
    trial.keys["testing"]["hypotheses"] |= {
        "os": {"weight": 0.6, "passes": {"rate": 1}},
        "rate": {"p": {"second": None}},
    }
    trial.look("first")
    assert [trial.value("rate", "testing", name) for name in ("rejected", "alpha", "p")] == [0, 0.015, None]
    trial.keys["testing"]["hypotheses"]["rate"]["p"]["second"] = 0.014
    trial.run(cutoff="2021-06-01")
    assert trial.value("rate", "testing", "rejected") == 0
    trial.look("second", report=True)
    assert trial.value("rate", "testing", "rejected_at") == 2


def test_harm_passes_no_alpha_on(tmp_path):
    trial = Trial(tmp_path, ratios=(3, 1), sides=2, alpha=0.05)
    trial.look("first"), trial.look("second")
    assert [trial.value("pfs", "testing", name) for name in ("rejected_at", "for_benefit")] == [1, 0]
    assert trial.value("os", "testing", "alpha") == pytest.approx(0.03)


def test_conditional_power_under_the_design_as_a_rule(tmp_path):
    rule = {"conditional_power": 0.2}
    for number, (under, futile) in enumerate((("trend", 1), ("design", 0))):
        trial = alone(tmp_path / str(number), (1, 1), design_hazard_ratio=0.4, futility=rule | {"under": under})
        trial.look("first")
        assert trial.value("os", "monitoring", "futile", 1) == futile


@pytest.mark.parametrize("layout", ["plan", "complete"])
def test_an_update_prints_no_p_value_of_the_present_data(tmp_path, layout):
    trial = Trial(tmp_path, ratios=(0.8, 0.8), layout=layout, languages=["en", "fr", "cs"])
    trial.keys["analyses"]["os"] |= {"subgroups": ["site"], "sensitivity": {"by_site": {"strata": "site"}}}
    trial.look("first")
    trial.run(cutoff="2021-07-01", report=True)
    present = [float(p) for key, p in trial.rows("primary", "logrank", "cox", "gehan").items() if key[-1] == "p" and p]
    pages = [
        trial.page(),
        (trial.out / "changes-en.html").read_text(),
        *map(type(trial.out).read_text, trial.out.glob("figures/*-en.svg")),
    ]
    text = re.sub(r"<[^>]*>", "", " ".join(pages))
    assert len(present) > 10 and [p for p in present if f"{p:.4f}" in text] == []
    assert "Descriptive update: no hypothesis is tested. Cut-off: 1 July 2021" in text and "Unblinded" in text
    assert f"{trial.value('os', 'monitoring', 'p', 1):.4f}" in text and "Second look (to come)" in text


def test_a_blinded_look_tells_no_decision(tmp_path):
    tables = []
    for number, ratios in enumerate(((0.3, 0.9), (0.9, 0.9))):
        trial = Trial(tmp_path / str(number), ratios)
        trial.look("first", "--blinded"), trial.run("--blinded", cutoff="2021-03-01", report=True)
        assert not trial.rows("testing", "primary") and not read_look(trial.out / "looks" / "first").record.courses
        tables.append({key: value for key, value in trial.rows("next_look").items() if key[-1] in ("place", "planned")})
        assert "Drug" not in trial.page() and "ejected" not in trial.page()
    assert tables[0] == tables[1] and len(tables[0]) == 4
    assert "its record is blinded" in trial.run("--accept", cutoff=SECOND, status=2).err


def test_a_held_look_is_not_on_record_until_it_is_accepted(tmp_path):
    trial = Trial(tmp_path, on_alert="stop")
    trial.run(cutoff="2020-12-01")
    data = trial.folder / "data.csv"
    data.write_text("".join(data.read_text().splitlines(keepends=True)[:-30]))
    trial.look("first", status=3)
    assert not (trial.out / "looks").exists()
    trial.look("first", "--accept")
    assert read_look(trial.out / "looks" / "first").record.date == FIRST


class Killed(BaseException):
    pass


def test_a_kill_at_any_rename_leaves_the_look_whole_or_absent(tmp_path, monkeypatch):
    start, real = Trial(tmp_path / "start"), system.replace
    start.look("first")
    start.run(cutoff=SECOND)
    outcomes = set()
    for survived in range(0, 100, 3):
        trial = Trial(shutil.copytree(start.folder, tmp_path / str(survived)))
        moves = []

        def replace(source, target, moves=moves, survived=survived):
            moves.extend([target] * (".work" not in str(target)))
            if len(moves) > survived:
                raise Killed
            real(source, target)

        with monkeypatch.context() as patch:
            patch.setattr(system, "replace", replace)
            try:
                trial.look("second")
                break
            except Killed:
                outcomes.add(recorded := (trial.out / "looks" / "second").exists())
        assert not recorded or read_look(trial.out / "looks" / "second").record.name == "second"
    assert outcomes == {False, True}


def test_from_python(tmp_path):
    trial = Trial(tmp_path)
    trial.path.write_text(json.dumps(trial.keys))
    with in_this_process():
        survlib.run(trial.path, trial.out, True, look="first", cutoff=datetime.date(2021, 1, 1))
    assert read_look(trial.out / "looks" / "first").record.date == FIRST


def older_keys(folder, **monitoring):
    trial = Trial(folder, ratios=(0.9, 0.7), looks=None, testing=None, on_alert="stop")
    trial.keys["analyses"]["os"]["monitoring"] = {"planned_events": 110} | monitoring
    return trial


@pytest.mark.parametrize(("plan", "told"), [({}, "does not list"), ({"final": True}, "made the final analysis")])
def test_without_looks_a_forgotten_look_is_held_and_warned_of(tmp_path, plan, told):
    trial = older_keys(tmp_path, **plan)
    trial.run(cutoff=FIRST)
    assert any("look forgotten" in line for line in trial.run(cutoff=SECOND, status=3, report=True).alerts)
    trial.run("--accept", cutoff=SECOND, report=True)
    assert told in trial.page()
    trial.run(cutoff=SECOND, report=True)
    assert told in trial.page()
    here("verify", trial.out, "--rerun", trial.path)


def test_without_looks_a_listed_look_raises_nothing(tmp_path):
    trial = older_keys(tmp_path)
    trial.run(cutoff=FIRST)
    trial.keys["analyses"]["os"]["monitoring"]["earlier_events"] = [int(trial.value("os", "monitoring", "events", 1))]
    assert not any("forgotten" in line for line in trial.run(cutoff=SECOND).alerts)


@pytest.mark.parametrize(("z", "status"), [(1.2, 2), (3.9, 0)])
def test_a_stated_rejection_must_have_been_possible(tmp_path, z, status):
    trial = Trial(tmp_path, looks=None)
    trial.keys["testing"]["hypotheses"]["os"]["rejected"] = True
    trial.keys["analyses"]["os"]["monitoring"] = {"planned_events": 110, "earlier_events": [55], "earlier_z": [z]}
    said = trial.run(cutoff=SECOND, status=status, report=True)
    assert "cannot have crossed" in said.err if status else "as the study file states" in trial.page()


def test_without_looks_the_warning_lasts_until_every_forgotten_look_is_listed(tmp_path):
    trial, events = older_keys(tmp_path), []
    del trial.keys["on_alert"]
    for cutoff in (FIRST, "2021-05-01", SECOND):
        trial.run(cutoff=cutoff)
        events.append(int(trial.value("os", "monitoring", "events", 1)))
    for listed, unlisted in ((events[1:2], events[:1]), (events[:2], [])):
        trial.keys["analyses"]["os"]["monitoring"]["earlier_events"] = listed
        trial.run(cutoff=SECOND)
        forgotten = json.loads((trial.out / "manifest.json").read_bytes()).get("forgotten_looks", {})
        assert [look["events"] for look in forgotten.values()] == unlisted
