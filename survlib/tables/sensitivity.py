"""The primary analysis and its sensitivity analyses, a line each."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from survlib.results.effect import Effect
from survlib.tables.model import Cell, Table
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _, ngettext


class Line(NamedTuple):
    label: str
    view: View
    notes: tuple[str, ...] = ()


def adjusted_model(view: View) -> str | None:
    """A sensitivity analysis that names covariates is there for its adjusted effect, which then stands on its line."""
    metadata = view.metadata
    beside_the_test = metadata.effect_model.startswith(metadata.adjusted_model)
    return metadata.adjusted_model if metadata.covariates and view.with_effect and not beside_the_test else None


def effect_shown(view: View, arm: str) -> Effect:
    """On the line of a sensitivity analysis."""
    adjusted = adjusted_model(view)
    return view.results.modelled(arm, adjusted) if adjusted else view.results.effect(arm)


def can_be_drawn(view: View, parent: View, arm: str) -> bool:
    """One of another contrast, direction or scale has no place under the headings of the forest plot."""
    if view.reference != parent.reference or arm not in view.with_effect:
        return False
    adjusted = None if view is parent else adjusted_model(view)
    own, others = view.results.modelled(arm, adjusted).measure, parent.results.modelled(arm).measure
    return (own.is_ratio, own.benefit_sign) == (others.is_ratio, others.benefit_sign)


def not_drawn(parent: View, variants: Sequence[Line]) -> list[str]:
    """For the forest plot's footnote."""
    labels = [
        each.label for each in variants if not any(can_be_drawn(each.view, parent, a) for a in parent.with_effect)
    ]
    text = _("Only in the table, having another comparison or scale: {labels}.", labels=numbers.listed(labels))
    return [text] if labels else []


def without_estimates(parent: View, variants: Sequence[Line]) -> list[str]:
    """The arms that have no forest plot."""

    def drawn(arm: str) -> Iterator[Effect]:
        yield parent.results.modelled(arm)
        yield from (effect for _label, effect, _note in parent.further_sensitivity(arm))
        for view in (each.view for each in variants if can_be_drawn(each.view, parent, arm)):
            yield view.results.modelled(arm, adjusted_model(view))

    return [arm for arm in parent.with_effect if all(effect.estimate.number is None for effect in drawn(arm))]


def nominal_note(parent: View) -> str:
    note = _("The p-values of the sensitivity analyses are nominal, and support no claim.")
    return f"{note} {_('No p-value here is adjusted for the several arms.')}" if len(parent.compared) > 1 else note


def _method(view: View, adjusted: str | None) -> str:
    if adjusted:
        covariates = ", ".join(map(view.names.column, view.metadata.covariates))
        model = view.model_name(adjusted)
        return _(
            "{model}; covariates: {covariates}. The p-value is Wald's, two-sided.", model=model, covariates=covariates
        )
    return view.method_statement()


def _differences(view: View, parent: View) -> Iterator[str]:
    """What a reader would otherwise take to be as on the first line."""
    adjusted = adjusted_model(view)
    if view.with_effect and (not parent.with_effect or _method(view, adjusted) != _method(parent, None)):
        yield _method(view, adjusted)
    if view.with_effect and parent.with_effect:
        name = view.measure_name(view.metadata.adjusted_measure) if adjusted else view.effect_name()
        if name != parent.effect_name():
            yield name + "."
        if (view.reference, view.metadata.benefit) != (parent.reference, parent.metadata.benefit):
            yield view.reading_the_effect()
    if view.typical_name() != parent.typical_name():
        yield view.typical_name() + "."
    yield from (note for note in view.typical_notes() if note not in parent.typical_notes())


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
        effect = view.results.modelled(arm, adjusted)
        return [view.effect_cell(effect), view.p(effect.p) if view.tested else Cell("–")]
    return [view.effect(arm), view.p(view.results.primary(arm)["p"]) if view.tested else Cell("–")]


def _add(table: Table, line: Line, parent: View, arms: list[str], compared: list[str]) -> None:
    view, blank = line.view, [Cell("–")] * 2
    adjusted = None if view is parent else adjusted_model(view)
    notes = [*line.notes, *([] if view is parent else _differences(view, parent))]
    notes += _left_out(view, adjusted or view.metadata.effect_model)
    values: list[Cell] = []
    for arm in arms:
        if arm in view.arms:
            counts = view.counts(view.rows("subjects", arm))
            values += [counts, view.typical(arm, with_limits=False)]
        else:
            values += blank
    for arm in compared:
        values += comparison(view, arm, adjusted) if arm in view.with_effect else blank
    table.add(Cell(line.label, (" ".join(notes),) if notes else ()), *values)


def sensitivity(parent: View, variants: Sequence[Line]) -> Table | None:
    further = [line for arm in parent.with_effect for line in parent.further_sensitivity(arm)]
    if not (variants or further):
        return None
    lines = [Line(_("Primary analysis"), parent), *variants]
    # A sensitivity analysis may have another arm column, and so other arms.
    labels = {arm: line.view.arm(arm) for line in lines for arm in line.view.arms}
    compared = list(dict.fromkeys(arm for line in lines for arm in line.view.with_effect))
    columns: list[tuple[str, ...]] = [(_("Analysis"),)]
    for label in labels.values():
        columns += [(label, parent.counts_name()), (label, parent.typical_name())]
    for arm in compared:
        above = (_("{arm}, compared", arm=labels[arm]),) if len(compared) > 1 else ()
        columns += [(*above, parent.with_ci(parent.effect_name())), (*above, "p")]
    table = Table("sensitivity", _("Sensitivity analyses"), columns)
    for line in lines:
        _add(table, line, parent, list(labels), compared)
    for label, effect, note in further:
        table.add(Cell(label, (note,)), *["–"] * (2 * len(labels)), parent.effect_cell(effect), "–")
    if parent.with_effect:
        table.notes.append(_("Unless marked otherwise: {methods}", methods=parent.methods_note()))
        table.notes.append(nominal_note(parent))
    table.notes += parent.typical_notes()
    table.notes += [_("CI = confidence interval.")] if compared else []
    return table
