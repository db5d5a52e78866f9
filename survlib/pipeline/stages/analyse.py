"""Every method that applies to one table of subjects."""

import json

from survlib.analysis.endpoint import Endpoint
from survlib.analysis.methods import analyse
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import VARIABLE_LABELS
from survlib.pipeline.work.packing import unpack_subjects
from survlib.pipeline.work.task import Task


def build(task: Task) -> Members:
    name, study, members = task.job.arguments["name"], task.file.study, task.inputs("ingest")[0]
    results = analyse(Endpoint.of(study, name, study.analyses[name], unpack_subjects(members)))
    results.facts.variable_labels = json.loads(members[VARIABLE_LABELS])
    return results.pack()
