"""The table of decisions that opens the summary."""

from collections.abc import Iterable, Iterator, Mapping

from survlib.analysis.results import Results
from survlib.report import cells
from survlib.report.model import Cell, Table
from survlib.report.strategy.looks import crossed_on_looking_back
from survlib.report.strategy.standing import Standing, alpha_text, standings
from survlib.report.view import View
from survlib.report.wording import numbers
from survlib.report.wording.language import _
from survlib.report.wording.outcomes import Outcome
from survlib.study import Study

NONE = "–"


def _hides_harm(view: View) -> bool:
    z = view.results.primary(view.compared[0])["z"].number
    return view.facts.one_sided and view.facts.margin is None and z is not None and z < 0


def _decision(standing: Standing, view: View | None) -> Cell:
    outcome, text, note = standing.outcome, standing.decision, None
    if view and standing.margin is None and outcome is Outcome.BENEFIT:
        text = _("Significant: favours {arm}", arm=view.arm(view.compared[0]))
    elif view and outcome is Outcome.HARM:
        text = _("Significant for harm: favours {arm}", arm=view.arm(view.reference))
    if outcome is Outcome.NOT_TESTED:
        note = _("No alpha has reached this hypothesis. Its p-value is nominal, and supports no claim.")
    elif view and outcome in (Outcome.NOT_YET, Outcome.NOT_SHOWN) and _hides_harm(view):
        note = _("The data lean towards {arm}. A one-sided test cannot show harm.", arm=view.arm(view.reference))
    elif view:
        note = crossed_on_looking_back(view)
    return Cell(text, (note,) if note else ())


def _p_notes(standing: Standing, sides: int | None) -> Iterator[str]:
    if standing.settings is None and sides == 2 and standing.hypothesis.direction is None:
        yield _("Computed elsewhere, and taken as given. The result is taken to point towards benefit.")
    elif standing.settings is None:
        yield _("Computed elsewhere, and taken as given.")
    elif standing.margin is not None and sides == 2:
        yield _("Non-inferiority is tested on one side, at half the alpha held: p and its threshold are one-sided.")


def _numbers(standing: Standing, study: Study) -> list[str | Cell]:
    assert study.alpha is not None
    rows, held = standing.rows, alpha_text(standing.alpha)
    if standing.outcome is Outcome.EARLIER:
        return [held, NONE, NONE, NONE]
    level, shown = rows["threshold"].number, NONE
    if level is not None:
        shown = numbers.threshold_beside(level, rows["p"].number)
    if level == standing.alpha:
        held = shown = max(held, shown, key=len)
    p = cells.p(rows["p"], *([level] if level else []))
    p = Cell(p.text, (*p.notes, *_p_notes(standing, study.sides)))
    return [held, shown, p, cells.p(rows["adjusted_p"], study.alpha)]


def _notes(study: Study, hypotheses: Iterable[Standing]) -> Iterator[str]:
    assert study.alpha is not None
    alpha = numbers.plain(study.alpha)
    if study.sides == 1:
        yield _("The hypotheses share a one-sided alpha of {alpha}; p-values are one-sided, for benefit.", alpha=alpha)
    else:
        yield _("The hypotheses share a two-sided alpha of {alpha}; p-values are two-sided.", alpha=alpha)
    yield _("Alpha held: when the hypothesis became significant, or else at the end.")
    if any(standing.looks for standing in hypotheses):
        yield _("Where there are interim looks, the threshold is this look's nominal level at the alpha held.")
    yield _("The adjusted p-value allows for the whole strategy, and is compared with {alpha}.", alpha=alpha)


def decisions(study: Study, decided: Mapping[str, Results], views: Mapping[str, View]) -> Table:
    """`views` are those of the analyses, by name."""
    hypotheses = standings(study, decided).values()
    columns: list[tuple[str, ...]] = [(_("Hypothesis"),)]
    columns += [(_("Alpha"), _("At the start")), (_("Alpha"), _("Held"))]
    columns += [(_("Threshold"),), (_("p-value"),), (_("Adjusted p"),), (_("Decision"),)]
    table = Table("testing", _("Decisions of the testing strategy"), columns, prose=1)
    for standing in hypotheses:
        decision = _decision(standing, views.get(standing.name))
        table.add(standing.label, alpha_text(standing.initial_alpha), *_numbers(standing, study), decision)
    table.notes.append(" ".join(_notes(study, hypotheses)))
    return table
