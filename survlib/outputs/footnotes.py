"""Footnotes without which an output, pasted elsewhere alone, would mislead."""

from collections.abc import Iterator

from survlib.results.decision import Decision
from survlib.results.effect import BENEFIT
from survlib.results.rows import Key
from survlib.stats.reasons import Reason
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.monitoring.looks import all_looks, crossed_on_looking_back
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _

_P_VALUES = ("p", "p_holm")
_TESTED = (Decision.BENEFIT, Decision.NOT_YET, Decision.NOT_SHOWN)


def _cells(table: Table) -> list[Cell]:
    return [cell for row in table.rows for cell in row.cells if isinstance(cell, Cell)]


def comparisons_printed(table: Table, view: View) -> list[Key]:
    """The keys of the table's p-values that could be taken for the primary test's: those of this analysis, but for
    its tests of interaction."""
    values = (number.value for cell in _cells(table) for number in cell.numbers)
    keys = (value.key for value in values if value.key and value.analysis == view.results.name)
    return [key for key in keys if key.statistic in _P_VALUES and key.method != view.metadata.subgroup_model]


def withholds_a_test(table: Table) -> bool:
    return any(_(Reason.BETWEEN_LOOKS) in cell.notes for cell in _cells(table))


def is_primary(key: Key, view: View) -> bool:
    """The test's own rows are two-sided."""
    own = f"{key.method}:{key.term}".removesuffix(":") == view.metadata.primary
    return key.method == "primary" or (own and not view.metadata.one_sided)


def boundary_notes(view: View) -> Iterator[str]:
    """Where the estimate lies on one side of the hazard ratio at the boundary, and the statistic on the other."""
    looks = all_looks(view)
    if not (looks and view.with_effect and view.tested_now) or crossed_on_looking_back(view):
        return
    arm, boundary = view.compared[0], looks[-1].get("boundary_hr").number
    effect, found = view.results.effect(arm), view.decision(arm)
    if boundary is None or effect.estimate.number is None or found not in _TESTED:
        return
    crossed = found is Decision.BENEFIT
    if crossed == (effect.side_of_estimate(boundary) == BENEFIT):
        return
    style = cells.ratio(numbers.beside(effect.estimate.number, boundary, decimals=3))
    values = {"estimate": style(effect.estimate.number), "boundary": style(boundary)}
    if crossed:
        text = _(
            "The boundary is crossed although the estimate, {estimate}, falls short of the hazard ratio at the "
            "boundary, {boundary}.",
            **values,
        )
    else:
        text = _(
            "The boundary is not crossed although the estimate, {estimate}, is beyond the hazard ratio at the "
            "boundary, {boundary}.",
            **values,
        )
    yield f"{text} {_('That ratio is approximate, above all with sparse strata.')} {_('The test decides.')}"
