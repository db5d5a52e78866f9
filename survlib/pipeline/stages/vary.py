"""An analysis's sensitivity analyses. Each is quicker than starting a job, so they share one."""

from survlib.analysis.endpoint import Endpoint
from survlib.analysis.methods import analyse
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import from_folder, in_folder
from survlib.pipeline.work.packing import unpack_subjects
from survlib.pipeline.work.task import Task


def build(task: Task) -> Members:
    study, read, members = task.file.study, task.inputs("ingest")[0], Members()
    for name, settings in study.variants(task.job.arguments["name"]).items():
        slug = task.plan.slugs[name]
        subjects = unpack_subjects(from_folder(f"variants/{slug}", read))
        members |= in_folder(slug, analyse(Endpoint.of(study, name, settings, subjects)).pack())
    return members
