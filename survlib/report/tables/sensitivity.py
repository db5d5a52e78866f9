"""The primary analysis and its sensitivity analyses, a line each."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from survlib.report import headlines
from survlib.report.model import Cell, Table
from survlib.report.tables.intervals import range_note
from survlib.report.view import View
from survlib.report.wording.language import _, ngettext


class Line(NamedTuple):
    label: str
    view: View
    notes: tuple[str, ...] = ()


def adjusted_model(view: View) -> str | None:
    """A variant that names covariates is there for its adjusted hazard ratio, which then stands on its line."""
    return f"{view.facts.effect_family}_adjusted" if view.facts.covariates else None


def nominal_note() -> str:
    return _("The p-values of the sensitivity analyses are nominal, and carry no verdict.")


def _method(view: View, adjusted: str | None) -> str:
    if adjusted:
        covariates = ", ".join(map(view.names.column, view.facts.covariates))
        model = view.model_name(adjusted)
        return _(
            "{model}; covariates: {covariates}. The p-value is Wald's, two-sided.", model=model, covariates=covariates
        )
    return _("Test: {test}. Effect: {model}.", test=headlines.primary_name(view), model=headlines.effect_method(view))


def _differences(view: View, parent: View) -> Iterator[str]:
    """What a reader would otherwise take to be as on the first line."""
    adjusted = adjusted_model(view)
    if view.compared and (not parent.compared or _method(view, adjusted) != _method(parent, None)):
        yield _method(view, adjusted)
    if view.compared and parent.compared:
        if headlines.effect_name(view) != headlines.effect_name(parent) and not adjusted:
            yield headlines.effect_name(view) + "."
        if (view.reference, view.facts.benefit) != (parent.reference, parent.facts.benefit):
            yield headlines.reading_the_effect(view)
    if headlines.typical_name(view) != headlines.typical_name(parent):
        yield headlines.typical_name(view) + "."
    if view.facts.interval_censored and not parent.facts.interval_censored:
        yield range_note()


def _left_out(view: View, model: str) -> Iterator[str]:
    counts = [
        view.rows(model, arm).number("excluded") for arm in ("", *view.compared) if "excluded" in view.rows(model, arm)
    ]
    if count := max(counts, default=0):
        yield ngettext(
            "{n} subject with a missing value is left out of the comparison.",
            "{n} subjects with a missing value are left out of the comparison.",
            count,
        )


def comparison(view: View, arm: str, adjusted: str | None) -> list[Cell]:
    if adjusted:
        return [view.hazard_ratio(adjusted, arm), view.p(view.rows(adjusted, arm)["p"])]
    return [headlines.effect(view, arm), view.p(view.results.primary(arm)["p"])]


def _add(table: Table, line: Line, parent: View, arms: list[str], compared: list[str]) -> None:
    view, blank = line.view, [Cell("–")] * 2
    adjusted = None if view is parent else adjusted_model(view)
    notes = [*line.notes, *([] if view is parent else _differences(view, parent))]
    notes += _left_out(view, adjusted or view.facts.effect_model)
    values: list[Cell] = []
    for arm in arms:
        if arm in view.arms:
            counts = Cell(headlines.events_of(view.rows("subjects", arm)))
            values += [counts, headlines.typical(view, arm, with_limits=False)]
        else:
            values += blank
    for arm in compared:
        values += comparison(view, arm, adjusted) if arm in view.compared else blank
    table.add(Cell(line.label, (" ".join(notes),) if notes else ()), *values)


def sensitivity(parent: View, variants: Sequence[Line]) -> Table | None:
    if not variants:
        return None
    lines = [Line(_("Primary analysis"), parent), *variants]
    # A variant may have another arm column, and so other arms.
    labels = {arm: line.view.arm(arm) for line in lines for arm in line.view.arms}
    compared = list(dict.fromkeys(arm for line in lines for arm in line.view.compared))
    columns: list[tuple[str, ...]] = [(_("Analysis"),)]
    for label in labels.values():
        columns += [(label, _("Events/N")), (label, headlines.typical_name(parent))]
    for arm in compared:
        above = (_("{arm}, compared", arm=labels[arm]),) if len(compared) > 1 else ()
        columns += [(*above, parent.with_ci(headlines.effect_name(parent))), (*above, "p")]
    table = Table("sensitivity", _("Sensitivity analyses"), columns)
    for line in lines:
        _add(table, line, parent, list(labels), compared)
    if parent.compared:
        table.notes.append(_("Unless marked otherwise: {methods}", methods=headlines.methods_note(parent)))
        table.notes.append(nominal_note())
    table.notes += [range_note()] if parent.facts.interval_censored else []
    table.notes += [_("CI = confidence interval.")] if compared else []
    return table
