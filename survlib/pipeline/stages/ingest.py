from dataclasses import replace

from survlib.delivery.records import subject_listing
from survlib.errors import InputError
from survlib.ingest.subjects import Reading
from survlib.pipeline.bundles import Members
from survlib.pipeline.inputs import hashed_inputs
from survlib.pipeline.packing import pack_account, pack_subjects
from survlib.pipeline.reading import read_subjects
from survlib.pipeline.task import Task, changed_during_the_run
from survlib.study.fields import shown_path


def _as_planned(task: Task, role: str, reading: Reading) -> Reading:
    """The hash is of the very bytes that were parsed, so the manifest cannot misdescribe them."""
    if reading.sha256 not in task.plan.hashes(role, task.job.arguments["name"]).values():
        raise changed_during_the_run(reading.name)
    return replace(reading, name=shown_path(reading.name))


def build(task: Task) -> Members:
    name = task.job.arguments["name"]
    analysis = task.file.study.analyses[name]
    try:
        subjects, account = read_subjects(task.file, name, analysis)
    except InputError:
        if hashed_inputs(task.file) != task.plan.inputs:
            raise changed_during_the_run(analysis.data) from None
        raise
    joined = account.joined and _as_planned(task, "join", account.joined)
    account = replace(account, data=_as_planned(task, "data", account.data), joined=joined)
    return pack_subjects(subjects) | pack_account(account) | {"listing.csv": subject_listing(subjects)}
