"""Run one job: `python -m survlib.pipeline.job OUTPUT`, where OUTPUT lies in the work folder."""

import gc
import os
import sys
from importlib import import_module
from pathlib import Path

from survlib.errors import RunError
from survlib.files import digest
from survlib.pipeline.blinding import redacted_errors
from survlib.pipeline.planning.plan import Plan
from survlib.pipeline.running.watchdog import exit_with_the_run
from survlib.pipeline.work import bundles
from survlib.pipeline.work.task import SCRATCH, UNBLINDED, Task

INPUTS = "its inputs"


def isolate(work: Path) -> None:
    """Before NumPy and matplotlib load: one thread, so that sums keep their order, and nothing of the user's."""
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ[variable] = "1"
    for variable in ("MATPLOTLIBRC", "MPLBACKEND"):
        os.environ.pop(variable, None)
    os.environ.update(
        MPLCONFIGDIR=str(work / SCRATCH / "matplotlib"), MPL_IGNORE_SYSTEM_FONTS="1", TMPDIR=str(work / SCRATCH)
    )


def _run(task: Task) -> None:
    job, output = task.job, task.work / task.job.output
    members = [bundles.label(task.work / path).members for path in job.inputs]
    used = [{name: sha256 for name, sha256 in each.items() if name.startswith(job.reads)} for each in members]
    recipe = job.recipe | {INPUTS: digest(used)}
    why = "rebuilt: it was missing or damaged" if job.output in task.plan.lost else "new"
    # An input that was rebuilt may have come out the same, as when another endpoint in the same file changed.
    for earlier in sorted(output.parent.glob(f"{job.slot}.*.zip")):
        if earlier != output and bundles.intact(earlier):
            before = bundles.label(earlier).recipe
            changed = [name for name in recipe if recipe[name] != before.get(name)]
            if not changed and job.stage != "publish":
                bundles.write(output, recipe, bundles.read(earlier))
                return task.report("reused")
            why = f"changed: {', '.join(changed)}" if changed else why
    task.report("running")
    bundles.write(output, recipe, import_module(f"survlib.pipeline.stages.{job.stage}").build(task))
    task.report("built", why=why)


def attempt(task: Task) -> int:
    """Returns the exit status."""
    try:
        with redacted_errors(Path(task.plan.study_path), task.plan.blinded):
            if not task.plan.blinded:
                (task.work / UNBLINDED).touch()  # by a job, so that a dry run leaves no such trace
            _run(task)
    except RunError as error:
        task.report("failed", message=str(error), exit_status=error.exit_status)
        print(error, file=sys.stderr)
        return error.exit_status
    return 0


def main(output: str) -> int:
    gc.set_threshold(200_000, 50, 100)  # a job builds one large structure and exits; searching it for cycles is wasted
    exit_with_the_run()
    *work, stage, name = Path(output).parts
    os.chdir(Path(*work))
    plan = Plan.load(Path())
    task = Task(plan, plan.by_output[f"{stage}/{name}"])
    isolate(task.work)
    return attempt(task)


if __name__ == "__main__":
    status = main(sys.argv[1])
    sys.stdout.flush()
    os._exit(status)  # everything is on disk, and tearing the objects down takes a noticeable time
