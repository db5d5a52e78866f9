from pathlib import Path

from survlib.delivery import manifest, transaction
from survlib.delivery.publishing import publish
from survlib.delivery.records import Record, headlines
from survlib.delivery.results_file import RESULTS_FILE, results_csv
from survlib.errors import RunError
from survlib.files import sha256
from survlib.pipeline.bundles import Members
from survlib.pipeline.gathering import all_results, label_warnings
from survlib.pipeline.plan import Plan
from survlib.pipeline.task import Task
from survlib.pipeline.workspace import prune
from survlib.study.disclosure import disclosed


def build(task: Task) -> Members:
    plan, study, out = task.plan, task.file.study, Path(task.plan.out)
    results, warnings = all_results(task), label_warnings(task)
    files, unprintable = {RESULTS_FILE: results_csv(results)}, set[str]()
    for members in task.inputs("html", "pdf", "docx", "rtf"):
        unprintable |= set(members.pop("unprintable.txt", b"").decode())
        files |= {name: content for name, content in members.items() if "/" in name or name.endswith(study.formats)}
    outputs = {name: sha256(files[name]) for name in sorted(files)}
    described = manifest.Manifest(plan.results_only, plan.inputs, disclosed(study), plan.versions, outputs)
    record = Record(
        {name: headlines(results[name]) for name in study.analyses},
        {name: task.inputs("ingest", name=name)[0]["listing.csv"] for name in study.analyses},
    )
    with transaction.publishing(out):
        if Plan.load(task.work).target != plan.target:
            raise RunError("A later run has taken over this folder.")
        notes = publish(out, study, described, files, record) + warnings
    if unprintable:
        notes.append(
            f"Warning: the PDF's fonts lack these, so it prints their codes or nothing: {' '.join(sorted(unprintable))}"
        )
    prune(plan)
    return {manifest.NAME: described.as_bytes(), "notes.txt": "\n".join(notes).encode()}
