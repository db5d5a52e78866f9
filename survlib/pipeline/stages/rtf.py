"""One language's report as RTF: whole, and a file for each table and figure."""

from survlib.pipeline.stages.html import gather
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.task import Task
from survlib.report.document import assemble
from survlib.report.language import writing_in
from survlib.report.output.rtf import render_rtf


def build(task: Task) -> Members:
    with writing_in(task.job.arguments["language"], task.file.study.decimal):
        return render_rtf(assemble(gather(task)))
