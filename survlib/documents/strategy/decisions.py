"""The table of decisions that opens the summary."""

from collections.abc import Collection, Iterator, Mapping

from survlib.documents.strategy.hypotheses import Tested, tested_hypotheses
from survlib.results.decision import Decision
from survlib.results.results import Results
from survlib.results.rows import Value
from survlib.study import Study
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.monitoring.looks import all_looks, crossed_on_looking_back, level_cell
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _
from survlib.wording.numbers import alpha_text

NONE = Cell("–")


def _hides_harm(view: View) -> bool:
    z = (all_looks(view) or [view.results.primary(view.arms[-1])])[-1].get("z").number
    return view.metadata.one_sided and view.metadata.margin is None and z is not None and z < 0


def _decision(tested: Tested, view: View | None) -> Cell:
    outcome, favoured, note = tested.outcome, None, None
    if view and view.compared and outcome in (Decision.BENEFIT, Decision.HARM):
        favoured = view.arm(view.compared[0] if outcome is Decision.BENEFIT else view.reference)
    text = tested.in_words(outcome, favoured)
    if look := tested.look("rejected_at"):
        text = _("{decision}, at {look}", decision=text, look=look)
    if outcome is Decision.NOT_TESTED:
        note = _("No alpha has reached this hypothesis. Its p-value is nominal, and supports no claim.")
    elif view and view.compared and outcome in (Decision.NOT_YET, Decision.NOT_SHOWN) and _hides_harm(view):
        note = _("The test statistic favours {arm}. A one-sided test cannot show harm.", arm=view.arm(view.reference))
    elif view:
        note = crossed_on_looking_back(view)
    return Cell(text, (note,) if note else ())


def _p_notes(tested: Tested, sides: int | None) -> Iterator[str]:
    if tested.settings is None and sides == 2 and tested.hypothesis.direction is None:
        yield _("Computed elsewhere, and taken as given. The result is taken to point towards benefit.")
    elif tested.settings is None:
        yield _("Computed elsewhere, and taken as given.")
    elif tested.margin is not None and sides == 2:
        yield _("A margin is tested on one side, at half the allocated alpha: p and its level are one-sided.")


def _numbers(tested: Tested, study: Study) -> list[Cell]:
    rows = tested.rows
    allocated = cells.show(rows["alpha"], alpha_text)
    if tested.outcome is Decision.EARLIER or "p" not in rows:
        return [allocated, NONE, NONE, NONE]
    level = level_cell(rows["threshold"], rows["p"])
    if rows["threshold"].number == tested.alpha:
        digits = max(allocated.text, level.text, key=len)
        allocated, level = (cells.show(rows[name], lambda _alpha: digits) for name in ("alpha", "threshold"))
    p = cells.p(rows["p"], *filter(None, [rows["threshold"].number])).noting(*_p_notes(tested, study.sides))
    if (look := tested.look("observed_at")) and not rows.get("tested_now").number:
        p = p.noting(_("From {look}.", look=look))
    overall = (study.alpha or 0) if study.testing else tested.initial_alpha
    return [allocated, level, p, cells.p(rows["adjusted_p"], overall) if "adjusted_p" in rows else NONE]


def _can_adjust(study: Study, hypotheses: Collection[Tested]) -> bool:
    """Not under typed levels, which fit one alpha only."""
    plans = (tested.settings and tested.settings.monitoring for tested in hypotheses)
    by_a_function = [not (plan and plan.nominal_levels) for plan in plans]
    return all(by_a_function) if study.testing else any(by_a_function)


def _notes(study: Study, hypotheses: Collection[Tested]) -> Iterator[str]:
    alpha = numbers.plain(study.alpha or 0)
    if not study.testing:
        yield _("Each hypothesis has an alpha of its own.")
    elif study.sides == 1:
        yield _("The hypotheses share a one-sided alpha of {alpha}; p-values are one-sided, for benefit.", alpha=alpha)
    else:
        yield _("The hypotheses share a two-sided alpha of {alpha}; p-values are two-sided.", alpha=alpha)
    yield _("Allocated alpha: when the hypothesis was rejected, or else now.")
    if any(tested.is_monitored for tested in hypotheses):
        yield _("Where there are interim looks, the level is that of the p-value's look, at the allocated alpha.")
    if not _can_adjust(study, hypotheses):
        return
    if study.testing:
        yield _("The adjusted p-value allows for the whole strategy, and is compared with {alpha}.", alpha=alpha)
    else:
        yield _("The adjusted p-value allows for the looks, and is compared with the allocated alpha.")


def decisions(study: Study, decided: Mapping[str, Results], views: Mapping[str, View]) -> Table:
    """`views` are those of the analyses, by name."""
    hypotheses = tested_hypotheses(study, decided).values()
    columns: list[tuple[str, ...]] = [(_("Hypothesis"),)]
    columns += [(_("Alpha"), _("At the start")), (_("Alpha"), _("Allocated"))]
    columns += [(_("Nominal significance level"),), (_("p-value"),)]
    columns += [(_("Adjusted p"),)] if _can_adjust(study, hypotheses) else []
    table = Table("testing", _("Results of the testing strategy"), [*columns, (_("Result"),)], prose=1)
    for tested in hypotheses:
        initial = cells.show(Value(tested.initial_alpha), alpha_text)
        figures = [initial, *_numbers(tested, study)][: len(columns) - 1]
        table.add(tested.label, *figures, _decision(tested, views.get(tested.name)))
    table.notes.append(" ".join(_notes(study, hypotheses)))
    return table
