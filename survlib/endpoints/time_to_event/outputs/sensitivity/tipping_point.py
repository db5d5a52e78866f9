"""The tipping point: its sentence, its table and its notes."""

from collections.abc import Iterator

from survlib.results.decision import Decision
from survlib.stats.reasons import Reason
from survlib.tables import cells
from survlib.tables.model import Table
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _


def factor_text(factor: float) -> str:
    """Two digits, which is as many as the imputations support; but never a bare 1 for what lies above it."""
    return numbers.fixed(factor, 2 if factor < 1.095 else 1) if factor < 9.95 else numbers.whole(round(factor))


def _reasons(view: View) -> dict[str, float]:
    """Those that the study file lists, each with its number of subjects."""
    keys = (key for key in view.results.values if key.method == "tipping_point" and key.term)
    return {key.term.partition("=")[2]: view.rows(key.method, term=key.term).number("n") for key in keys}


def warnings(view: View) -> Iterator[str]:
    for reason in _reasons(view):
        if view.rows("tipping_point", term=f"censored={reason}")["n"].note:
            yield _(
                "The tipping point names the reason “{reason}”, which no censored subject has. Check its spelling.",
                reason=reason,
            )


def sentence(view: View) -> str:
    """How much worse those who left would have had to fare. It gives no verdict of its own."""
    (arm,) = view.compared
    factor, name = view.rows("tipping_point", arm)["factor"], view.arm(arm)
    if view.threshold and not view.results.primary(arm).get("significant").number:
        return _("The primary test is not statistically significant, so there is no result to undo.")
    if view.threshold and view.decision(arm) is Decision.HARM:
        return _("The primary test shows no benefit of {arm}, so there is none to undo.", arm=name)
    if factor.note == Reason.NO_BENEFIT_TO_UNDO:
        return _(
            "Those who left {arm} need not have fared any worse: with their outcomes imputed like those of the "
            "subjects who stayed, the result is already not statistically significant.",
            arm=name,
        )
    if factor.note == Reason.NEVER_TIPS:
        return _(
            "The result would stay statistically significant even if those who left {arm} had fared 1,000 times worse "
            "than the subjects who stayed.",
            arm=name,
        )
    if factor.number is None:
        return _("{subject}: {text}", subject=_("No tipping point"), text=_(factor.note))
    values = {"arm": name, "factor": factor_text(factor.number)}
    if view.metadata.benefit_sign < 0:
        return _(
            "The result would stop being statistically significant if those who left {arm} had had a hazard {factor} "
            "times lower than that of the subjects who stayed.",
            **values,
        )
    return _(
        "The result would stop being statistically significant if those who left {arm} had had {factor} times the "
        "hazard of the subjects who stayed.",
        **values,
    )


def assumption(view: View) -> str:
    if view.metadata.benefit_sign < 0:
        worse = _(
            "After leaving, the hazard of a subject of {arm} is assumed to be divided by the factor.",
            **view.contrasted(),
        )
    else:
        worse = _(
            "After leaving, the hazard of a subject of {arm} is assumed to be multiplied by the factor.",
            **view.contrasted(),
        )
    rest = _(
        "In {reference}, leaving is assumed to change nothing. The data cannot tell which factor is true, and the "
        "p-values are no test of efficacy.",
        **view.contrasted(),
    )
    return f"{worse} {rest}"


def _method(view: View, reasons: list[str], imputations: int) -> str:
    text = _(
        "Outcomes are imputed {imputations} times for those censored as: {reasons}. {model}; pooled by Rubin's rules, "
        "with Wald's test.",
        imputations=numbers.whole(imputations),
        reasons=numbers.separator().join(reasons),
        model=view.model_name(view.metadata.effect_model),
    )
    if view.metadata.margin is not None:
        text += " " + _("The test is against the margin of {margin}.", margin=view.margin_text())
    return text


def _imputed(view: View) -> str:
    counts = []
    for arm in view.arms:
        count, total = map(numbers.whole, (view.rows("tipping_point", arm).number("imputed"), view.size(arm)))
        counts.append(_("{count} of {total} in {arm}", count=count, total=total, arm=view.arm(arm)))
    return _("Subjects imputed: {counts}.", counts=numbers.separator().join(counts))


def table(view: View, reasons: list[str], imputations: int) -> Table:
    """`reasons` are in the report's words."""
    (arm,) = view.compared
    columns: list[tuple[str, ...]] = [(_("Factor"),), (view.with_ci(view.measure_name()),), (view.p_name(),)]
    table = Table("tipping_point", _("Tipping-point analysis"), columns, align="centre")
    observed = view.effect_cell(view.results.modelled(arm))
    table.add(_("Without imputation"), observed, "–")
    margins = [] if view.metadata.margin is None else [view.metadata.margin]
    for factor in view.results.times("tipping_point", arm):
        rows = view.rows("tipping_point", arm, at=factor)
        table.add(numbers.plain(factor), cells.ratio_with_limits(rows, *margins), view.p(rows["p"]))

    if (tipping := view.rows("tipping_point", arm)["factor"]).number is not None:
        label = cells.joined(_("Tipping point: {factor}", factor="{}"), cells.show(tipping, factor_text))
        table.add(label, "–", cells.show(view.results.primary()["threshold"], numbers.threshold_beside), kind="total")
    method = " ".join([_method(view, reasons, imputations), _imputed(view), _("CI = confidence interval.")])
    table.notes += [sentence(view), assumption(view), method, *warnings(view)]
    return table


def figure_notes(view: View) -> list[str]:
    marks = _("Each point is a pooled hazard ratio, with its {level} confidence interval.", level=view.level)
    if view.rows("tipping_point", view.compared[0])["factor"].number is not None:
        marks += " " + _(
            "The dotted line is the tipping point, where p reaches the nominal significance level of {level}.",
            level=numbers.threshold_beside(view.threshold or 0),
        )
    if view.metadata.margin is not None:
        marks += " " + _("The dashed line is the margin.")
    return [marks, assumption(view)]
