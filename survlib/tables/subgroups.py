"""The table of subgroups."""

from survlib.results.rows import Value, level_term
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _, ngettext


def _effects(view: View, method: str, term: str = "") -> list[Cell]:
    return [view.effect_cell(view.results.modelled(arm, method, term)) for arm in view.with_effect]


def _level(view: View, name: str, level: str) -> list[Cell]:
    method, term = view.metadata.subgroup_model, level_term(name, level)
    values: list[Cell] = []
    for arm in view.arms:
        rows = view.rows(method, arm, term)
        values += [view.counts(rows), *([view.subgroup_typical(rows)] if view.typical_in_subgroups() else [])]
    return values + _effects(view, method, term)


def _all_subjects(view: View) -> list[Cell]:
    """By the subgroups' own model."""
    values: list[Cell] = []
    for arm in view.arms:
        values.append(view.counts(view.rows("subjects", arm)))
        values += [view.typical(arm, with_limits=False)] if view.typical_in_subgroups() else []
    return values + _effects(view, view.metadata.overall_model)


def all_subjects(view: View) -> str:
    """The line above the subgroups. Where their model has no strata, its effect may differ from the summary's."""
    primary, own = view.metadata.effect_model, view.metadata.overall_model
    if view.with_effect and "_adjusted" in primary and "_adjusted" not in own:
        return _("All subjects, unadjusted")
    if view.with_effect and "_stratified" in primary and "_stratified" not in own:
        return _("All subjects, unstratified")
    return _("All subjects")


def interaction(view: View, arm: str, name: str) -> Value:
    """The p-value of an arm against the reference. With two arms, it is that of all arms."""
    method = view.metadata.subgroup_model
    own = view.rows(method, arm, name)
    return own["p"] if "p" in own else view.rows(method, term=name)["p"]


def _terms(view: View) -> list[str]:
    return [level_term(name, level) for name, levels in view.metadata.subgroups.items() for level in levels]


def without_estimates(view: View) -> list[str]:
    """The arms that have no forest plot."""
    metadata, modelled = view.metadata, view.results.modelled
    lines = [(metadata.overall_model, ""), *((metadata.subgroup_model, term) for term in _terms(view))]
    return [arm for arm in view.with_effect if all(modelled(arm, *line).estimate.number is None for line in lines)]


def not_estimable(view: View) -> list[str]:
    """For the forest plot, whose cells cannot carry footnotes: why each line that lacks a number does."""
    metadata, lacking = view.metadata, dict[str, list[str]]()
    for arm in view.with_effect:
        for name, levels in metadata.subgroups.items():
            values = {_("{column}, interaction", column=view.names.column(name)): interaction(view, arm, name)}
            for level in levels:
                effect = view.results.modelled(arm, metadata.subgroup_model, level_term(name, level))
                values[view.names.level(name, level)] = effect.estimate
            for label, value in values.items():
                for note in cells.count(value).notes if value.number is None else ():
                    lacking.setdefault(note, []).append(label)
    return [
        _("{subject}: {text}", subject=numbers.listed(list(dict.fromkeys(labels))), text=note)
        for note, labels in lacking.items()
    ]


def method_note(view: View) -> str:
    assert view.metadata.measure is not None
    adjusted = "_adjusted" in view.metadata.overall_model and view.metadata.overall_model == view.metadata.effect_model
    name = view.effect_method() if adjusted else view.model_name(view.metadata.overall_model)
    model = _("{model}, within each subgroup.", model=name)
    return f"{model} {view.interaction_test()} {view.reading_a_measure(view.metadata.measure)}"


def left_out(count: float) -> str:
    return ngettext(
        "{n} subject with a missing value is left out.", "{n} subjects with a missing value are left out.", count
    )


def subgroups(view: View) -> Table | None:
    if not view.metadata.subgroups:
        return None
    leaves = [view.counts_name(), *([view.typical_name()] if view.typical_in_subgroups() else [])]
    columns: list[tuple[str, ...]] = [(_("Subgroup"),)]
    columns += [(view.headed(arm), leaf) for arm in view.arms for leaf in leaves]
    ratio = view.with_ci(view.measure_name()) if view.with_effect else ""
    columns += [(ratio, view.arm(arm)) if len(view.compared) > 1 else (ratio,) for arm in view.with_effect]
    tested = _("Interaction p")
    columns += [(tested, view.arm(arm)) if len(view.compared) > 1 else (tested,) for arm in view.with_effect]
    table = Table("subgroups", _("Subgroup analyses"), columns)
    table.add(all_subjects(view), *_all_subjects(view))
    for name, levels in view.metadata.subgroups.items():
        overall = view.rows(view.metadata.subgroup_model, term=name)
        notes = (left_out(overall.number("excluded")),) if overall.number("excluded") else ()
        tests = [view.p(interaction(view, arm, name)) for arm in view.with_effect]
        table.add(Cell(view.names.column(name), notes), *[""] * (len(columns) - 1 - len(tests)), *tests)
        for level in view.names.with_absent(name, levels):
            if level in levels:
                table.item(view.names.level(name, level), *_level(view, name, level))
            else:
                empty = ["0/0", *["–"] * (len(leaves) - 1)] * len(view.arms)
                table.item(Cell(view.names.level(name, level), (_("No subject has this value yet."),)), *empty)
    table.notes += [method_note(view), _("CI = confidence interval.")] if view.with_effect else []
    return table
