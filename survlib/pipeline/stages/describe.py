"""Read and summarise every table of characteristics."""

from functools import partial

from survlib.characteristics.analysis import characterise
from survlib.pipeline.reading import read_characteristics
from survlib.pipeline.stages.ingest import read_as_planned
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import in_folder
from survlib.pipeline.work.packing import pack_results
from survlib.pipeline.work.task import Task


def build(task: Task) -> Members:
    study, members = task.file.study, Members()
    for name, table in study.characteristics.items():
        subjects, account, told = read_as_planned(task, name, partial(read_characteristics, task.file, name, table))
        results = characterise(subjects, study.conventions)
        results.metadata.variable_labels = account.variable_labels
        results.metadata.level_orders = account.level_orders
        members |= in_folder(task.plan.slugs[name], pack_results(results) | told)
    return members
