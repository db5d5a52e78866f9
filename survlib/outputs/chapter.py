"""An analysis's part of the report. Each kind of endpoint adds its own outputs to those that all have."""

from collections.abc import Callable, Iterator, Sequence
from typing import ClassVar, NamedTuple

from survlib.keys.analysis import Analysis
from survlib.keys.fields import text_in
from survlib.keys.settings import StudySettings
from survlib.keys.withholding import shown_selection
from survlib.outputs.captions import captioned, numbered_as, source_note
from survlib.outputs.methods.entry import Entry, topics_of
from survlib.outputs.part import Items, Part
from survlib.tables import sensitivity, subgroups
from survlib.tables.account import files, rows
from survlib.tables.model import Block, Paragraph, Section
from survlib.tables.monitoring.table import looks_table
from survlib.tables.view import View
from survlib.wording.language import _, current


class Planned(NamedTuple):
    """One or two outputs of a plan: the section that prints them unasked, if any; their names; and their maker."""

    section: str | None
    names: set[str]
    make: Callable[[], list[Block]]


class Chapter:
    METHODS: ClassVar[tuple[Entry, ...]] = ()  # the methods appendix's paragraphs on this kind of endpoint

    def __init__(
        self,
        study: StudySettings,
        settings: Analysis,
        part: Part,
        view: View,
        default_label: str,
        variants: "Sequence[Chapter]" = (),
    ) -> None:
        """`variants` are the chapters of its sensitivity analyses."""
        language = current().code
        self.study, self.settings, self.part, self.view, self.variants = study, settings, part, view, variants
        self.label = text_in(language, settings.label, default_label)
        self.population = text_in(language, settings.population)
        self.heading = " – ".join(filter(None, (self.label, self.population)))
        assert part.account is not None
        self.account = part.account
        self.planned = study.layout == "plan"

    def has(self, section: str) -> bool:
        return section in self.study.sections_of(self.settings.sections)

    def blocks(self, *items: Items) -> list[Block]:
        """With the endpoint and the population in each caption."""
        blocks = self.part.blocks(*items)
        for block in captioned(blocks):
            block.caption, block.subtitle = f"{self.label} – {block.caption}", self.population
        return blocks

    def output(self, name: str, *items: Items) -> list[Block]:
        """One output of the plan. A numbered one will be read alone, so it also tells its strata and source."""
        wanted, parts = self.settings.outputs.get(name), self.blocks(*items)
        alone = self.planned or wanted is not None
        for block in captioned(parts) if alone and self.uses_strata(name) else ():
            block.notes.append(self.strata_note(self.settings))
        accounts = [each.account for each in (self, *(self.variants if name.startswith("sensitivity") else ()))]
        for block in captioned(numbered_as(parts, wanted)):
            block.subtitle = self.population if self.label.casefold() in block.caption.casefold() else self.heading
            block.notes += [source_note(self.study, accounts)] if alone else []
        return parts

    def strata_note(self, settings: Analysis) -> str:
        return _("Strata: {strata}.", strata=", ".join(map(self.view.names.column, settings.strata)))

    def looks(self) -> list[Block]:
        note = _("Information is the share of the planned events. Z is positive when the compared arm does better.")
        figure = self.part.figures("boundaries", _("The primary statistic against the boundaries"), note)
        return self.output("monitoring", looks_table(self.view, self.settings)) + self.output("boundaries", figure)

    def _variant_line(self, variant: "Chapter") -> sensitivity.Line:
        notes = [f"{variant.population}."] if variant.population not in ("", variant.label) else []
        if variant.settings.strata and variant.settings.strata != self.settings.strata:
            notes.append(self.strata_note(variant.settings))
        return sensitivity.Line(variant.label, variant.view, tuple(notes))

    def sensitivity(self) -> list[Block]:
        table = sensitivity.sensitivity(self.view, list(map(self._variant_line, self.variants)))
        notes = [sensitivity.nominal_note(), _("The table of sensitivity analyses gives each line's method.")]
        figure = self.part.figures(
            "sensitivity", _("Forest plot of the sensitivity analyses"), *self.forest_notes(notes)
        )
        return self.output("sensitivity", table) + self.output("sensitivity_forest", figure)

    def forest_notes(self, notes: list[str]) -> list[str]:
        margin = [_("The dashed line is the margin.")] if self.view.metadata.margin else []
        return [" ".join([*notes, *margin, _("CI = confidence interval.")])]

    def subgroups(self) -> list[Block]:
        notes = self.forest_notes([subgroups.method_note(self.view)]) if self.view.with_effect else []
        figure = self.part.figures("subgroups", _("Forest plot of the subgroups"), *notes)
        return self.output("subgroups", subgroups.subgroups(self.view)) + self.output("subgroup_forest", figure)

    def account_of_the_data(self) -> list[Block]:
        credit, blinded = text_in(current().code, self.settings.credit), self.study.blinded
        tables = files.account_of(
            self.view, self.settings, self.account, self.how_read(), blinded=blinded, compact=self.planned
        )
        lines = (
            (each.label, each.account, shown_selection(each.settings.where, each.settings.id, blinded))
            for each in self.variants
        )
        blocks = self.blocks(
            Paragraph(credit) if credit else None,
            tables,
            rows.exclusions(self.account),
            rows.selections(_("The rows behind the sensitivity analyses"), lines),
        )
        for variant in self.variants:
            if (excluded := rows.exclusions(variant.account)) != rows.exclusions(self.account):
                blocks += variant.blocks(excluded)
        return blocks

    def in_the_plan(self) -> list[Block]:
        """An output that `outputs` names is printed whatever `sections` says."""
        blocks: list[Block] = []
        for section, names, make in self.outputs():
            if names & self.settings.outputs.keys() or (section and self.has(section)):
                blocks += make()
        return blocks

    # What follows is each kind of endpoint's to say.

    def outputs(self) -> list[Planned]:
        """In the order of the plan layout. A kind puts its own among these."""
        return [
            Planned("comparisons", {"monitoring", "boundaries"}, self.looks),
            Planned("comparisons", {"sensitivity", "sensitivity_forest"}, self.sensitivity),
            Planned("subgroups", {"subgroups", "subgroup_forest"}, self.subgroups),
        ]

    def in_full(self, section: str) -> list[Block]:
        """One section of the complete layout: data, estimates, comparisons, models or subgroups."""
        blocks = self.account_of_the_data() if section == "data" else []
        return blocks + [
            block for each in self.outputs() if (each.section or "estimates") == section for block in each.make()
        ]

    def working_tables(self) -> list[Block]:
        return []

    def exploratory_methods(self) -> list[Section]:
        return []

    def how_read(self) -> dict[str, str | None]:
        """Lines of the account of the data that say how the outcome was read, by their labels."""
        return {}

    def uses_strata(self, output: str) -> bool:
        """Whether an output's footnotes must name the strata."""
        return bool(self.settings.strata and self.view.with_effect) and not output.startswith("subgroup")

    def topics(self) -> set[str]:
        """What the methods appendix must explain: by default, every method that has rows."""
        return topics_of(key.method for each in (self, *self.variants) for key in each.view.results.values)

    def tuning(self) -> Iterator[tuple[str, str]]:
        """Lines of the appendix's table of settings."""
        yield from ()

    def sentences(self) -> list[str]:
        """What the summary says of it beyond its effect and its decision."""
        return []

    def warnings(self) -> list[str]:
        """What a reader of the summary must know, beyond what is said of any endpoint."""
        return []
