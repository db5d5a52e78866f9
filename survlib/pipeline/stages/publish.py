"""Put the delivery together, and hand it to the output folder."""

import json
from pathlib import Path

from survlib.delivery import manifest, transaction
from survlib.delivery.alerts.edits import selections
from survlib.delivery.looks.stored import LOOKS, RECORD_FILE
from survlib.delivery.publishing import DERIVED, Update, publish
from survlib.delivery.records.headlines import headlines
from survlib.delivery.records.stored import Extent, Record
from survlib.delivery.results_file import RESULTS_FILE, results_csv
from survlib.errors import RunError
from survlib.files import sha256
from survlib.pipeline.planning.plan import Plan
from survlib.pipeline.running.workspace import BESIDE, NOTES, Workspace, prune
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import all_accounts, all_results, label_warnings
from survlib.pipeline.work.task import Task
from survlib.results.looks import as_plain
from survlib.results.results import Results
from survlib.study.as_run import AS_RUN_FILE, study_as_run
from survlib.study.disclosure import disclosed


def _from_ingest(task: Task, member: str, variants_folder: str) -> dict[str, bytes]:
    """By the name of each analysis and sensitivity analysis that has this member."""
    study, found = task.file.study, Members()
    for name in study.analyses:
        members = task.inputs("ingest", name=name)[0]
        paths = {
            each: f"{variants_folder}/{task.plan.slugs[each]}/{member}" for each in study.sensitivity_analyses(name)
        }
        found |= {each: members[path] for each, path in ({name: member} | paths).items() if path in members}
    return found


def _record(task: Task, results: dict[str, Results]) -> Record:
    study, sources = task.file.study, task.file.study.sources()
    return Record(
        headlines(study, results),
        _from_ingest(task, "listing.csv", "accounts"),
        {
            name: Extent(account.data.rows, account.latest_date, selections(sources[name]))
            for name, account in all_accounts(task).items()
        },
    )


def _update(task: Task, documents: Members) -> Update:
    plan, results = task.plan, all_results(task)
    files = {RESULTS_FILE: results_csv(results), AS_RUN_FILE: study_as_run(task.file.study)} | documents
    if task.trial.look:
        files[RECORD_FILE] = task.inputs("decide")[0][RECORD_FILE]
    outputs = {name: sha256(files[name]) for name in sorted(files)}
    described = manifest.Manifest(
        plan.results_only,
        plan.inputs,
        disclosed(task.file.study),
        plan.versions,
        outputs,
        flags=plan.flags,
        looks=task.trial.hashes,
        amendments=[as_plain(each) for each in task.trial.amendments],
        forgotten_looks={name: as_plain(look) for name, look in task.trial.forgotten(results).items()},
    )
    rows = _from_ingest(task, "derived.csv", "sensitivity")
    data_sets = _from_ingest(task, "derived-as.txt", "sensitivity")
    derived = {
        f"{DERIVED}/{plan.slugs[name]}-{data_sets[name].decode()}.csv": content for name, content in rows.items()
    }
    return Update(described, files, _record(task, results), derived, results)


def _documents(task: Task) -> tuple[Members, list[str]]:
    """With the warnings that bear on them."""
    files, unprintable, warnings = Members(), set[str](), label_warnings(task)
    formats = tuple(task.plan.formats)
    for members in task.inputs("html", "pdf", "docx", "rtf"):
        unprintable |= set(members.pop("unprintable.txt", b"").decode())
        files |= {name: content for name, content in members.items() if "/" in name or name.endswith(formats)}
        if "trace.csv" in members:
            files.setdefault("trace.csv", members["trace.csv"])  # the first language's
    if unprintable:
        lacking = " ".join(sorted(unprintable))
        warnings.append(f"Warning: the PDF's fonts lack these, so it prints their codes or nothing: {lacking}")
    if any(text for _place, text in task.plan.withheld):
        named = "an arm or a subject" if task.plan.blinded else "a subject"
        warnings.append(f"Warning: a title, a note or a file's name names {named}, which is printed as (withheld).")
    return files, warnings


def build(task: Task) -> Members:
    plan, out = task.plan, Path(task.plan.out)
    documents, warnings = _documents(task)
    update = _update(task, documents)
    with transaction.publishing(out):
        if Plan.load(task.work).target != plan.target:
            raise RunError("A later run has taken over this folder.")
        if not plan.blinded:
            Workspace(out).log_unblinded()
        notes = publish(out, task.file, update, plan.accept) + warnings
    if task.trial.look:
        notes.append(f"The look {task.trial.look} is on record in {LOOKS}/{task.trial.look}/.")
    elif task.file.study.looks:
        notes.append("This is an update: it tests nothing. To make a look, give --look.")
    prune(plan)
    beside = {name: sha256(content) for name, content in update.derived.items()}
    receipt = {manifest.NAME: update.manifest.as_bytes(), BESIDE: json.dumps(beside).encode()}
    return receipt | {NOTES: "\n".join(notes).encode()}
