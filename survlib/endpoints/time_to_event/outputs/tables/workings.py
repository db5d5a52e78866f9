"""Working tables, in which a reader can follow each calculation: Roy's two, and Vařejková's two."""

import math
from collections.abc import Iterator

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.stats.reasons import Reason
from survlib.tables import cells
from survlib.tables.model import Cell, Symbol, Table
from survlib.wording import numbers
from survlib.wording.language import _
from survlib.wording.numbers import fixed, plain, whole

SUBJECTS_PER_LINE = 10


def kaplan_meier(view: EventView) -> Iterator[Table]:
    """As in the lecture, those withdrawn alive at the time of an event get a row of their own after it."""
    headers = (*map(Symbol, ("t_j", "N_j", "ev", "d_j", "s_j", "S_j")), _("Standard error"), view.ci)
    no_variance, between = cells.not_estimable(Reason.SURVIVAL_IS_ZERO), numbers.separator()
    for number, arm in enumerate(view.arms, 1):
        curve = view.results.series("kaplan_meier", arm)
        caption = view.in_unit(_("Kaplan-Meier calculation: {arm}", arm=view.arm(arm)))
        table = Table(f"kaplan_meier_{number}", caption, [(header,) for header in headers], stub=0)
        if curve["at_risk"][0] == view.rows("subjects", arm).number("n"):
            table.add("0", whole(curve["at_risk"][0]), "", "", "", fixed(1, 4))
        columns = ("time", "at_risk", "events", "censored", "survival", "se", "lower", "upper")
        for time, n, d, withdrawn, survival, se, lower, upper in zip(
            *(curve[c].tolist() for c in columns), strict=True
        ):
            estimate: list[str | Cell] = [fixed(survival, 4), no_variance, no_variance]
            if not math.isnan(se):
                estimate[1:] = fixed(se, 4), f"({fixed(lower, 4)}{between}{fixed(upper, 4)})"
            if d:
                table.add(plain(time), whole(n), "0", whole(d), f"{n - d}/{n}" if n > d else "0", *estimate)
            if withdrawn:
                table.add(plain(time), whole(n - d), whole(withdrawn), "0", "1", *estimate)
        legend = _("N_j: at risk; ev: withdrawn alive; d_j: events; s_j: conditional survival; S_j: survival.")
        table.notes.append(Symbol(legend))
        yield table


def logrank(view: EventView) -> Iterator[Table]:
    headers = ("T", "n1", "d1", "n2", "d2", "n+", "d+", "e2", "var", "e1")
    for number, arm in enumerate(view.compared, 2):
        if not (work := view.results.series("logrank", arm)):
            continue
        caption = _("Log-rank calculation: {contrast}", contrast=view.contrast(arm))
        table = Table(f"logrank_{number}", caption, [(header,) for header in headers], stub=0)
        (n2, n1), (d2, d1), (e2, e1), variance = work["at_risk"], work["events"], work["expected"], work["variance"]
        columns = (work["time"], n1, d1, n2, d2, n1 + n2, d1 + d2, e2, variance, e1)
        for time, *values in zip(*(column.tolist() for column in columns), strict=True):
            table.add(plain(time), *map(whole, values[:6]), *(fixed(value, 3) for value in values[6:]))
        totals = [fixed(column.sum(), 3) for column in (e2, variance, e1)]
        observed = whole(d2.sum())
        table.add(_("Total"), "", whole(d1.sum()), "", observed, "", whole(d1.sum() + d2.sum()), *totals, kind="total")
        chi2 = cells.show(view.rows("logrank", arm if len(view.compared) > 1 else "")["chi2"], cells.decimals(3))
        table.notes.append(f"{_('Log-rank')} χ² = ({observed} − {totals[0]})² / {totals[1]} = {chi2.text}")
        table.notes += chi2.notes
        table.notes.append(
            _(
                "Group 1 is {arm} and group 2 is {reference}. n: at risk; d: events; e: expected events.",
                arm=view.arm(arm),
                reference=view.arm(view.reference),
            )
        )
        yield table


def observations(view: EventView) -> Table | None:
    """The thesis's Tabulka 1.1. Subjects go by their rank in time, never by their identifier."""
    if not view.results.series("subjects", view.reference):
        return None
    width = min(SUBJECTS_PER_LINE, max(int(view.rows("subjects", arm).number("n")) for arm in view.arms))
    columns: list[tuple[str, ...]] = [(_("Patients"),), *((str(position + 1),) for position in range(width))]
    table = Table("observations", view.in_unit(_("The observations as (T, δ) pairs")), columns, align="centre")
    arms = {arm: view.results.series("subjects", arm) for arm in view.arms}
    between = ";\u00a0" if any("," in plain(time, 4) for data in arms.values() for time in data["left"]) else ","
    for arm, data in arms.items():
        ends = zip(data["left"], data["right"], strict=True)
        pairs = [f"({plain(time, 4)}{between}{int(end < math.inf)})" for time, end in ends]
        if view.compared:
            table.heading(view.arm(arm))
        for start in range(0, len(pairs), width):
            label = _("from {number}", number=start + 1) if start else _("Data")
            table.add(label, *pairs[start : start + width])
    table.notes.append(_("δ is 1 for an event and 0 for a censored time."))
    return table


def scheme_p(view: EventView) -> Iterator[Table]:
    for number, arm in enumerate(view.compared, 2):
        if not (scheme := view.results.series("scheme_p", arm)):
            continue
        caption = _("Scheme P of the generalized Wilcoxon test: {contrast}", contrast=view.contrast(arm))
        headers = map(Symbol, ("i", "Z_i", "m_i", "l_i", "M_i", "L_i"))
        table = Table(f"scheme_p_{number}", caption, [(header,) for header in headers], stub=0)
        events, censored = scheme["events"], scheme["censored"]
        columns = (scheme["time"], events, censored, events.cumsum(), censored.cumsum())
        for index, (time, *counts) in enumerate(zip(*(column.tolist() for column in columns), strict=True), 1):
            table.add(str(index), plain(time) if counts[0] else "–", *map(whole, counts))
        table.add(_("Total"), "", whole(events.sum()), whole(censored.sum()), kind="total")
        test = view.rows("gehan", arm)
        values = {
            "W": cells.count(test["w"]),
            "var(W)": cells.show(view.rows("scheme_p", arm)["variance"], cells.decimals(4)),
            "Z": cells.show(test["z"], cells.decimals(4)),
            "p": cells.p(test["p"]),
        }
        if "p_exact" in test:
            values[_("exact p")] = cells.p(test["p_exact"])
        results = (f"{name} = {value.text}".replace("= <", "< ") for name, value in values.items())
        table.notes += ["; ".join(results), *values["p"].notes]
        legend = _("Z_i: event time; m_i: events; l_i: censored before the next event; M_i, L_i: their running sums.")
        table.notes.append(Symbol(legend))
        yield table
