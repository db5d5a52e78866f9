"""Read an analysis's subjects, and those of its sensitivity analyses."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from survlib.delivery.records.listings import subject_listing
from survlib.errors import InputError
from survlib.ingest.subjects import Account, DescribedSubjects, Reading, Subjects
from survlib.pipeline.labelling import values_held
from survlib.pipeline.planning.inputs import hashed_inputs
from survlib.pipeline.reading import read_subjects
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import HELD, VARIABLE_LABELS, in_folder
from survlib.pipeline.work.packing import pack_account, pack_subjects
from survlib.pipeline.work.task import Task, changed_during_the_run
from survlib.study.keys.fields import shown_path

Table = TypeVar("Table", Subjects, DescribedSubjects)


def _as_planned(task: Task, name: str, role: str, reading: Reading) -> Reading:
    """The hash is of the very bytes that were parsed, so the manifest cannot misdescribe them."""
    if reading.sha256 not in task.plan.hashes(role, name).values():
        raise changed_during_the_run(reading.name)
    return replace(reading, name=shown_path(reading.name))


def read_as_planned(task: Task, name: str, read: Callable[[], tuple[Table, Account]]) -> tuple[Table, Account, Members]:
    """The subjects, their account, and the members that tell how they were read."""
    source = task.file.study.sources()[name]
    try:
        subjects, account = read()
    except InputError:
        if hashed_inputs(task.file) != task.plan.inputs:
            raise changed_during_the_run(source.data) from None
        raise
    readings = {role: _as_planned(task, name, role, reading) for role, reading in account.readings().items()}
    held = {HELD: json.dumps(values_held(source, subjects)).encode()}
    return subjects, account, pack_account(account.with_readings(readings)) | held


def _derived(subjects: Subjects) -> Members:
    return {"derived.csv": subjects.derivation()} if subjects.derivation else {}


def build(task: Task) -> Members:
    name, study = task.job.arguments["name"], task.file.study
    subjects, account, members = read_as_planned(
        task, name, partial(read_subjects, task.file, name, study.analyses[name])
    )
    members |= pack_subjects(subjects) | _derived(subjects)
    members[VARIABLE_LABELS] = json.dumps(account.variable_labels).encode()
    members["listing.csv"] = subject_listing(subjects)
    for variant, settings in study.variants(name).items():
        subjects, _account, told = read_as_planned(task, variant, partial(read_subjects, task.file, variant, settings))
        slug = task.plan.slugs[variant]
        members |= in_folder(f"variants/{slug}", pack_subjects(subjects) | _derived(subjects))
        members |= in_folder(f"accounts/{slug}", told | {"listing.csv": subject_listing(subjects)})
    return members
