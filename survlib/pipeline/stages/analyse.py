"""Every method that applies to one table of subjects."""

import json

from survlib.pipeline.analysing import analyse
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import VARIABLE_LABELS
from survlib.pipeline.work.packing import pack_results, unpack
from survlib.pipeline.work.task import Task


def build(task: Task) -> Members:
    name, study, members = task.job.arguments["name"], task.file.study, task.inputs("ingest")[0]
    results = analyse(study, name, study.analyses[name], unpack("subjects", members))
    results.metadata.variable_labels, results.metadata.level_orders = json.loads(members[VARIABLE_LABELS])
    return pack_results(results)
