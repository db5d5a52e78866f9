"""Gather what a run must know of those before it: the looks on record, the amendments, and the last run's look."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from survlib.delivery import history
from survlib.delivery.looks.stored import LOOKS, Damaged, StoredLook, folders_in, read_look
from survlib.delivery.manifest import Manifest
from survlib.delivery.results_file import RESULTS_FILE
from survlib.errors import InputError
from survlib.keys.analysis import Analysis
from survlib.results.looks import Amendment, Trial, Unlisted, from_plain
from survlib.spreadsheet import read_csv
from survlib.strategy.looks.guards import trial_so_far
from survlib.study import StudyFile

Inputs = list[dict[str, str]]  # as the manifest lists them


def _verified(folder: Path, name: str) -> StoredLook:
    try:
        look = read_look(folder)
    except Damaged as error:
        raise InputError(
            f"looks.{name}: {folder} does not verify ({error}), so the trial's decisions are not known. "
            "Restore that folder from a copy."
        ) from None
    if look.record.name != name:
        raise InputError(f"looks.{name}: {folder} holds the look {look.record.name}. Give it that name in `looks`.")
    return look


def _own_looks(out: Path, file: StudyFile) -> dict[str, StoredLook]:
    folders = folders_in(out)
    for name in (name for name in folders if name not in file.study.looks):
        raise InputError(
            f"{file.path}: looks: {folders[name]} holds a look that the study file does not plan. Keep every look that "
            "has been made in `looks`, under its name; or, for another trial, give another --out."
        )
    return {name: _verified(folder, name) for name, folder in folders.items()}


def _with_those_elsewhere(file: StudyFile, own: dict[str, StoredLook]) -> dict[str, StoredLook]:
    looks = dict(own)
    for name, look in file.study.looks.items():
        if look.delivery:
            looks[name] = _verified(file.folder / look.delivery, name)
            if name in own and not own[name].record.blinded and own[name].record != looks[name].record:
                raise InputError(f"{file.path}: looks.{name}.delivery: this folder has another such look. Remove it.")
        if name in looks and looks[name].record.blinded and not file.study.blinded:
            raise InputError(
                f"{file.path}: looks.{name}: its record is blinded, and holds no statistics. Run into the folder of "
                "the closed report, or give that report's look as `delivery`."
            )
    return looks


def _check_none_is_lost(out: Path, looks: dict[str, StoredLook], own: set[str], last: Manifest | None) -> None:
    """Each manifest vouches for the looks before it."""
    witnesses = [looks[name].manifest for name in own] + ([last] if last else [])
    for witness in witnesses:
        its_own = {witness.flags["look"]: ""} if "look" in witness.flags else {}
        for name, identity in (witness.looks | its_own).items():
            if name not in looks:
                raise InputError(
                    f"looks.{name}: this look was made, but {out / LOOKS / name} is gone. Restore that folder, or give "
                    "its place as `delivery`."
                )
            if identity and name in own and looks[name].manifest.identity != identity:
                raise InputError(
                    f"looks.{name}: {out / LOOKS / name} is not the look that later runs built on. Restore that folder."
                )


def _data_read(name: str, analysis: Analysis, inputs: Inputs) -> dict[str, Any]:
    files = {each["role"]: each["sha256"] for each in inputs if each.get("analysis") == name}
    named = {other: _data_read(other, settings, inputs) for other, settings in analysis.named.items()}
    return {"files": files, "cutoff": analysis.cutoff and analysis.cutoff.isoformat()} | named


def _last_looks(out: Path, last: Manifest) -> dict[str, Unlisted]:
    """Of each analysis that the last run held to a boundary without `looks`."""
    if last.settings.get("looks") or not (out / RESULTS_FILE).is_file():
        return {}
    rows = [row for row in read_csv((out / RESULTS_FILE).read_bytes()) if row.get("method") == "monitoring"]
    tested = {row["analysis"] for row in rows if row["statistic"] == "spent" and row["value"]}
    found = {}
    for row in (row for row in rows if row["statistic"] == "events" and row["analysis"] in tested):
        plan, events = last.settings["analyses"][row["analysis"]]["monitoring"], int(float(row["value"]))
        found[row["analysis"]] = Unlisted(events, plan["final"] or events >= plan["planned_events"])  # the last stays
    return found


def _is_allowed_for(file: StudyFile, name: str, look: Unlisted) -> bool:
    study = file.study
    settings, hypothesis = study.analyses.get(name), study.testing.graph.get(name) if study.testing else None
    if settings is None or settings.role == "nominal" or study.blinded or (hypothesis and hypothesis.rejected):
        return True  # it is not tested again
    reported = [each.reported[name].events for each in study.looks.values() if name in each.reported]
    listed = settings.monitoring.earlier_events if settings.monitoring and not look.final else ()
    return look.events in (*reported, *listed)


def _unsettled(file: StudyFile, name: str, look: Unlisted | None) -> Unlisted | None:
    """Of a look and those before it, the ones that the study file still does not allow for."""
    if look is None:
        return None
    before = _unsettled(file, name, look.before)
    return before if _is_allowed_for(file, name, look) else replace(look, before=before)


def _with_unlisted_looks(trial: Trial, out: Path, file: StudyFile, last: Manifest, same_inputs: bool) -> Trial:
    made = {} if same_inputs else _last_looks(out, last)
    before = {name: from_plain(Unlisted, look) for name, look in last.forgotten_looks.items()}
    made, before = (
        {name: left for name, look in looks.items() if (left := _unsettled(file, name, look))}
        for looks in (made, before)
    )
    return replace(trial, last_looks=made, forgotten_before=before)


def recall(out: Path, file: StudyFile, inputs: Inputs, amend: str | None, rebuilding: Manifest | None = None) -> Trial:
    """Raises InputError if this run may not be made. A delivery that is being rebuilt brings its own amendments."""
    study, last = file.study, rebuilding or history.previous(out)
    if amend is not None and not amend.strip():
        raise InputError("--amend needs a reason, which every later report lists.")
    for flag, given in (("--look", file.flags.look), ("--amend", amend)) if not study.looks else ():
        if given is not None:
            raise InputError(f"{file.path}: {flag} needs `looks` in the study file. Plan them there, or leave it out.")
    own = _own_looks(out, file)
    looks = _with_those_elsewhere(file, own)
    _check_none_is_lost(out, looks, {name for name in own if looks[name] is own[name]}, None if rebuilding else last)

    trial = Trial()
    if study.looks:
        amendments = [from_plain(Amendment, each) for each in (last.amendments if last else ())]
        analyses = study.analyses if file.flags.look else {}
        data = {name: _data_read(name, analysis, inputs) for name, analysis in analyses.items()}
        trial = trial_so_far(file, {name: look.record for name, look in looks.items()}, amendments, data, amend)
        hashes = {each.name: own[each.name].manifest.identity for each in trial.earlier if each.name in own}
        trial = replace(trial, hashes=hashes)
    if last is None:
        return trial
    same_inputs = rebuilding is not None or (last.inputs, last.flags) == (inputs, file.flags.given())
    return _with_unlisted_looks(trial, out, file, last, same_inputs)
