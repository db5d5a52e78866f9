"""Rejection rates against sample size, as in Vařejková's figures 3.1 and 3.2."""

from survlib.endpoints.time_to_event.outputs.names import name_of_test
from survlib.plotting.canvas import GREY, Sheet, panelled, stroke
from survlib.results.results import Results
from survlib.simulation.keys import Simulation
from survlib.simulation.tables import percent_label, scenario_rows, under_the_null
from survlib.wording.language import _


def rejection_rates(study: Simulation, results: Results) -> list[Sheet]:
    if len(study.sizes) == 1:
        return []
    sizes, null, by_percent = sorted(study.sizes), under_the_null(study), len(study.percents) > 1
    names = [name_of_test(test) for test in study.tests]
    labels = [percent_label(percent) for percent in study.percents] if by_percent else names
    styles = [stroke(index, marker="os^Dv"[index % 5], markersize=3) for index in range(len(labels))]
    legend, rate = list(zip(labels, styles, strict=True)), _("Level") if null else _("Power")
    sheets, panels = panelled(names if by_percent else [""], 150, _("Size"), rate, legend)
    for position, test in enumerate(study.tests):
        for index, percent in enumerate(study.percents):
            rates = [scenario_rows(results, test, size, percent).number("rejection_rate") for size in sizes]
            panels[position if by_percent else 0].plot(sizes, rates, **styles[index if by_percent else position])
    for axes in panels:
        axes.axhline(study.alpha or 0, color=GREY, linewidth=0.4)
        if not null:
            axes.set_yticks([0, 0.2, 0.4, 0.6, 0.8, 1])
        axes.set_ylim(0, max(axes.get_ylim()[1], 2 * (study.alpha or 0)) if null else 1.02)
    return sheets
