"""The table of a composite and its components, and what else its chapter adds to that of any time to an event."""

from collections.abc import Mapping

from survlib.endpoints.composite.keys import Composite
from survlib.endpoints.composite.subjects import CompositeMetadata
from survlib.endpoints.time_to_event.outputs.complete import CompleteChapter
from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.keys.analysis import Analysis
from survlib.keys.fields import text_in
from survlib.outputs.chapter import Planned
from survlib.outputs.methods.entry import Entry, Statement, topics_of
from survlib.results.rows import Rows
from survlib.tables import cells
from survlib.tables.account.files import file_line
from survlib.tables.model import Block, Cell, Table
from survlib.wording.language import N_, _, current, ngettext

_METHOD = Entry(
    N_("Composite endpoint"),
    [
        Statement(
            "composite",
            N_(
                "A subject's time is the shortest of the components' times. It is an event if any component has its "
                "event then, and of events at one time the first listed is the reason. An event after another "
                "component's censoring does not count."
            ),
        )
    ],
)


class CompositeView(EventView):
    metadata: CompositeMetadata


def labels_of(named: Mapping[str, Analysis]) -> dict[str, str]:
    return {name: text_in(current().code, each.label, name) for name, each in named.items()}


class CompositeChapter(CompleteChapter):
    settings: Composite
    view: CompositeView

    METHODS = (_METHOD, *CompleteChapter.METHODS)  # type: ignore[assignment]

    def outputs(self) -> list[Planned]:
        outputs = super().outputs()
        after = next(place for place, each in enumerate(outputs) if "kaplan_meier" in each.names) + 1
        outputs.insert(after, Planned("estimates", {"components", "components_forest"}, self.components))
        return outputs

    def in_full(self, section: str) -> list[Block]:
        return super().in_full(section) + (self.components() if section == "estimates" else [])

    def _line(self, counts: dict[str, Rows], rates: dict[str, Rows]) -> list[Cell]:
        values = []
        for arm in self.view.arms:
            values.append(cells.count_of(counts[arm]["events"], self.view.size(arm)))
            values += [cells.show(rates[arm]["rate"], cells.ratio(1))] if "rate" in rates[arm] else []
        return values

    def _model_of(self, name: str, model: str) -> str:
        view, settings = self.view, self.settings.named.get(name, self.settings)
        parts = [f"{view.model_name(model)}."]
        if settings.strata and (model.endswith("_stratified") or "_adjusted" in model):
            parts.append(self.strata_note(settings))
        if "_adjusted" in model:
            covariates = ", ".join(view.names.column(each.column) for each in settings.covariates)
            parts.append(_("Covariates: {covariates}.", covariates=covariates))
        return " ".join(parts)

    def _notes(self) -> list[str]:
        view = self.view
        notes = [
            _(
                "Each component is shown as in its own analysis, which also counts an event that follows another "
                "component's. So the components may add up to more than the composite."
            )
        ]
        if not view.compared:
            return notes
        labels, by_model = labels_of(self.settings.named), dict[str, list[str]]()
        for name, model in {"": view.metadata.effect_model, **view.metadata.components}.items():
            by_model.setdefault(self._model_of(name, model), []).append(labels.get(name, _("Composite")))
        for model, names in by_model.items():
            notes.append(model if len(by_model) == 1 else _("{subject}: {text}", subject=", ".join(names), text=model))
        caution = _("The components' intervals do not allow for multiplicity.")
        return [*notes, f"{view.reading_a_hazard_ratio()} {caution} {_('CI = confidence interval.')}"]

    def _table(self) -> Table:
        view = self.view
        leaves = [_("Events, n (%)"), *([_("Per 100 subject-years")] if view.results.has("event_rate") else [])]
        columns: list[tuple[str, ...]] = [
            (_("Endpoint"),),
            *((view.headed(a), leaf) for a in view.arms for leaf in leaves),
        ]
        for arm in view.compared:
            ratio = view.with_ci(view.measure_name())
            columns.append((ratio, view.arm(arm)) if len(view.compared) > 1 else (ratio,))
        table = Table("components", _("The composite and its components"), columns, notes=self._notes())

        counts, rates = ({arm: view.rows(method, arm) for arm in view.arms} for method in ("subjects", "event_rate"))
        effects = [view.effect_cell(view.results.modelled(arm)) for arm in view.compared]
        table.add(_("Composite"), *self._line(counts, rates), *effects)
        for name, label in labels_of(self.settings.named).items():
            own = {arm: view.rows("components", arm, name) for arm in view.arms}
            effects = [cells.effect(view.results.modelled(arm, "components", name)) for arm in view.compared]
            table.item(label, *self._line(own, own), *effects)
        return table

    def components(self) -> list[Block]:
        figure = self.part.figures("components", _("Forest plot of the composite and its components"), *self._notes())
        return self.output("components", self._table()) + self.output("components_forest", figure)

    def _reasons(self, terms: list[str]) -> dict[str, str]:
        labels = {f"event={name}": label for name, label in labels_of(self.settings.named).items()}
        return {term: _("{component}, as the first event", component=labels[term]) for term in labels if term in terms}

    def how_read(self) -> dict[str, str | None]:
        further = [file_line(reading) for role, reading in self.account.other_files.items() if role != "join"]
        return {
            _("Components"): "; ".join(labels_of(self.settings.named).values()),
            _("Further files of the components"): "; ".join(further),
        }

    def topics(self) -> set[str]:
        models = self.view.metadata.components.values() if self.view.compared else ()
        return super().topics() | topics_of(models) | {"composite"}

    def warnings(self) -> list[str]:
        count = self.view.rows("subjects").number("events_after_censoring")
        uncounted = ngettext(
            "{n} subject has an event only after being censored for another component, so it does not count.",
            "{n} subjects have an event only after being censored for another component, so those do not count.",
            count,
        )
        return super().warnings() + ([uncounted] if count else [])
