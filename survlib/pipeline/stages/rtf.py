"""One language's report as RTF: whole, and a file for each table and figure."""

from survlib.documents.formats.rtf import render_rtf
from survlib.documents.layout.document import assemble
from survlib.pipeline.stages.html import gather
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.task import Task
from survlib.wording.language import writing_in


def build(task: Task) -> Members:
    with writing_in(task.job.arguments["language"], task.file.study.decimal):
        return render_rtf(assemble(gather(task)))
