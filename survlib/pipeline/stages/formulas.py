from survlib.pipeline.bundles import Members
from survlib.pipeline.packing import pack_images
from survlib.pipeline.plan import needs_png
from survlib.pipeline.task import Task
from survlib.report.figures.drawing import typeset
from survlib.report.glossary import ENTRIES


def build(task: Task) -> Members:
    with_png = needs_png(task.plan.formats)
    return pack_images({method: typeset(entry.formula, with_png) for method, entry in ENTRIES.items() if entry.formula})
