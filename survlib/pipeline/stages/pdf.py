"""One language's report as a PDF."""

from survlib.documents.formats.pdf import render_pdf
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.task import SCRATCH, Task


def build(task: Task) -> Members:
    page = task.inputs("html")[0]["paged"].decode()
    return {f"report-{task.job.arguments['language']}.pdf": render_pdf(page, task.work / SCRATCH)}
