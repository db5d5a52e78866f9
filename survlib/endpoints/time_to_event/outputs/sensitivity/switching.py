"""The hazard ratio adjusted for treatment switching: its table, its line among the sensitivity analyses, its notes."""

from collections.abc import Iterator

from survlib.results.effect import Effect
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.view import View
from survlib.wording.language import _, ngettext


def assumption(view: View) -> str:
    return _(
        "The rank-preserving structural failure time (RPSFT) model assumes a common treatment effect: that {arm} has "
        "the same effect after a switch as from randomisation. The data cannot confirm this, and it is no test of "
        "efficacy.",
        arm=view.arm(view.compared[0]),
    )


def _limits_note() -> str:
    return _("The limits of the adjusted hazard ratio keep the p-value of the log-rank test as randomised.")


def _was_recensored(view: View) -> bool:
    return bool(view.rows("rpsft").number("recensor"))


def title(view: View) -> str:
    if _was_recensored(view):
        return _("Adjusted for switching, with recensoring")
    return _("Adjusted for switching, without recensoring")


def lines(view: View, arm: str) -> list[tuple[str, Effect, str]]:
    """For the table and the forest of the sensitivity analyses."""
    if "hr" not in view.rows("rpsft", arm) or view.metadata.measure is None:
        return []
    effect = Effect.read(view.metadata.measure, view.rows("rpsft", arm))
    return [(title(view), effect, f"{assumption(view)} {_limits_note()}")]


def warnings(view: View) -> Iterator[str]:
    for arm in view.compared:
        if note := view.rows("rpsft", arm).get("hr").note:
            yield _("{subject}: {text}", subject=_("Treatment switching"), text=_(note))


def _switched(view: View) -> Cell:
    rows = view.rows("rpsft", view.reference)
    cell = cells.count_of(rows["switched"], view.size(view.reference))
    if not (too_late := rows.number("too_late")):
        return cell
    return cell.noting(
        ngettext(
            "{n} switch on or after the subject's event or censoring does not count.",
            "{n} switches on or after the subject's event or censoring do not count.",
            too_late,
        )
    )


def table(view: View) -> Table:
    (arm,) = view.compared
    reference, effect = view.rows("rpsft", view.reference), view.rows("rpsft", arm)
    table = view.table_by_arm("switching", _("Adjustment for treatment switching"), _("Statistic"))

    def only_under(column: str, label: str, cell: Cell) -> None:
        table.item(label, *view.compared_cells({column: cell}))

    table.heading(_("As randomised"))
    only_under(view.reference, _("Switched to {arm}, n (%)", arm=view.arm(arm)), _switched(view))
    table.item(_("Events"), *(cells.count(view.rows("subjects", each)["events"]) for each in view.arms))
    table.item(view.typical_name(), *(view.typical(each, with_limits=False) for each in view.arms))
    only_under(arm, view.with_ci(view.measure_name()), view.effect_cell(view.results.modelled(arm)))

    table.heading(title(view))
    only_under(arm, view.with_ci("ψ"), cells.with_limits(effect, cells.decimals(3), "psi", "psi_"))
    time_ratio = cells.with_limits(effect, cells.ratio(2), "time_ratio", "time_ratio_")
    only_under(arm, view.with_ci(_("Time ratio, exp(−ψ)")), time_ratio)
    if _was_recensored(view):
        only_under(view.reference, _("Events censored by recensoring"), cells.count(reference["recensored"]))
    medians = {view.reference: cells.show(reference["median"], view.time), arm: view.typical(arm, with_limits=False)}
    table.item(view.typical_name(), *view.compared_cells(medians))
    only_under(arm, view.with_ci(view.measure_name()), view.effect_cell(lines(view, arm)[0][1]))

    method = _(
        "The time ratio is the factor by which the treatment stretches the time to the event. The adjusted values set "
        "the observed times of {arm} against those that {reference} would have had without switching ({model}).",
        model=view.model_name(view.metadata.effect_model),
        **view.contrasted(),
    )
    table.notes += [assumption(view), f"{method} {_limits_note()} {_('CI = confidence interval.')}"]
    return table


def figure_notes(view: View) -> list[str]:
    shown = _("The adjusted curve is what {reference} would have shown without switching.", **view.contrasted())
    early_end = [_("Recensoring can end it early.")] if _was_recensored(view) else []
    return [" ".join([shown, *early_end]), assumption(view)]
