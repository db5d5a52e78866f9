"""Replace the delivery in a folder, keeping the old one and anything else that would be overwritten."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from survlib.changes.alerts import UNBLINDED
from survlib.delivery import history, holding, manifest, outbox, transaction
from survlib.delivery.alerts.first_run import first_run_warnings
from survlib.delivery.alerts.looks import without_repeats
from survlib.delivery.alerts.review import Review, Version, review
from survlib.delivery.changes.rows import Change, compare
from survlib.delivery.holding import Accept
from survlib.delivery.looks.stored import files_to_keep
from survlib.delivery.manifest import CHANGES_FILE, CHANGES_FILES, Manifest
from survlib.delivery.records.stored import Record, read_record
from survlib.files import digest
from survlib.results.results import Results
from survlib.spreadsheet import write_csv
from survlib.study import StudyFile

DERIVED = "derived"


@dataclass(frozen=True)
class Update:
    """`files` are the delivery's. The `derived` rows name subjects, so they stand beside it, unlisted."""

    manifest: Manifest
    files: dict[str, bytes]
    record: Record
    derived: dict[str, bytes] = field(default_factory=dict)
    results: Mapping[str, Results] = field(default_factory=dict)


@dataclass
class _News:
    """What is to be said about an update."""

    files: dict[str, bytes] = field(default_factory=dict)
    alerts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def _present(out: Path, names: list[str]) -> dict[str, bytes]:
    return {name: (out / name).read_bytes() for name in names if (out / name).is_file()}


def _news(
    file: StudyFile, old: Version | None, update: Update, found: Review, accepted: Accept = False, held: bool = False
) -> _News:
    from survlib.delivery.alerts.wording import settings_changed, worded  # a first delivery seldom needs these
    from survlib.delivery.changes.page import Comparison, changes_page
    from survlib.wording.language import writing_in

    study, notes = file.study, []
    changes = compare(study, old.record if old else Record({}, {}), update.record, found)
    if accepted:
        reason = " ".join(accepted.split()) if isinstance(accepted, str) else ""
        changes.insert(len(found.alerts), Change("", "accepted", after=reason))
        subject = "The alerts were accepted, and the update was" if found.alerts else "The update was accepted, and"
        notes.append(f"{subject} published." + (f" The reason given: {reason}" if reason else ""))
    replaced = old.manifest if old else None
    comparison = Comparison(study, replaced, update.manifest, update.results, found, changes, held)
    pages = {f"changes-{language}.html": changes_page(comparison, language) for language in study.languages}
    with writing_in("en"):
        alerts = [f"alert: {line}" for line in worded(found.alerts)]
        notes += [settings_changed(found.edits)] if found.edits else []
    notes.append(f"What changed is in {CHANGES_FILE} and {next(iter(pages))}.")
    return _News({CHANGES_FILE: write_csv([Change._fields, *changes])} | pages, alerts, notes)


def _hold_unless_accepted(
    out: Path, file: StudyFile, old: Version | None, update: Update, found: Review, accept: Accept
) -> None:
    """`--accept` answers the alerts that were read, and no others. An unblinding has been accepted by now."""
    about_the_data = [alert for alert in found.alerts if alert.holds and alert.type is not UNBLINDED]
    if file.study.on_alert != "stop" or not about_the_data:
        return
    data = [each["sha256"] for each in update.manifest.inputs if "analysis" in each]
    identity = digest([data, [repr(alert) for alert in found.alerts]])
    if any(alert.type is UNBLINDED for alert in found.alerts):
        identity = f"{holding.UNBLINDING} {identity}"
    if not accept or holding.is_another_held(out, identity):
        news = _news(file, old, update, found, held=True)
        raise holding.hold(out, identity, news.files, news.alerts, accepted_another=bool(accept))


def _replaced(out: Path, old: Manifest) -> dict[str, bytes]:
    """With what stands beside it, so that its crosscheck cannot pass for that of the next."""
    patterns = (f"{DERIVED}/*.csv", "crosscheck/*.csv", "crosscheck/check.R")
    beside = [path.relative_to(out).as_posix() for pattern in patterns for path in sorted(out.glob(pattern))]
    return _present(out, [*old.outputs, *CHANGES_FILES, *beside])


def _commit(out: Path, old: Manifest | None, update: Update, news: _News) -> list[str]:
    new, notes = update.manifest, []
    files = update.files | update.derived | news.files | {history.LATEST: new.as_bytes(), manifest.NAME: new.as_bytes()}
    kept = update.record.as_files(new) | outbox.with_lines(out, news.alerts)
    replaced = _replaced(out, old) if old and old != new else {}
    if old and replaced:
        folder = history.next_folder(out)
        kept |= {f"{folder}/{name}": content for name, content in (replaced | {manifest.NAME: old.as_bytes()}).items()}
        notes.append(f"The delivery that this replaces is in {folder}/.")
    ours = {manifest.NAME: old.as_bytes()} if old else {}
    in_the_way = _present(out, [name for name in files if name not in replaced and name != history.LATEST])
    foreign = {name: content for name, content in in_the_way.items() if content not in (files[name], ours.get(name))}
    if foreign:
        folder = history.next_folder(out, "set-aside-")
        kept |= {f"{folder}/{name}": content for name, content in foreign.items()}
        notes.append(f"Not as survlib left them, so moved to {folder}/: {', '.join(foreign)}")
    look = files_to_keep(out, new, update.files | update.derived | news.files)
    transaction.commit(out, kept, files, remove=[name for name in replaced if name not in files], folders=look)
    holding.discard(out)
    return notes


def publish(out: Path, file: StudyFile, update: Update, accept: Accept = False) -> list[str]:
    """Call it while `transaction.publishing`. Returns what the user should be told; alerts go to the outbox."""
    previous, news = history.previous(out), _News()
    if previous != update.manifest:
        old = Version(previous, read_record(out, previous)) if previous else None
        found = review(out, file, old, update.manifest, update.record)
        found = replace(found, alerts=without_repeats(out, found.alerts))
        _hold_unless_accepted(out, file, old, update, found, accept)
        if old or found.alerts:
            answered = isinstance(accept, str) or any(alert.holds for alert in found.alerts)
            news = _news(file, old, update, found, answered and accept)
        news.notes += first_run_warnings(file.study, old.record if old else None, update.record)
    return _commit(out, previous, update, news) + news.notes
