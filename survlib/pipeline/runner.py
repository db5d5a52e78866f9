"""Drive Snakemake for `survlib run`, and turn whatever happens into a few plain lines."""

import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path

from survlib import system
from survlib.delivery import transaction
from survlib.delivery.manifest import Manifest
from survlib.errors import InputError, RunError, failure
from survlib.keys.flags import Flags
from survlib.pipeline import forking
from survlib.pipeline.blinding import redacted_errors
from survlib.pipeline.planning.plan import Plan
from survlib.pipeline.running import watchdog
from survlib.pipeline.running.progress import Follower, Say, closing_lines, display, warn
from survlib.pipeline.running.workspace import Workspace
from survlib.pipeline.snakefile import planned_in
from survlib.pipeline.work.task import SCRATCH
from survlib.resources import ROOT, SNAKEFILE
from survlib.study import StudyFile, load_study

SNAKEMAKE_LOG = "snakemake.log"
# As `-m snakemake`, but without searching its many modules for cycles while they load and again at exit.
_START = (
    "import atexit, gc, sys; gc.disable(); from snakemake.cli import main; gc.freeze(); gc.enable(); "
    "atexit.register(gc.freeze); sys.exit(main())"
)
_ELSEWHERE = ("--executor", "-e", "--profile")
_OURS_TO_SET = ("--config", "-C", "--configfile", "--configfiles", "--directory", "-d", "--snakefile", "-s")


@dataclass(frozen=True)
class Options:
    cores: int | None = None
    results_only: bool = False
    work: Path | None = None
    snakemake: Sequence[str] = ()
    accept: bool | str = False  # a text is the reason
    flags: Flags = field(default_factory=Flags)
    amend: str | None = None  # the reason
    rebuilding: Manifest | None = None  # of the delivery that `verify` builds again


def slurm_options() -> list[str]:
    if not find_spec("snakemake_executor_plugin_slurm"):
        raise RunError('--slurm needs the Slurm executor. In the checkout, run `pip install ".[slurm]"`.')
    return ["--profile", str(ROOT / "workflow" / "profiles" / "slurm")]


def _refuse_overrides(options: Options) -> None:
    for option in options.snakemake:
        if (name := option.partition("=")[0] if option.startswith("--") else option[:2]) in _OURS_TO_SET:
            raise InputError(f"{name} cannot be passed on to Snakemake. Write settings in the study file.")


def _command(plan: Plan, options: Options) -> list[str]:
    command = [sys.executable, "-P", "-c", _START, "--snakefile", str(SNAKEFILE), "--directory", plan.work]
    # Our own lock and hashes replace Snakemake's. The first option spares it a second of idling at exit.
    command += ["--max-jobs-per-timespan", "100/0s", "--scheduler", "greedy", "--nolock", "--drop-metadata"]
    command += ["--config", planned_in(plan.work), "--nocolor", "--workflow-profile", "none"]
    if options.cores or not any(option.partition("=")[0] in _ELSEWHERE for option in options.snakemake):
        command += ["--cores", str(options.cores or "all")]
    return [*command, *options.snakemake]


def _snakemake(plan: Plan, options: Options, follower: Follower) -> int:
    scratch = str(Path(plan.work, SCRATCH))
    environment = os.environ | {watchdog.VARIABLE: watchdog.identity(), "XDG_CACHE_HOME": scratch}
    environment.pop("SNAKEMAKE_PROFILE", None)  # it is meant for the user's other workflows
    environment.pop(forking.ADDRESS, None)
    # Snakemake's own options may send the jobs elsewhere, or run none.
    server: AbstractContextManager[dict[str, str]]
    server = nullcontext({}) if options.snakemake else forking.serving(plan.work, environment)
    with server as to_the_server, Path(plan.work, SNAKEMAKE_LOG).open("wb") as log, display(follower) as refresh:
        process = subprocess.Popen(
            _command(plan, options),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            env=environment | to_the_server,
            creationflags=system.creation_flags(),
        )
        try:
            while process.poll() is None:
                refresh()
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.1)
            refresh()
        finally:
            if process.poll() is None:
                system.stop(process, 20 if options.snakemake else 1)  # time to cancel jobs on a cluster
    return process.returncode


def _why_it_failed(file: StudyFile, plan: Plan, follower: Follower) -> RunError:
    if any(status["output"].startswith(("ingest/", "describe/")) for status in follower.failures):
        from survlib.pipeline.checking import check

        try:
            check(file)  # Snakemake stops at the first analysis that fails; this lists the problems of all
        except InputError as error:
            return error
    for status in follower.failures:
        return failure(status["exit_status"], status["message"])
    logs = (Path(plan.work, "logs", job.output).with_suffix(".log") for job in plan.jobs)
    log = next(
        (log for log in logs if log.exists() and b"Traceback" in log.read_bytes()), Path(plan.work, SNAKEMAKE_LOG)
    )
    last = log.read_text(errors="replace").strip().splitlines()[-1:]
    return RunError(f"The run failed, and nothing was published: {''.join(last):.300}\nThe details are in {log}")


def _build(workspace: Workspace, file: StudyFile, out: Path, options: Options, say: Say) -> list[str]:
    """Returns the closing lines."""
    plan = workspace.plan(file, options.results_only, options.accept, options.amend, options.rebuilding)
    fresh = not (workspace.work / plan.target).exists()
    if fresh or options.snakemake:
        follower = Follower(plan, say)
        if _snakemake(plan, options, follower):
            raise _why_it_failed(file, plan, follower)
        if options.snakemake and not any(status["output"] == plan.target for status in follower.ended.values()):
            print((workspace.work / SNAKEMAKE_LOG).read_text(errors="replace"), end="")  # a dry run, or a graph
            return []
        fresh = True
    return closing_lines(plan, out, fresh)


def _run(study: Path | StudyFile, out: Path, options: Options, say: Say, alert: Say) -> None:
    workspace = Workspace(out, options.work)
    if transaction.is_pending(workspace.out):
        with workspace.held():  # finish an interrupted delivery, even if the study has since gone wrong
            workspace.tell_alerts(alert)
    file = study if isinstance(study, StudyFile) else load_study(study, options.flags)

    with workspace.held():

        def say_and_log(line: str) -> None:
            say(line)
            workspace.log(line.replace(str(out), ".") if out.is_absolute() else line)

        try:
            closing = _build(workspace, file, out, options, say_and_log)
        except (RunError, OSError, KeyboardInterrupt) as error:
            with suppress(OSError, RunError):
                transaction.recover(workspace.out)
            with suppress(OSError):
                workspace.tell_alerts(alert)
                workspace.log_failure(getattr(error, "exit_status", 1))
            raise
        workspace.tell_alerts(alert)
        for line in closing:
            say_and_log(line)


def run(study: Path | StudyFile, out: Path, options: Options, say: Say = print, alert: Say = warn) -> None:
    _refuse_overrides(options)
    path, flags = (study.path, study.flags) if isinstance(study, StudyFile) else (study, options.flags)
    with redacted_errors(path, flags.blinded):
        _run(study, out, options, say, alert)
