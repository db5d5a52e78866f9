import time
from functools import partial

from survlib.pipeline.work.bundles import Members
from survlib.pipeline.work.packing import pack_results
from survlib.pipeline.work.task import Task
from survlib.results.metadata import Metadata
from survlib.results.results import Results
from survlib.simulation.analysis import run_scenario


def build(task: Task) -> Members:
    name, scenarios, study = task.job.arguments["name"], task.job.arguments["scenarios"], task.file.study
    simulation, results, last_told = study.simulations[name], Results(Metadata()), time.monotonic()

    def tell(finished: int, replicates: int) -> None:
        nonlocal last_told
        if time.monotonic() - last_told > 0.5:
            last_told = time.monotonic()
            task.report("running", share=(finished + replicates / simulation.replicates) / len(scenarios))

    for finished, (size, percent) in enumerate(scenarios):
        run_scenario(name, simulation, (size, percent), study.seed, results, partial(tell, finished))
    return pack_results(results)
