"""What the primary test concludes and which arm it favours, in a few words and in sentences."""

from collections.abc import Iterator

from survlib.results.decision import Decision
from survlib.results.rows import Value
from survlib.stats.reasons import Reason
from survlib.tables import cells
from survlib.tables.monitoring.looks import crossed_on_looking_back
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.decisions import in_words
from survlib.wording.language import _

LEAST_LEANING = 0.005  # a smaller Z prints as zero
LEAST_LEVEL = 1e-12  # a smaller one would name a "100% limit"


def in_short(view: View, arm: str) -> str:
    found = view.decision(arm)
    return in_words(
        found,
        view.margin_text() if view.metadata.margin is not None else None,
        favoured=view.arm(view.reference if found is Decision.HARM else arm),
    )


def _direction(view: View, arm: str, found: Decision) -> str:
    better, worse = (arm, view.reference) if found is Decision.BENEFIT else (view.reference, arm)
    text = view.favouring(view.arm(better), view.arm(worse))
    return (
        text
        if found is Decision.BENEFIT
        else f"{text} {_('This is evidence of harm from {arm}.', arm=view.arm(worse))}"
    )


def _against_the_threshold(view: View, p: float) -> str:
    """The overall p-value beside its threshold."""
    threshold = view.threshold or 0.0
    values = {"test": view.primary_name(), "p": view.p_statement(p)}
    values["level"] = numbers.threshold_beside(threshold, p)
    within = threshold > 0 and p <= threshold
    if view.results.has("monitoring"):
        if within:
            return _(
                "The primary test ({test}) gives {p}, which crosses the boundary of this look (nominal level {level}).",
                **values,
            )
        return _(
            "The primary test ({test}) gives {p}, which does not cross the boundary of this look "
            "(nominal level {level}).",
            **values,
        )
    if within:
        return _("The primary test ({test}) gives {p}, which is significant at the level {level}.", **values)
    return _("The primary test ({test}) gives {p}, which is not significant at the level {level}.", **values)


def _superiority(view: View, arm: str) -> Iterator[str]:
    rows = view.rows("superiority", arm)
    if "significant" in rows:
        p, level = rows.number("p"), rows.number("threshold")
        values = {"p": numbers.p_statement(p, level), "level": numbers.threshold_beside(level, p), "arm": view.arm(arm)}
        if rows.number("significant"):
            yield _("Tested next, superiority of {arm} is shown as well (one-sided {p}, level {level}).", **values)
        else:
            yield _("Tested next, superiority of {arm} is not shown (one-sided {p}, level {level}).", **values)


def _non_inferiority(view: View, arm: str, found: Decision) -> Iterator[str]:
    margin = view.metadata.margin or 1.0
    values = {"arm": view.arm(arm), "reference": view.arm(view.reference), "margin": view.margin_text()}
    if found is Decision.BENEFIT:
        yield _("Non-inferiority of {arm} to {reference} is shown, at the margin {margin}.", **values)
    else:
        yield _("Non-inferiority of {arm} to {reference} is not shown, at the margin {margin}.", **values)
    limit = view.results.test(view.metadata.primary or "", arm).get("limit", Value(None)).number
    level = view.results.primary(arm).get("threshold", Value(None)).number or 0.0
    if limit is not None and level > LEAST_LEVEL and not crossed_on_looking_back(view):
        values["limit"] = cells.ratio(numbers.beside(limit, margin, 1, decimals=3))(limit)
        values["level"] = _("{number}%", number=numbers.plain(100 * (1 - level), max(5, numbers.beside(1 - level, 1))))
        if view.metadata.benefit_sign > 0:
            yield _(
                "The hazard ratio's upper one-sided {level} limit is {limit}; the criterion is a limit below {margin}.",
                **values,
            )
        else:
            yield _(
                "The hazard ratio's lower one-sided {level} limit is {limit}; the criterion is a limit above {margin}.",
                **values,
            )
    yield from _superiority(view, arm)


def _undecided(view: View, arm: str, found: Decision) -> Iterator[str]:
    if view.metadata.one_sided:
        yield _("A benefit of {arm} is not shown.", arm=view.arm(arm))
    elif found is Decision.NOT_YET:
        yield _("Neither arm is shown to be better at this look.")
    else:
        yield _("Neither arm is shown to be better, which does not show that they are alike.")
    z = view.results.primary(arm).get("z").number or 0.0
    if abs(z) >= LEAST_LEANING:
        leaning = view.arm(arm if z > 0 else view.reference)
        yield _("The test's score leans towards {arm} (Z\u00a0=\u00a0{z}).", arm=leaning, z=numbers.fixed(z, 2))


def _about_an_arm(view: View, arm: str) -> Iterator[str]:
    found = view.decision(arm)
    if found is Decision.NOT_ESTIMABLE:
        yield _("{contrast}: the test is not estimable.", contrast=view.contrast(arm))
    elif view.metadata.margin is not None:
        yield from _non_inferiority(view, arm, found)
    elif len(view.compared) > 1:
        p = view.p_statement(view.results.primary(arm).number("p_holm"))
        values = {"contrast": view.contrast(arm), "p": p}
        if found is Decision.NOT_SHOWN:
            yield _("{contrast}: not significant (Holm-adjusted {p}).", **values)
        else:
            yield _("{contrast}: significant (Holm-adjusted {p}).", **values)
            yield _direction(view, arm, found)
    elif found in (Decision.BENEFIT, Decision.HARM):
        yield _direction(view, arm, found)
    else:
        yield from _undecided(view, arm, found)


def sentences(view: View) -> Iterator[str]:
    if not view.tested:
        yield _("This analysis is descriptive, and tests no hypothesis.")
        return
    p, test = view.results.primary()["p"], view.primary_name()
    found = {view.decision(arm) for arm in view.compared}
    if Decision.EARLIER in found:
        yield _("This hypothesis was established at an earlier look, and is not tested again.")
    elif p.number is None:
        yield _("The primary test ({test}) is not estimable. {reason}", test=test, reason=_(p.note))
    elif found & {Decision.NOMINAL, Decision.NOT_TESTED}:
        yield _("The primary test ({test}) gives a nominal {p}.", test=test, p=view.p_statement(p.number))
        if Decision.NOMINAL in found:
            yield _("This analysis is outside the testing strategy, and has no verdict.")
        else:
            yield _(Reason.NO_ALPHA)
    else:
        looked_back = crossed_on_looking_back(view)
        yield looked_back or _against_the_threshold(view, p.number)
        if len(view.compared) > 1 and not view.metadata.tests_all_arms:
            yield _("That is the smallest Holm-adjusted p-value of the arms against the reference.")
        if view.metadata.tests_all_arms and not view.results.primary().number("significant"):
            yield _("That is the test of all arms together, so no arm is shown to differ from the reference.")
            return
        if view.metadata.tests_all_arms:
            yield _("That test of all arms together says that some differ, and not which.")
        for arm in view.compared:
            yield from _about_an_arm(view, arm)
