"""study-as-run.yaml: the study with its defaults written out, as a study file."""

from collections.abc import Iterable, Iterator
from typing import Any

import yaml
from pydantic import ValidationError

from survlib.keys.analysis import Analysis
from survlib.keys.fields import KeyPath, KeyProblem, Keys
from survlib.keys.settings import MethodSettings
from survlib.study.disclosure import disclosed
from survlib.study.model import Study

AS_RUN_FILE = "study-as-run.yaml"
WITHHELD = "(withheld)"
_FIRST = ("format_version", "study", "title", "label", "population", "data")
_LAST = (*MethodSettings.model_fields, "outputs", "sensitivity", "characteristics", "analyses", "simulations", "labels")
_HEADING = (
    "# The study as survlib ran it, with every default filled in. A key that is absent was not in use.\n"
    "# Paths are relative to the original study file. What manifest.json withholds is withheld here too.\n"
)


class _Dumper(yaml.SafeDumper):
    """A key to a line, and a list of plain values on one line."""

    def represent_list(self, data: Iterable[Any]) -> yaml.SequenceNode:
        items = list(data)
        on_one_line = not any(isinstance(item, dict) for item in items)
        return self.represent_sequence("tag:yaml.org,2002:seq", items, flow_style=on_one_line)


_Dumper.add_representer(list, _Dumper.represent_list)


def _in_use(value: Any, key: str = "") -> Any:
    """Without the keys that are empty."""
    if isinstance(value, list | tuple):
        return list(map(_in_use, value))
    if not isinstance(value, dict):
        return value
    if key == "where":
        return {column: values or WITHHELD for column, values in value.items()}
    return {name: _in_use(part, name) for name, part in value.items() if part not in (None, [], {})}


def _over(parent: Keys, own: Keys) -> Keys:
    """The keys of a sensitivity analysis, with a null for each of its parent's that it does not have."""
    keys = own | dict.fromkeys(key for key in parent if key not in own)
    for key, part in own.items():
        if isinstance(part, dict) and isinstance(parent.get(key), dict):
            keys[key] = _over(parent[key], part)
    return keys


def _in_reading_order(keys: Keys) -> Keys:
    """What names a thing comes first, and the methods' settings and the long parts last."""
    first = {key: keys[key] for key in _FIRST if key in keys}
    last = {key: keys[key] for key in _LAST if key in keys}
    return first | {key: part for key, part in keys.items() if key not in last} | last


def _of_analysis(keys: Keys, analysis: Analysis, study: Study) -> Keys:
    """Its primary test is named. Its level is left to the top of the file, unless it has one of its own."""
    if study.blinded:
        keys["group"] = WITHHELD
    if analysis.group and analysis.primary is None and analysis.margin is None:
        keys["primary"] = analysis.primary_test
    if analysis.alpha == study.level_of(analysis.sides, None)["alpha"]:
        keys.pop("alpha", None)
    if analysis.sides == study.sides:
        keys.pop("sides", None)

    def overridable(given: Keys) -> Keys:
        return {key: part for key, part in given.items() if key not in analysis.PARENT_ONLY}

    for name, sensitivity in analysis.sensitivity.items():
        own = _of_analysis(keys["sensitivity"][name], sensitivity, study)
        keys["sensitivity"][name] = _over(overridable(analysis.inherited_keys(keys)), overridable(own))
    return _in_reading_order(keys)


def _refused(keys: Keys) -> Iterator[KeyPath]:
    """The keys that a study file may not have."""
    try:
        Study.model_validate(keys)
    except ValidationError as invalid:
        for error in invalid.errors():
            cause = error.get("ctx", {}).get("error")
            for key in cause.problems if isinstance(cause, KeyProblem) else ():
                yield tuple(map(str, (*error["loc"], *(key if isinstance(key, tuple) else [key]))))


def _holder(keys: Keys, path: KeyPath) -> Keys | None:
    """The mapping that has the last key of this path."""
    for step in path[:-1]:
        keys = keys.get(step) or {}
    return keys if isinstance(keys, dict) and path[-1] in keys else None


def _drop_defaults_that_do_not_apply(keys: Keys, study: Study) -> None:
    """A study file refuses a key that would have no effect, even at its default. The blind leaves more keys so."""
    chosen = study.model_dump(mode="json", exclude_defaults=True, exclude={"sides", "alpha"})
    dropped = True
    while dropped:
        dropped = False
        for path in list(_refused(keys)):
            if (holder := _holder(keys, path)) and (study.blinded or not _holder(chosen, path)):
                del holder[path[-1]]
                dropped = True


def study_as_run(study: Study) -> bytes:
    """Of a study that is resolved."""
    if any(each.monitoring and each.monitoring.alpha for each in study.analyses.values()):
        study = study.model_copy(update={"alpha": None})  # the two may not stand together
    keys = _in_use(disclosed(study) | study.method_defaults() | {"sections": list(study.sections_of())})
    for name, analysis in study.analyses.items():
        keys["analyses"][name] = _of_analysis(keys["analyses"][name], analysis, study)
    _drop_defaults_that_do_not_apply(keys, study)
    text = yaml.dump(_in_reading_order(keys), Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120)
    return (_HEADING + text).encode()
