"""A duration of response's part of the report."""

from collections.abc import Iterator
from functools import partial

from survlib.endpoints.duration_of_response.keys import DurationOfResponse
from survlib.endpoints.duration_of_response.table import DurationView, duration_table, not_compared
from survlib.endpoints.response.outputs.chapter import assessments_read, swimmer_plot
from survlib.endpoints.time_to_event.outputs.figures.notes import of_a_reshaped_figure
from survlib.endpoints.time_to_event.outputs.methods import right_censored
from survlib.outputs.chapter import Chapter, Planned
from survlib.outputs.methods.entry import Entry, Statement
from survlib.tables.model import Block
from survlib.wording.language import N_, _

_DURATION = Entry(
    N_("Duration of response"),
    [
        Statement(
            "duration_of_response",
            N_(
                "It runs from a responder’s first response, which must be one that was confirmed where confirmation "
                "is required, to the event or the censoring of the endpoint that the assessments belong to, under "
                "that endpoint’s rules. The time to response runs from the origin to the same assessment."
            ),
            sources="eisenhauer",
        )
    ],
)


class DurationChapter(Chapter):
    settings: DurationOfResponse
    view: DurationView

    METHODS = (*right_censored.ENTRIES, _DURATION)

    def outputs(self) -> list[Planned]:
        _looks, sensitivity, subgroups = super().outputs()
        return [
            Planned("estimates", {"time_to_event"}, self.table),
            Planned("estimates", {"kaplan_meier"}, self.curves),
            Planned("estimates", {"swimmer"}, partial(swimmer_plot, self)),
            sensitivity,
            subgroups,
        ]

    def table(self) -> list[Block]:
        return self.output("time_to_event", duration_table(self.view))

    def curves(self) -> list[Block]:
        usual = _(
            "Bands are pointwise {level} limits. Ticks mark censoring and thin lines the medians. The rows "
            "count events and censorings up to and including each time. CI = confidence interval.",
            level=self.view.level,
        )
        notes = of_a_reshaped_figure(self.view, self.settings.outputs.get("kaplan_meier")) or [usual]
        notes.append(" ".join([_("Time runs from the response."), *self.sentences()]))
        return self.output("kaplan_meier", self.part.figures("kaplan_meier", _("Kaplan-Meier curves"), *notes))

    def how_read(self) -> dict[str, str | None]:
        return assessments_read(self.settings.response, self.account, self.study.blinded)

    def topics(self) -> set[str]:
        return {"duration_of_response", "kaplan_meier"}

    def tuning(self) -> Iterator[tuple[str, str]]:
        yield _("Scale of the limits for survival"), _(self.settings.transform or "")

    def sentences(self) -> list[str]:
        return [not_compared()] if self.view.compared else []
