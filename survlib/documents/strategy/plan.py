"""The plan's graph as a block of the report: its drawing, or a table where a page would not hold that."""

from collections.abc import Mapping
from fractions import Fraction

from survlib.documents.strategy.hypotheses import tested_hypotheses
from survlib.results.results import Results
from survlib.study import Study
from survlib.tables.model import Figure, Image, Table
from survlib.wording import numbers
from survlib.wording.language import _
from survlib.wording.numbers import alpha_text


def share_text(share: float) -> str:
    """As a plan writes it: 0.25, but 1/3; and never 1 for what leaves a sliver to others."""
    simple = Fraction(share).limit_denominator(100)
    if float(simple) == share and round(share, 4) != share:
        return str(simple)
    decimals = numbers.beside(share, 1)
    return numbers.plain(share, decimals) if share >= 1e-4 or not share else f"{share:.3g}".upper()


def _table(study: Study, decided: Mapping[str, Results], caption: str) -> Table:
    hypotheses = tested_hypotheses(study, decided)
    headers = (_("Hypothesis"), _("Weight"), _("Alpha"), _("Shares passed on"))
    table = Table("testing_graph", caption, [(header,) for header in headers], align="left")
    for tested in hypotheses.values():
        weight, passes = tested.hypothesis.weight, tested.hypothesis.passes
        shares = "; ".join(f"{hypotheses[to].label} ({share_text(share)})" for to, share in passes.items() if share)
        table.add(tested.label, share_text(weight), alpha_text(tested.initial_alpha), shares)
    return table


def graph_block(study: Study, decided: Mapping[str, Results], drawing: Image | None) -> Figure | Table:
    caption = _("The testing strategy as planned")
    if drawing is None:
        return _table(study, decided, caption)
    note = _(
        "Each box gives a hypothesis's weight and alpha at the start, and its decision. An arrow gives the share of "
        "its alpha that it passes on once it is rejected; the box is then shaded. A dashed box was not tested. "
        "Lines branch only at dots."
    )
    return Figure("testing_graph", caption, drawing, notes=[note])
