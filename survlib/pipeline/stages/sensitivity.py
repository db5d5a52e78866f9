"""An analysis's sensitivity analyses. Each is quicker than starting a job, so they share one."""

from survlib.endpoints.kinds import kind_of
from survlib.pipeline.analysing import analyse
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import all_results, from_folder, in_folder
from survlib.pipeline.work.packing import pack_results, unpack
from survlib.pipeline.work.task import Task


def build(task: Task) -> Members:
    study, read, members = task.file.study, task.inputs("ingest")[0], Members()
    for name, settings in study.sensitivity_analyses(task.job.arguments["name"]).items():
        slug = task.plan.slugs[name]
        subjects = unpack("subjects", from_folder(f"sensitivity/{slug}", read))
        members |= in_folder(slug, pack_results(analyse(study, name, settings, subjects)))
    name = task.job.arguments["name"]
    if (analysis := study.analyses[name]).follows_the_decision:
        further = kind_of(analysis).after_the_decision(
            name, analysis, unpack("subjects", read), study, all_results(task)[name]
        )
        members |= in_folder(task.plan.slugs[name], pack_results(further))
    return members
