"""What a person asked for who started Snakemake, or imported our Snakefile as a module.

Only the study file's path is taken from Snakemake, whose own loader would read the label No as false. So any setting
that Snakemake would lay over that file is refused.
"""

import inspect
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from snakemake.common.configfile import load_configfile

from survlib.errors import InputError
from survlib.keys.flags import Flags
from survlib.resources import DEFAULT_STUDY
from survlib.study import Study

Config = dict[str, Any]
_OF_THE_RUN = ("out", "accept", "results_only", "look", "cutoff", "as_of", "amend", "blinded")
_BODY = ("analyses", "characteristics", "simulations")
_CONVENTIONAL = Path("config", "config.yaml")


@dataclass(frozen=True)
class Request:
    study: Path
    out: Path
    accept: bool | str
    results_only: bool
    flags: Flags
    amend: str | None


def _folders() -> list[Path]:
    """The working directory and, under --directory, the folder that the command was typed in.

    Snakemake tells a workflow nothing of the second; only its own caller knows it.
    """
    callers = (frame.frame.f_locals.get("self") for frame in inspect.stack(context=0))
    handlers = (getattr(caller, "__dict__", {}).get("_workdir_handler") for caller in callers)
    return [Path.cwd(), *(handler.olddir for handler in handlers if handler and handler.olddir)]


def _find(path: Path) -> Path | None:
    return next((folder / path for folder in _folders() if (folder / path).is_file()), None)


def _flag(config: Config, key: str) -> bool:
    value = str(config.get(key, False)).lower()
    if value not in ("true", "false"):
        raise InputError(f"--config {key}={config[key]}: give true or false.")
    return value == "true"


def _accept(config: Config) -> bool | str:
    """A reason has several words, so that a misspelt "false" is not taken for one."""
    given = str(config.get("accept", ""))
    return given if len(given.split()) > 1 else _flag(config, "accept")


def _text(config: Config, key: str) -> str | None:
    return None if config.get(key) is None else str(config[key])


def _refuse(keys: list[str], study: Path) -> None:
    if keys:
        raise InputError(
            f"{', '.join(f'`{key}`' for key in keys)}: given to Snakemake apart from the study file {study}, where it "
            f"would have no effect. Write it in that file, and give that one alone. Beside it Snakemake takes "
            f"{', '.join(_OF_THE_RUN)}."
        )


def _given_whole(files: dict[Path, Config], config: Config, in_module: bool) -> Path | None:
    """The config file that is itself the study."""
    if any(key in config for key in _BODY):
        studies = [path for path, keys in files.items() if any(key in keys for key in _BODY)]
        if not studies:
            raise InputError('The study was given as keys, and survlib needs its file. Give {"study": "PATH"} instead.')
        return studies[-1]
    if len(files) == 1 and not in_module:
        [(path, keys)] = files.items()
        if keys.keys() - {"study", *_OF_THE_RUN} and not _find(Path(str(config.get("study")))):
            return path  # a faulty one, whose own errors are the ones to tell
    return None


def _named(config: Config, in_module: bool) -> Path:
    if "study" in config:
        return _find(Path(str(config["study"]))) or Path(str(config["study"]))
    if found := _find(_CONVENTIONAL):
        return found
    if in_module:
        raise InputError('The module was given no study. Add `config: {"study": "PATH"}` to it.')
    return DEFAULT_STUDY


def _typed_over(workflow: Any, config: Config) -> list[str]:
    """Keys from the command line that the importing workflow did not hand on to the module."""
    typed = workflow.config_settings.overwrite_config
    return [key for key in typed if key in Study.model_fields and typed[key] != config.get(key)]


def request(workflow: Any, config: Config, in_module: bool) -> Request:
    if in_module and not config:
        config = workflow.modifier.parent_modifier.globals["config"]
    paths = [path for path in workflow.configfiles if path not in workflow.overwrite_configfiles]
    files = {Path(path): load_configfile(path) for path in (*paths, *workflow.overwrite_configfiles)}
    if study := _given_whole(files, config, in_module):
        overrides = [key for key in config | files[study] if config.get(key) != files[study].get(key)]
    else:
        study, overrides = _named(config, in_module), [key for key in config if key != "study"]
    if in_module:  # the importing workflow has keys of its own
        overrides = [key for key in overrides if key in Study.model_fields] + _typed_over(workflow, config)
    _refuse([key for key in dict.fromkeys(overrides) if key not in _OF_THE_RUN], study)
    look, cutoff, as_of, amend = (_text(config, key) for key in ("look", "cutoff", "as_of", "amend"))
    blinded = "blinded" in overrides and _flag(config, "blinded")  # and not the study file's own key
    if "blinded" in overrides and not blinded:
        _refuse(["blinded"], study)
    flags, out = Flags(look, cutoff, as_of, blinded), Path(str(config.get("out", "results")))
    return Request(study, out, _accept(config), _flag(config, "results_only"), flags, amend)
