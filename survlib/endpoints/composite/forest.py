"""The forest plot of a composite above its components."""

from collections.abc import Mapping

from survlib.plotting import forests
from survlib.plotting.canvas import Sheet
from survlib.tables.view import View
from survlib.wording.language import _


def components(view: View, labels: Mapping[str, str]) -> list[Sheet]:
    drawn = []
    for arm in view.with_effect:
        pair = [each for each in view.arms if each in (arm, view.reference)]
        lines = [forests.Line(_("Composite"), view.results.modelled(arm), forests.counts_of(view, pair), main=True)]
        for name, label in labels.items():
            effect = view.results.modelled(arm, "components", name)
            lines.append(forests.Line(label, effect, forests.counts_of(view, pair, "components", name)))
        drawn += forests.of_an_arm(view, arm, lines, p_header="")
    return drawn
