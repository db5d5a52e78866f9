"""The numbers of a test, which follow its decision in brackets."""

from collections.abc import Iterator

from survlib.keys.analysis import Analysis
from survlib.tables import cells
from survlib.tables.view import View
from survlib.wording import numbers
from survlib.wording.language import _, current

LEAST_LEVEL = 1e-12  # a smaller one would name a "100% limit"


def joined(parts: list[str]) -> str:
    return ("\u202f; " if current().code == "fr" else "; ").join(parts)


def with_evidence(clause: str, evidence: list[str]) -> str:
    return f"{clause} ({joined(evidence)})"


def sided_p(view: View, p: float, level: float | None = None) -> str:
    statement = view.p_statement(p) if level is None else numbers.p_statement(p, level)
    return _("one-sided {p}", p=statement) if view.metadata.one_sided else _("two-sided {p}", p=statement)


def level_of(view: View, settings: Analysis, p: float) -> str:
    level = numbers.threshold_beside(view.threshold or 0.0, p)
    if settings.role == "hypothesis" or view.results.has("monitoring"):
        return _("nominal significance level {level}", level=level)
    return _("significance level {level}", level=level)


def _deciding_limit(view: View, arm: str) -> Iterator[str]:
    """Under a margin, the confidence limit at the test's own level."""
    limit = view.results.test(view.metadata.primary or "", arm).get("limit").number
    level = view.results.primary(arm).get("threshold").number or 0.0
    if limit is None or level <= LEAST_LEVEL:
        return
    values = {
        "limit": cells.ratio(numbers.beside(limit, view.metadata.margin or 1, 1, decimals=3))(limit),
        "level": _("{number}%", number=numbers.plain(100 * (1 - level), max(5, numbers.beside(1 - level, 1)))),
    }
    if view.results.effect(arm).measure.benefit_sign < 0:
        yield _("upper one-sided {level} confidence limit {limit}", **values)
    else:
        yield _("lower one-sided {level} confidence limit {limit}", **values)


def evidence_of(view: View, settings: Analysis, arm: str) -> list[str]:
    several = len(view.compared) > 1
    p = (view.results.primary(arm)["p_holm"] if several else view.results.primary()["p"]).or_nan
    found = [_("{p}, Holm-adjusted", p=sided_p(view, p)) if several else sided_p(view, p), level_of(view, settings, p)]
    if view.metadata.margin is not None:
        return [*found, *_deciding_limit(view, arm)]
    return found if view.metadata.tests_all_arms else [view.test_name(view.metadata.primary or ""), *found]


def superiority_next(view: View, arm: str) -> Iterator[str]:
    rows = view.rows("superiority", arm)
    if "significant" in rows and (p := rows["p"].number) is not None:
        level = rows.number("threshold")
        evidence = [_("one-sided {p}", p=numbers.p_statement(p, level))]
        if level != view.threshold:
            evidence.append(_("significance level {level}", level=numbers.threshold_beside(level, p)))
        if rows.number("significant"):
            yield with_evidence(_("superiority, tested next, is shown as well"), evidence)
        else:
            yield with_evidence(_("superiority, tested next, is not shown"), evidence)
