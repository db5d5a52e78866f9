"""Carry out the testing strategy on the results of the analyses."""

from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import all_results, in_folder
from survlib.pipeline.work.packing import pack_results
from survlib.pipeline.work.task import Task
from survlib.strategy.deciding import decisions


def build(task: Task) -> Members:
    members = Members()
    for name, decided in decisions(task.file.study, all_results(task)).items():
        members |= in_folder(task.plan.slugs[name], pack_results(decided))
    return members
