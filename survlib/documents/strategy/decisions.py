"""The table of decisions that opens the summary."""

from collections.abc import Iterable, Iterator, Mapping

from survlib.documents.strategy.hypotheses import Tested, tested_hypotheses
from survlib.results.decision import Decision
from survlib.results.results import Results
from survlib.study import Study
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.tables.monitoring.looks import crossed_on_looking_back
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _
from survlib.wording.numbers import alpha_text

NONE = "–"


def _hides_harm(view: View) -> bool:
    z = view.results.primary(view.compared[0]).get("z").number
    return view.metadata.one_sided and view.metadata.margin is None and z is not None and z < 0


def _decision(tested: Tested, view: View | None) -> Cell:
    outcome, text, note = tested.outcome, tested.decision, None
    if view and tested.margin is None and outcome is Decision.BENEFIT:
        text = _("Significant: favours {arm}", arm=view.arm(view.compared[0]))
    elif view and outcome is Decision.HARM:
        text = _("Significant for harm: favours {arm}", arm=view.arm(view.reference))
    if outcome is Decision.NOT_TESTED:
        note = _("No alpha has reached this hypothesis. Its p-value is nominal, and supports no claim.")
    elif view and outcome in (Decision.NOT_YET, Decision.NOT_SHOWN) and _hides_harm(view):
        note = _("The data lean towards {arm}. A one-sided test cannot show harm.", arm=view.arm(view.reference))
    elif view:
        note = crossed_on_looking_back(view)
    return Cell(text, (note,) if note else ())


def _p_notes(tested: Tested, sides: int | None) -> Iterator[str]:
    if tested.settings is None and sides == 2 and tested.hypothesis.direction is None:
        yield _("Computed elsewhere, and taken as given. The result is taken to point towards benefit.")
    elif tested.settings is None:
        yield _("Computed elsewhere, and taken as given.")
    elif tested.margin is not None and sides == 2:
        yield _("Non-inferiority is tested on one side, at half the alpha held: p and its threshold are one-sided.")


def _numbers(tested: Tested, study: Study) -> list[str | Cell]:
    assert study.alpha is not None
    rows, held = tested.rows, alpha_text(tested.alpha)
    if tested.outcome is Decision.EARLIER:
        return [held, NONE, NONE, NONE]
    level, shown = rows["threshold"].number, NONE
    if level is not None:
        shown = numbers.threshold_beside(level, rows["p"].number)
    if level == tested.alpha:
        held = shown = max(held, shown, key=len)
    p = cells.p(rows["p"], *([level] if level else []))
    p = p.noting(*_p_notes(tested, study.sides))
    return [held, shown, p, cells.p(rows["adjusted_p"], study.alpha)]


def _notes(study: Study, hypotheses: Iterable[Tested]) -> Iterator[str]:
    assert study.alpha is not None
    alpha = numbers.plain(study.alpha)
    if study.sides == 1:
        yield _("The hypotheses share a one-sided alpha of {alpha}; p-values are one-sided, for benefit.", alpha=alpha)
    else:
        yield _("The hypotheses share a two-sided alpha of {alpha}; p-values are two-sided.", alpha=alpha)
    yield _("Alpha held: when the hypothesis became significant, or else at the end.")
    if any(tested.looks for tested in hypotheses):
        yield _("Where there are interim looks, the threshold is this look's nominal level at the alpha held.")
    yield _("The adjusted p-value allows for the whole strategy, and is compared with {alpha}.", alpha=alpha)


def decisions(study: Study, decided: Mapping[str, Results], views: Mapping[str, View]) -> Table:
    """`views` are those of the analyses, by name."""
    hypotheses = tested_hypotheses(study, decided).values()
    columns: list[tuple[str, ...]] = [(_("Hypothesis"),)]
    columns += [(_("Alpha"), _("At the start")), (_("Alpha"), _("Held"))]
    columns += [(_("Threshold"),), (_("p-value"),), (_("Adjusted p"),), (_("Decision"),)]
    table = Table("testing", _("Decisions of the testing strategy"), columns, prose=1)
    for tested in hypotheses:
        decision = _decision(tested, views.get(tested.name))
        table.add(tested.label, alpha_text(tested.initial_alpha), *_numbers(tested, study), decision)
    table.notes.append(" ".join(_notes(study, hypotheses)))
    return table
