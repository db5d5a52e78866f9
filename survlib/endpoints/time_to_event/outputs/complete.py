"""The complete layout: every method that applies, with the papers' tables."""

from survlib.endpoints.time_to_event.outputs import appendices
from survlib.endpoints.time_to_event.outputs.chapter import EventChapter
from survlib.endpoints.time_to_event.outputs.names import REGRESSIONS
from survlib.endpoints.time_to_event.outputs.tables import account, comparisons, competing, estimates, intervals, models
from survlib.tables.model import Block, Paragraph, Section
from survlib.wording.language import _


def _data(chapter: EventChapter) -> list[Block]:
    pattern = account.censoring_pattern(chapter.view) if chapter.interval_censored else None
    return [*chapter.account_of_the_data(), *chapter.blocks(pattern), *chapter.visits()]


def _product_limit(chapter: EventChapter) -> list[Block]:
    view = chapter.view
    hazards = _("Cumulative hazard, and the log-log plot, where proportional hazards give parallel curves.")
    further = chapter.blocks(
        estimates.restricted_mean(view),
        estimates.cumulative_hazard(view),
        chapter.part.figures("hazards", hazards),
        estimates.empirical(view),
    )
    conditioning = [Paragraph(chapter.conditioning())] if chapter.settings.entry else []
    return [*conditioning, *chapter.time_to_event(), *chapter.main_figure(), *further, *chapter.event_rate()]


def _incidences(chapter: EventChapter) -> list[Block]:
    caption, notes = _("Cumulative incidence of the competing events"), competing.competing_figure_notes(chapter.view)
    others = chapter.part.figures("competing_incidence", caption, *notes)
    main = [*chapter.time_to_event(), *chapter.main_figure()]
    return [Paragraph(competing.left_out()), *main, *chapter.blocks(others), *chapter.event_rate()]


def _npmle(chapter: EventChapter) -> list[Block]:
    view, steps = chapter.view, chapter.part.figures("groeneboom_wellner", _("Groeneboom-Wellner curves."))
    further = chapter.blocks(steps, intervals.quantiles(view), intervals.fits(view))
    return [*chapter.time_to_event(), *chapter.interval_estimates(), *chapter.main_figure(), *further]


def _estimates(chapter: EventChapter) -> list[Block]:
    if chapter.interval_censored:
        return _npmle(chapter)
    curves = _incidences(chapter) if chapter.view.metadata.competing else _product_limit(chapter)
    return curves + chapter.forecast()


def _comparisons(chapter: EventChapter) -> list[Block]:
    view, blocks = chapter.view, chapter.interval_tests()
    if view.compared and not chapter.interval_censored:
        blocks += chapter.blocks(comparisons.all_tests(view, chapter.settings.supportive_tests))
    blocks += [*chapter.looks(), *chapter.supportive()]
    blocks += chapter.blocks(
        comparisons.against_reference(view), comparisons.signed_rank(view, chapter.settings.centre)
    )
    blocks += chapter.sensitivity()
    return blocks + [block for each in chapter.switching_and_tipping_point() for block in each.make()]


def _regressions(chapter: EventChapter) -> list[Block]:
    planned, blocks = chapter.planned_models() if "cox" in chapter.settings.outputs else [], list[Block]()
    for method in REGRESSIONS:
        if method not in planned:
            blocks += chapter.blocks(models.regression(chapter.view, method, chapter.settings.strata))
        elif method == planned[0]:
            blocks += chapter.model()
    return blocks


def _models(chapter: EventChapter) -> list[Block]:
    view, figures = chapter.view, chapter.part.figures
    residuals = _(
        "Scaled Schoenfeld residuals, with their means over runs of events. Under proportional hazards they "
        "scatter about the horizontal line."
    )
    diagnostics = chapter.blocks(
        figures("forest", _("Hazard ratios with their {level} confidence intervals.", level=view.level)),
        models.model_tests(view),
        figures("schoenfeld", residuals),
    )
    curves = chapter.blocks(
        models.model_curves(view),
        figures("adjusted", _("Adjusted survival, with the covariates at their means.")),
        models.distributions(view) if view.results.has("exponential") else None,
        figures("parametric", _("Parametric fits over the estimated curve.")),
        models.piecewise(view) if view.results.has("piecewise_exponential") else None,
        figures("piecewise", _("Piecewise exponential rates.")),
    )
    return [*_regressions(chapter), *diagnostics, *chapter.periods(), *curves]


class CompleteChapter(EventChapter):
    """With all that only the complete layout prints."""

    def in_full(self, section: str) -> list[Block]:
        makers = {"data": _data, "estimates": _estimates, "comparisons": _comparisons, "models": _models}
        return makers[section](self) if section in makers else super().in_full(section)

    def working_tables(self) -> list[Block]:
        return appendices.working_tables(self)

    def exploratory_methods(self) -> list[Section]:
        return appendices.exploratory_methods(self)
