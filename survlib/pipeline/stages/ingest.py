"""Read an analysis's subjects, and those of its sensitivity analyses."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from survlib.delivery.records.listings import subject_listing
from survlib.errors import InputError
from survlib.ingest.subjects import Account, DescribedSubjects, Reading, Subjects
from survlib.keys.fields import shown_path
from survlib.pipeline.labelling import values_held
from survlib.pipeline.planning.inputs import hashed_inputs
from survlib.pipeline.reading import read_subjects
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import HELD, VARIABLE_LABELS, in_folder
from survlib.pipeline.work.packing import pack
from survlib.pipeline.work.task import Task, changed_during_the_run

Table = TypeVar("Table", Subjects, DescribedSubjects)


def _as_planned(task: Task, reading: Reading) -> Reading:
    """The hash is of the very bytes that were parsed, so the manifest cannot misdescribe them."""
    if reading.sha256 not in (each["sha256"] for each in task.plan.inputs):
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
    readings = {role: _as_planned(task, reading) for role, reading in account.readings().items()}
    held = {HELD: json.dumps(values_held(source, subjects)).encode()}
    return subjects, account, pack("account", account.with_readings(readings)) | held


def _derived(subjects: Subjects) -> Members:
    if subjects.derivation is None:
        return {}
    return {"derived.csv": subjects.derivation(), "derived-as.txt": subjects.DERIVED_AS.encode()}


def build(task: Task) -> Members:
    name, study = task.job.arguments["name"], task.file.study
    subjects, account, members = read_as_planned(
        task, name, partial(read_subjects, task.file, name, study.analyses[name])
    )
    members |= pack("subjects", subjects) | _derived(subjects)
    members[VARIABLE_LABELS] = json.dumps([account.variable_labels, account.level_orders]).encode()
    members["listing.csv"] = subject_listing(study.analyses[name], subjects)
    for variant, settings in study.sensitivity_analyses(name).items():
        subjects, _account, told = read_as_planned(task, variant, partial(read_subjects, task.file, variant, settings))
        slug = task.plan.slugs[variant]
        members |= in_folder(f"sensitivity/{slug}", pack("subjects", subjects) | _derived(subjects))
        members |= in_folder(f"accounts/{slug}", told | {"listing.csv": subject_listing(settings, subjects)})
    return members
