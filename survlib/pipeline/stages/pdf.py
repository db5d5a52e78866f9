from pathlib import Path
from tempfile import TemporaryDirectory

from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.task import SCRATCH, Task
from survlib.report.output.pdf import render_pdf


def build(task: Task) -> Members:
    page = task.inputs("html")[0]["paged"].decode()
    with TemporaryDirectory(dir=task.work / SCRATCH) as scratch:
        return {f"report-{task.job.arguments['language']}.pdf": render_pdf(page, Path(scratch))}
