"""A job's inputs, put together by the names that the study gives them.

A bundle that holds several things keeps each in a folder named by its slug.
"""

import json
from collections.abc import Iterator
from dataclasses import replace

from survlib.ingest.subjects import Account
from survlib.pipeline.labelling import check_labels
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.packing import unpack, unpack_results
from survlib.pipeline.work.task import Task
from survlib.results.results import Results

HELD = "held.json"
VARIABLE_LABELS = "subjects-labels.json"


def in_folder(folder: str, members: Members) -> Members:
    return {f"{folder}/{name}": content for name, content in members.items()}


def from_folder(folder: str, members: Members) -> Members:
    prefix = f"{folder}/"
    return {name.removeprefix(prefix): content for name, content in members.items() if name.startswith(prefix)}


def named_results(task: Task, bundles: list[Members]) -> dict[str, Results]:
    """From bundles that hold a folder of results for each of several names."""
    members = {name: content for bundle in bundles for name, content in bundle.items()}
    present = (name for name, slug in task.plan.slugs.items() if f"{slug}/results.json" in members)
    return {name: unpack_results([from_folder(task.plan.slugs[name], members)]) for name in present}


def all_results(task: Task) -> dict[str, Results]:
    """Of everything among the job's inputs, in the study's order, with the strategy's decisions merged in."""
    found = named_results(task, task.inputs("describe"))
    for name in task.plan.slugs:
        if own := task.inputs("analyse", "simulate", name=name):
            found[name] = unpack_results(own)
    for stage in ("decide", "sensitivity"):
        for name, further in named_results(task, task.inputs(stage)).items():
            found[name] = found[name].with_rows(further) if name in found else further
    return {name: replace(found[name], name=name) for name in task.plan.slugs if name in found}


def _readings(task: Task) -> Iterator[tuple[str, Members]]:
    study, slugs = task.file.study, task.plan.slugs
    for name in study.analyses:
        members = task.inputs("ingest", name=name)[0]
        yield name, members
        yield from (
            (variant, from_folder(f"accounts/{slugs[variant]}", members))
            for variant in study.sensitivity_analyses(name)
        )
    for members in task.inputs("describe"):
        yield from ((name, from_folder(slugs[name], members)) for name in study.characteristics)


def all_accounts(task: Task) -> dict[str, Account]:
    return {name: unpack("account", members) for name, members in _readings(task)}


def label_warnings(task: Task) -> list[str]:
    """Raises InputError for a label of a column that no file has, and for a colour of no arm."""
    if not (task.file.study.labels or task.file.study.figures.colours):
        return []
    readings = [members for _name, members in _readings(task)]
    return check_labels(
        task.file, [unpack("account", each) for each in readings], [json.loads(each[HELD]) for each in readings]
    )
