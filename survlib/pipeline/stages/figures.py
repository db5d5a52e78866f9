"""Draw an analysis, a simulation or the testing strategy, in one language."""

from functools import partial

from survlib.documents.contents import as_shown
from survlib.pipeline.drawing import analysis_figures, shaped, view_of
from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.gathering import all_results, in_folder
from survlib.pipeline.work.packing import pack_images
from survlib.pipeline.work.task import Task
from survlib.plotting.boundaries import boundaries
from survlib.plotting.canvas import drawn
from survlib.plotting.options import Styling, styled
from survlib.results.results import Results
from survlib.simulation.figure import rejection_rates
from survlib.wording.language import writing_in


def _of_the_strategy(task: Task, results: dict[str, Results]) -> Members:
    """The graph, and in a folder for each monitored hypothesis its boundaries."""
    from survlib.documents.strategy.graph import strategy_figures

    study, given = task.file.study, task.job.arguments
    members = pack_images(strategy_figures(study, results, given["with_png"]))
    for name, analysis in study.analyses.items():
        if analysis.role == "hypothesis" and analysis.monitoring:
            view = view_of(study, analysis, results[name])
            images = shaped(study, name, view, {"boundaries": partial(boundaries, view)}, given["with_png"])
            members |= in_folder(task.plan.slugs[name], pack_images(images))
    return members


def _draw(task: Task) -> Members:
    study, given, results = task.file.study, task.job.arguments, all_results(task)
    results = {name: as_shown(study, task.trial, name, each) for name, each in results.items()}
    if given["of"] == "strategy":
        return _of_the_strategy(task, results)
    name, with_png = given["name"], given["with_png"]
    if given["of"] == "simulation":
        return pack_images(drawn({"rates": partial(rejection_rates, study.simulations[name], results[name])}, with_png))
    return pack_images(analysis_figures(study, name, results, with_png))


def build(task: Task) -> Members:
    with (
        writing_in(task.job.arguments["language"], task.job.arguments["decimal"]),
        styled(Styling(task.file.study.figures)),
    ):
        return _draw(task)
