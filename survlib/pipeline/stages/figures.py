"""Draw an analysis, a simulation or the testing strategy, in one language."""

from survlib.analysis.results import Results
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import all_results, in_folder
from survlib.pipeline.work.packing import pack_images
from survlib.pipeline.work.task import Task
from survlib.report.figures import drawing
from survlib.report.view import View
from survlib.report.wording.language import writing_in
from survlib.report.wording.names import Names


def _of_the_strategy(task: Task, results: dict[str, Results]) -> Members:
    """The graph, and in a folder for each monitored hypothesis its boundaries."""
    from survlib.report.strategy.graph import strategy_figures

    study, given = task.file.study, task.job.arguments
    members = pack_images(strategy_figures(study, results, given["with_png"]))
    for name, analysis in study.analyses.items():
        if analysis.role == "hypothesis" and analysis.monitoring:
            view = View(results[name], study.confidence, Names.of(study, given["language"], analysis.group))
            members |= in_folder(task.plan.slugs[name], pack_images(drawing.boundary_figure(view, given["with_png"])))
    return members


def _draw(task: Task) -> Members:
    """An analysis's few settings come with the job, which spares it the time to load the study."""
    given, results = task.job.arguments, all_results(task)
    if given["of"] == "strategy":
        return _of_the_strategy(task, results)
    name, with_png = given["name"], given["with_png"]
    if given["of"] == "simulation":
        return pack_images(drawing.simulation_figures(task.file.study.simulations[name], results[name], with_png))
    view = View(results[name], given["confidence"], Names(**given["names"]))
    variants = [
        (each["label"], View(results[key], given["confidence"], Names(**each["names"])))
        for key, each in given["variants"].items()
    ]
    return pack_images(drawing.analysis_figures(view, with_png, variants, given["in_full"]))


def build(task: Task) -> Members:
    with writing_in(task.job.arguments["language"], task.job.arguments["decimal"]):
        return _draw(task)
