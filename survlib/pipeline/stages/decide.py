"""Carry out the testing strategy and the looks on the results of the analyses."""

from survlib.delivery.looks.stored import RECORD_FILE, record_bytes
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import all_results, in_folder
from survlib.pipeline.work.packing import pack_results
from survlib.pipeline.work.task import Task
from survlib.strategy.decisions import decide


def build(task: Task) -> Members:
    decided = decide(task.file.study, task.trial, all_results(task))
    members = {RECORD_FILE: record_bytes(decided.record)} if decided.record else {}
    for name, further in decided.further.items():
        members |= in_folder(task.plan.slugs[name], pack_results(further))
    return members
