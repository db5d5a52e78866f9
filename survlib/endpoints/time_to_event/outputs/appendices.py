"""An analysis's working tables and exploratory methods, which go in the appendices."""

from survlib.endpoints.time_to_event.outputs.chapter import EventChapter
from survlib.endpoints.time_to_event.outputs.tables import comparisons, exploratory, workings
from survlib.tables.model import Block, Paragraph, Section
from survlib.wording import numbers
from survlib.wording.language import _


def _of_intervals(chapter: EventChapter) -> list[Block]:
    figures = chapter.part.figures
    innermost = _(
        "How the Peto-Turnbull innermost intervals are built, on {n} of the observed intervals: each shaded "
        "stretch runs from a left end to the very next right end.",
        n=numbers.whole(len(chapter.view.results.series("construction")["left"])),
    )
    return chapter.blocks(
        figures("innermost", innermost),
        figures("jumps", _("How the Groeneboom-Wellner jump times are built: every observed end is one.")),
        figures("follow_up", _("The interval that holds each subject's event. An arrow is a right-censored one.")),
    )


def working_tables(chapter: EventChapter) -> list[Block]:
    view = chapter.view
    if chapter.interval_censored:
        return _of_intervals(chapter)
    if view.metadata.competing:
        return chapter.blocks(workings.logrank(view))
    follow_up = _("Each subject's follow-up. A filled dot is an event, an open dot a censoring.")
    return chapter.blocks(
        workings.kaplan_meier(view),
        workings.logrank(view),
        workings.observations(view),
        chapter.part.figures("follow_up", follow_up),
        workings.scheme_p(view),
        comparisons.ignoring_censoring(view),
    )


def exploratory_methods(chapter: EventChapter) -> list[Section]:
    view, figures = chapter.view, chapter.part.figures
    if not view.results.has("bayes_median"):
        return []
    bayes = chapter.blocks(
        figures("bayes_curves", _("Bayesian Kaplan-Meier curves with {level} credible bands.", level=view.level)),
        exploratory.bayes_survival(view),
        exploratory.equality_tests(view),
        exploratory.bayes_medians(view),
        figures("bayes_medians", _("For each event time, the probability that survival is nearest to one half there.")),
        figures("bayes_difference", _("The difference between two arms' probabilities, on a common time axis.")),
    )
    sections = [Section("bayes", _("Bayesian medians"), bayes)]
    if view.results.has("martingale"):
        caution = _(
            "This method ignores the sizes of the arms and all censored subjects. It is exploratory, and is no "
            "rule for stopping a trial."
        )
        blocks = chapter.blocks(
            Paragraph(caution, "warning"), exploratory.grouped_hazards(view), exploratory.relative_risks(view)
        )
        sections.append(Section("martingale", _("Martingale relative risk and stopping time"), blocks))
    return sections
