"""The Snakefile's way in, whether `survlib run` started Snakemake, a person did, or another workflow imports it."""

import atexit
import inspect
import os
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from survlib.errors import InputError, RunError, explained, harmless
from survlib.pipeline.planning.plan import Plan
from survlib.pipeline.running import watchdog

PLANNED = "planned"
# Snakemake's options that name a file of the user's, and what it calls its plugins' settings, which name others.
_PATH_OPTIONS = ("archive", "generate_unit_tests", "report_metadata", "runtime_profile")
_PLUGIN_SETTINGS = ("report_settings", "executor_settings")
_held = ExitStack()  # until Snakemake exits


def planned_in(work: str) -> str:
    """The setting that leads Snakemake, here or on a cluster's node, to a saved plan. No shell can garble it."""
    return f"{PLANNED}=at-{os.fsencode(work).hex()}"


def _in_module(workflow: Any) -> bool:
    return not workflow.modifier.is_main_snakefile()


def _stays_put(workflow: Any, config: dict[str, Any]) -> bool:
    """Whether the working directory is somebody else's to choose."""
    return not config.get(PLANNED) and (_in_module(workflow) or workflow.overwrite_workdir is not None)


def path_prefix(workflow: Any, config: dict[str, Any], plan: Plan) -> str:
    """What leads from the working directory to the work folder. Where it is empty, Snakemake is to move there."""
    return f"{Path(plan.work).as_posix()}/" if _stays_put(workflow, config) else ""


def _keep_paths_as_typed() -> None:
    """Snakemake is moved to the work folder, but `--report FILE` and its like mean the folder of the command.

    Snakemake shows a workflow none of these options, so they are made absolute in the function that holds them.
    """
    frames = (frame.frame for frame in inspect.stack(context=0) if frame.function == "args_to_api")
    command = next((frame.f_locals for frame in frames), None)
    if command is None:  # Snakemake was started from Python
        return
    typed_in = Path(command["workflow_api"]._workdir_handler.olddir or Path.cwd())
    for option in _PATH_OPTIONS:
        if path := getattr(command["args"], option):
            setattr(command["args"], option, typed_in / path)
    for settings in filter(None, map(command.get, _PLUGIN_SETTINGS)):
        for name, value in vars(settings).items():
            if isinstance(value, Path):
                setattr(settings, name, typed_in / value)


def _saved_plan(workflow: Any, config: dict[str, Any]) -> Plan:
    if others := config.keys() - {PLANNED}:
        raise InputError(f"Snakemake was given {', '.join(sorted(others))}. Write settings in the study file.")
    if workflow.is_main_process:
        watchdog.exit_with_the_run()
    return Plan.load(Path(os.fsdecode(bytes.fromhex(config[PLANNED].removeprefix("at-")))))


def _new_plan(workflow: Any, config: dict[str, Any]) -> Plan:
    from survlib.pipeline.blinding import redacted_errors
    from survlib.pipeline.running.request import request
    from survlib.pipeline.running.workspace import Workspace
    from survlib.study import load_study

    asked = request(workflow, config, _in_module(workflow))
    workspace = Workspace(asked.out)
    if _stays_put(workflow, config) and {"{", "}"} & set(str(workspace.work)):
        raise InputError(f"Snakemake would read the braces in {workspace.out} as wildcards. Use `survlib run`.")
    if not workflow.is_main_process:
        return Plan.load(workspace.work)
    with redacted_errors(asked.study, asked.flags.blinded):
        file = load_study(asked.study, asked.flags)
        _held.enter_context(workspace.held())
        os.environ[watchdog.VARIABLE] = watchdog.identity()
        plan = workspace.plan(file, asked.results_only, asked.accept, asked.amend)
    if _in_module(workflow):
        atexit.register(conclude, plan, config)  # Snakemake calls no handler of a module
    return plan


def open_plan(workflow: Any, config: dict[str, Any]) -> Plan:
    if workflow.is_main_process and not _stays_put(workflow, config):
        _keep_paths_as_typed()
    try:
        with explained():
            return _saved_plan(workflow, config) if config.get(PLANNED) else _new_plan(workflow, config)
    except RunError as error:
        print(harmless(str(error)), file=sys.stderr, flush=True)
        os._exit(error.exit_status)  # Snakemake would dress any exception in a traceback


def conclude(plan: Plan, config: dict[str, Any]) -> None:
    """For a person who started Snakemake: give the alerts, and say what is wrong or name the files that were made."""
    if config.get(PLANNED):
        return
    from survlib.pipeline.running.progress import Follower, closing_lines, warn
    from survlib.pipeline.running.workspace import Workspace

    workspace, follower = Workspace(Path(plan.out)), Follower(plan, say=lambda line: None)
    follower.poll()
    workspace.tell_alerts(warn)
    for failure in follower.failures:
        warn(failure["message"])
        workspace.log_failure(failure["exit_status"])
    if Path(plan.work, plan.target).exists():
        for line in closing_lines(plan, workspace.out, fresh=bool(follower.ended)):
            warn(line)
            workspace.log(line.replace(str(workspace.out), "."))
