"""Draw an analysis, a simulation or the testing strategy, in one language."""

from survlib.pipeline.bundles import Members
from survlib.pipeline.gathering import all_results
from survlib.pipeline.packing import pack_images
from survlib.pipeline.task import Task
from survlib.report.figures import drawing
from survlib.report.language import writing_in
from survlib.report.model import Image
from survlib.report.names import Names
from survlib.report.view import View


def _draw(task: Task) -> dict[str, Image]:
    """An analysis's few settings come with the job, which spares it the time to load the study."""
    given, results = task.job.arguments, all_results(task)
    if given["of"] == "strategy":
        return {}
    name, with_png = given["name"], given["with_png"]
    if given["of"] == "simulation":
        return drawing.simulation_figures(task.file.study.simulations[name], results[name], with_png)
    view = View(results[name], given["confidence"], Names(**given["names"]))
    return drawing.analysis_figures(view, with_png)


def build(task: Task) -> Members:
    with writing_in(task.job.arguments["language"], task.job.arguments["decimal"]):
        return pack_images(_draw(task))
