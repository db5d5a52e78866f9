"""The keys that an analysis inherits: those of an analysis that it names, and then the study's `defaults`."""

from collections.abc import Mapping

from pydantic import ValidationError

from survlib.characteristics.keys import Characteristics
from survlib.endpoints.kinds import KINDS, keys_for
from survlib.errors import nearest
from survlib.keys.analysis import Analysis
from survlib.keys.cohort import Cohort
from survlib.keys.fields import KeyProblem, Keys, Problems
from survlib.keys.inheritance import overlaid

# What an analysis takes from the first that it names.
_OF_THE_SUBJECTS = (*Cohort.model_fields, "population", "strata", "unit", "show_in", "cutoff")
# Whatever else applies, these decide it, each in the light of those before it.
_DECIDING = ("group", "primary", "time", "origin", "visits", "subgroups", "switching", "tipping_point")

_OF_A_HAZARD_RATIO = ("futility", "design_hazard_ratio")  # keys of `monitoring`


class _Inheritance:
    def __init__(self, defaults: Keys, analyses: Keys, tested: set[str] | None) -> None:
        self.defaults, self.written = defaults, analyses
        self.untested = set() if tested is None else set(analyses) - tested
        self.used: set[str] = set()
        self.used_outputs: set[str] = set()

    def over_the_defaults(self, model: type[Cohort], own: Keys, but: tuple[str, ...] = ()) -> Keys:
        if not self.defaults:
            return own
        offered = {key: value for key, value in self.defaults.items() if key not in but}
        beside = own
        for key in _DECIDING:
            if key in offered and model.takes_default(key, beside):
                beside = overlaid({key: offered[key]}, beside)
        taken = {key: value for key, value in offered.items() if model.takes_default(key, beside)}
        if isinstance(outputs := taken.get("outputs"), dict) and issubclass(model, Analysis):
            taken["outputs"] = _outputs_made(model, overlaid(taken, own), outputs)
            self.used_outputs |= taken["outputs"].keys()
        if not beside.get("group"):
            taken.pop("reference", None)
        if isinstance(plan := taken.get("monitoring"), dict) and "response" in model.model_fields:
            taken["monitoring"] = {key: value for key, value in plan.items() if key not in _OF_A_HAZARD_RATIO}
        self.used |= taken.keys()
        if offered.get("unit") == "days" and "time" in model.model_fields:  # as a difference of dates is too
            self.used.add("unit")
        return overlaid(taken, own)

    def of_analysis(self, name: str, asking: tuple[str, ...] = ()) -> Keys:
        own = self.written[name]
        model = keys_for(own)
        others = model.names_in(own)
        for other in others:
            self._check_named(name, other, asking)
        of_a_test = ("monitoring", "alpha") if name in self.untested else ()
        if not others:
            return self.over_the_defaults(model, own, but=of_a_test)
        first, *_rest = [self.of_analysis(other, (*asking, name)) for other in others]
        subjects = {key: first[key] for key in _OF_THE_SUBJECTS if key in first and key in model.model_fields}
        subjects = {key: value for key, value in subjects.items() if key not in model.REFUSED}
        return self.over_the_defaults(
            model, overlaid(subjects, own) | _removals(own), but=(*_OF_THE_SUBJECTS, *of_a_test)
        )

    def _check_named(self, name: str, other: str, asking: tuple[str, ...]) -> None:
        if other in (*asking, name):
            raise KeyProblem({("analyses", name): _circle(name, other)})
        if not isinstance(self.written.get(other), dict):
            raise KeyProblem({("analyses", name): _unknown(name, other, self.written)})


def _outputs_made(model: type[Analysis], keys: Keys, offered: Keys) -> Keys:
    """Those of the default outputs that an analysis with these keys has."""
    try:
        needs = model.model_validate(keys | {"outputs": {}}).output_needs()
    except ValidationError:  # which is told when the whole study is validated
        return offered
    return {name: own for name, own in offered.items() if name in needs and needs[name][0]}


def _tested(study: Keys) -> set[str] | None:
    """The names that the looks, or else `testing`, give. None if there is neither, and every analysis is tested."""
    looks, testing = study.get("looks"), study.get("testing")
    if looks and isinstance(looks, dict):
        lists = [look.get("planned") for look in looks.values() if isinstance(look, dict)]
    elif testing and isinstance(testing, dict):
        lists = [testing.get("hypotheses"), testing.get("order")]
    else:
        return None
    return {str(name) for each in lists for name in (each if isinstance(each, dict | list) else [each] if each else [])}


def _removals(own: Keys) -> Keys:
    """A null removes a default too."""
    return {key: None for key, value in own.items() if value is None and key not in _OF_THE_SUBJECTS}


def _circle(name: str, other: str) -> str:
    through = "" if other == name else f", through {other!r}"
    return f"names itself{through}; name analyses that read their own data"


def _unknown(name: str, other: str, analyses: Mapping[str, object]) -> str:
    guess = nearest(other, (each for each in analyses if each != name))
    return f"names {other!r}, which is no analysis; " + (f"did you mean `{guess}`?" if guess else "add it")


def _unused(defaults: Keys, used: set[str]) -> Problems:
    known = {key for kind in KINDS for key in kind.keys.model_fields}
    for key in (key for key in defaults if key not in used):
        if key in known:
            yield ("defaults", key), "applies to no analysis and no table, so it would have no effect; remove it"
        else:
            yield ("defaults", key), f"unknown key; did you mean `{nearest(key, known)}`?"


def _unused_outputs(defaults: Keys, used: set[str]) -> Problems:
    outputs = defaults.get("outputs")
    for name in sorted(outputs.keys() - used) if isinstance(outputs, dict) else ():
        yield ("defaults", "outputs", name), "is an output of no analysis; check its spelling, or remove it"


def with_inherited_keys(study: Keys) -> Keys:
    """The study as if each analysis and table had been written out in full. What is malformed is left to validation."""
    defaults, analyses, tables = (study.get(key) or {} for key in ("defaults", "analyses", "characteristics"))
    if not all(isinstance(part, dict) for part in (defaults, analyses, tables)):
        return study
    defaults = {key: value for key, value in defaults.items() if value is not None}
    analyses = {name: {} if own is None and defaults else own for name, own in analyses.items()}
    inheritance = _Inheritance(defaults, analyses, _tested(study))
    parts = {
        "analyses": {
            name: inheritance.of_analysis(name) if isinstance(own, dict) else own for name, own in analyses.items()
        },
        "characteristics": {
            name: inheritance.over_the_defaults(Characteristics, own) if isinstance(own, dict) else own
            for name, own in tables.items()
        },
    }
    problems = dict(_unused(defaults, inheritance.used)) or dict(_unused_outputs(defaults, inheritance.used_outputs))
    if problems:
        raise KeyProblem(problems)
    return study | {key: part for key, part in parts.items() if part}


def _is_dated(analysis: Analysis, analyses: Mapping[str, Analysis]) -> bool:
    named = [analyses[other] for other in analysis.names]
    return all(_is_dated(each, analyses) for each in named) if named else analysis.from_dates


def naming_problems(name: str, analysis: Analysis, analyses: Mapping[str, Analysis]) -> Problems:
    """Of an analysis, or of one of its sensitivity analyses, which may name others than its parent does."""
    for other in analysis.names:
        if other == name or other not in analyses:
            yield (), _circle(name, other) if other == name else _unknown(name, other, analyses)
            return
    if analysis.cutoff and not _is_dated(analysis, analyses):
        yield "cutoff", "needs dates, and the times of this analysis are not dates; cut the data before it is read"


def _as_seen_from(analysis: Analysis, inherited_from: Analysis, other: Analysis) -> Analysis:
    """`other`, with each key about the subjects that `analysis` overrides."""
    changes = {
        key: getattr(analysis, key)
        for key in (*Cohort.model_fields, "cutoff")
        if getattr(analysis, key) != getattr(inherited_from, key)
    }
    removed = inherited_from.where.keys() - analysis.where.keys()
    overridden = {column: each for column, each in analysis.where.items() if each != inherited_from.where.get(column)}
    changes["where"] = {column: each for column, each in other.where.items() if column not in removed} | overridden
    return other.model_copy(update=changes | {"sensitivity": {}} | dict.fromkeys(other.NOT_WHEN_NAMED))


def linked(analysis: Analysis, parent: Analysis, analyses: Mapping[str, Analysis]) -> Analysis:
    """With the settings by which the analyses that it names are read for it. It may be its own `parent`."""
    if not analysis.names:
        return analysis
    named = {}
    for place, name in enumerate(analysis.names):
        other = _as_seen_from(analysis, analyses[parent.names[0]], analyses[name])
        columns = {key: () if place else getattr(analysis, key) for key in ("strata", "covariates", "subgroups")}
        if analysis.SHOWS_THE_NAMED:
            columns = {"subgroups": ()}
        named[name] = linked(other.model_copy(update=columns), other, analyses)
    return analysis.naming(named)
