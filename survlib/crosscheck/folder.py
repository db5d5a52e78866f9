"""The files that R works from: a table of subjects for each analysis, their settings, and check.R.

Users' text goes only into the CSV files. check.R is put together from fixed pieces, and holds none of it.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from survlib.characteristics.keys import Characteristics
from survlib.crosscheck.parts import Column, part_of
from survlib.ingest.subjects import DescribedSubjects, Factor, Subjects
from survlib.keys.analysis import Analysis
from survlib.keys.monitoring import Monitoring
from survlib.pipeline.planning.planner import slugs
from survlib.pipeline.reading import read_characteristics, read_subjects
from survlib.results.rows import level_term
from survlib.spreadsheet import full_precision, write_csv
from survlib.study import Study, StudyFile

PROGRAM = "check.R"
_PIECES = Path(__file__).parent
_RPACT_DESIGNS = {"obrien_fleming": "asOF", "pocock": "asP", "hwang_shih_decani": "asHSD", "power": "asKD"}


def _cells(values: Column) -> list[str]:
    """A missing or infinite value is an empty cell."""
    if isinstance(values, Factor):
        labels = (*values.levels, "")
        return [labels[code] for code in values.codes.tolist()]
    return [full_precision(number) if np.isfinite(number) else "" for number in values.astype(float).tolist()]


def _as_terms(name: str, values: Column) -> Column:
    """With each level as results.csv names it."""
    if not isinstance(values, Factor):
        return values
    return Factor(tuple(level_term(name, level) for level in values.levels), values.codes)


@dataclass
class _Entry:
    """One analysis or table of characteristics. `names` gives the data's own name for a numbered column."""

    settings: dict[str, object]
    columns: dict[str, Column] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    ids: Iterable[str] | None = None
    events: Mapping[str, NDArray] | None = None
    pieces: list[Path] = field(default_factory=list)

    def add_numbered(self, role: str, columns: Mapping[str, Column]) -> None:
        for number, (name, values) in enumerate(columns.items(), 1):
            self.columns[f"{role}_{number}"], self.names[f"{role}_{number}"] = _as_terms(name, values), name


def _typed_levels(settings: Analysis, typed: Sequence[float] | Mapping[str, float]) -> dict[str, object]:
    final = None
    if isinstance(typed, Mapping):
        *interim, last = (look.name for look in settings.looks if look.planned)
        final = typed.get(last)
        typed = [typed[name] for name in interim]
    return {
        "spending": "typed",
        "interim_levels": " ".join(full_precision(level / settings.level_divisor) for level in typed),
        "final_level": final and final / settings.level_divisor,
    }


def _boundary_settings(settings: Analysis, plan: Monitoring) -> dict[str, object]:
    """In rpact's terms. Levels are on the sides of the primary p-value."""
    spending: dict[str, object]
    if plan.nominal_levels:
        spending = _typed_levels(settings, plan.nominal_levels)
    elif isinstance(plan.spending, str):
        spending = {"spending": _RPACT_DESIGNS[plan.spending]}
    else:
        ((function, parameter),) = plan.spending.model_dump(exclude_none=True).items()
        spending = {"spending": _RPACT_DESIGNS[function], "gamma": parameter}
    return spending | {
        "planned": settings.planned_counts[-1],
        "final": plan.final,
        "level": settings.level,
        "level_divisor": settings.level_divisor,
    }


def _of_an_analysis(study: Study, settings: Analysis, subjects: Subjects, amended: bool) -> _Entry:
    part = part_of(settings)
    if part is None:
        return _Entry({"kind": "unknown"})
    common = {
        "conventions": study.conventions,
        "confidence": study.confidence,
        "primary": settings.primary_test,
        "sides": 1 if settings.one_sided else 2,
        "benefit": 1 if settings.benefit == "fewer_events" else -1,
    }
    entry = _Entry(common | part.settings_for_r(settings), ids=subjects.ids, pieces=list(part.pieces(settings)))
    entry.columns = {"arm": subjects.arm, **part.outcome_columns(settings, subjects)}
    entry.columns["stratum"] = subjects.strata or np.ones(len(subjects.arm.codes))
    entry.columns |= {"reason": subjects.reasons} if subjects.reasons else {}
    entry.add_numbered("covariate", subjects.covariates)
    entry.add_numbered("subgroup", subjects.subgroups)
    for number, name in enumerate(subjects.subgroups, 1):
        if name in settings.strata:
            others = subjects.other_strata.get(name) or np.ones(len(subjects.arm.codes))
            entry.columns[f"stratum_within_{number}"] = others
    entry.events = part.event_columns(settings, subjects) if hasattr(part, "event_columns") else None
    if settings.monitoring and settings.planned_counts and not amended:
        entry.settings |= _boundary_settings(settings, settings.monitoring)
        entry.settings["packages"] = f"{entry.settings['packages']} rpact"
        entry.pieces.append(_PIECES / "boundaries.R")
    return entry


def _of_characteristics(study: Study, subjects: DescribedSubjects) -> _Entry:
    entry = _Entry({"kind": "characteristics", "conventions": study.conventions}, {"arm": subjects.arm})
    entry.add_numbered("variable", subjects.columns)
    entry.pieces.append(_PIECES / "characteristics.R")
    return entry


def _entry(file: StudyFile, name: str, source: Analysis | Characteristics, amended: bool) -> _Entry:
    if isinstance(source, Analysis):
        return _of_an_analysis(file.study, source, read_subjects(file, name, source)[0], amended)
    return _of_characteristics(file.study, read_characteristics(file, name, source)[0])


def _table(columns: Mapping[str, Column], ids: Iterable[str] | None = None) -> bytes:
    identified = [] if ids is None else [["id", *ids]]
    return write_csv(zip(*identified, *([name, *_cells(values)] for name, values in columns.items()), strict=True))


def _setting(value: object) -> str:
    return str(value).upper() if isinstance(value, bool) else str(value)


def contents(file: StudyFile, amended: Collection[str] = ()) -> dict[str, bytes]:
    """By file name: all of the folder but the copy of the results.

    The `amended` analyses have boundaries that were kept from an earlier plan, which rpact cannot be told.
    """
    files, file_names = {}, slugs(file.study.names())
    settings, columns = [["analysis", "setting", "value"]], [["analysis", "column", "name", "type", "level"]]
    pieces = [_PIECES / "opening.R"]
    for name, source in file.study.sources().items():
        entry = _entry(file, name, source, name in amended)
        for role, table, ids in (("subjects", entry.columns, entry.ids), ("events", entry.events, None)):
            if table:
                entry.settings[role] = f"{role}-{file_names[name]}.csv"
                files[f"{role}-{file_names[name]}.csv"] = _table(table, ids)
        settings += [[name, key, _setting(value)] for key, value in entry.settings.items() if value is not None]
        for column, values in entry.columns.items():
            kinds = [("factor", level) for level in values.levels] if isinstance(values, Factor) else [("number", "")]
            columns += [[name, column, entry.names.get(column, ""), *kind] for kind in kinds]
        pieces += entry.pieces
    program = "\n".join(piece.read_text(encoding="ascii") for piece in dict.fromkeys([*pieces, _PIECES / "closing.R"]))
    return files | {"analyses.csv": write_csv(settings), "columns.csv": write_csv(columns), PROGRAM: program.encode()}
