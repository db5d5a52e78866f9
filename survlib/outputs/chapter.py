"""An analysis's part of the report. Each kind of endpoint adds its own outputs to those that all have."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from typing import ClassVar, NamedTuple

from survlib.keys.analysis import Analysis
from survlib.keys.fields import text_in
from survlib.keys.settings import StudySettings
from survlib.keys.withholding import shown_selection
from survlib.outputs import footnotes
from survlib.outputs.captions import captioned, numbered_as, source_note
from survlib.outputs.methods.entry import Entry, topics_of
from survlib.outputs.part import Items, Part
from survlib.tables import sensitivity, subgroups
from survlib.tables.account import files, rows
from survlib.tables.model import Block, Paragraph, Section, Table
from survlib.tables.monitoring.status import testing_status
from survlib.tables.monitoring.table import looks_table
from survlib.tables.view import View
from survlib.wording.language import _, current


class Planned(NamedTuple):
    """One or two outputs of a plan: the section that prints them unasked, if any; their names; and their maker."""

    section: str | None
    names: set[str]
    make: Callable[[], list[Block]]


def last_date_of(chapters: Iterable["Chapter"]) -> date | None:
    return max(filter(None, (chapter.last_date for chapter in chapters)), default=None)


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

    @property
    def last_date(self) -> date | None:
        """In the data analysed, if they have dates."""
        dates = [self.account.latest_date, *(reading.last_date for reading in self.account.readings().values())]
        last = max(filter(None, dates), default=None)
        return None if last is None else min(date.fromisoformat(last), self.settings.cutoff or date.max)

    def status_notes(self) -> list[str]:
        """For a figure that prints the primary p-value: whether the hypothesis was tested, and at what level."""
        return [testing_status(self.view, self.settings)] if self.view.tested else []

    def _status_among_others(self) -> list[str]:
        """Where the primary p-value is not the only one."""
        return [_("{subject}: {text}", subject=_("Primary test"), text=note) for note in self.status_notes()]

    def _status_notes_of(self, table: Table) -> list[str]:
        printed = footnotes.comparisons_printed(table, self.view)
        if not self.view.tested or not (printed or footnotes.withholds_a_test(table)):
            return []
        if table.name.endswith("-sensitivity"):
            return self._status_among_others()
        if all(footnotes.is_primary(key, self.view) for key in printed):
            return self.status_notes()
        return [" ".join([_("Any p-value other than the primary test’s is nominal."), *self._status_among_others()])]

    def blocks(self, *items: Items) -> list[Block]:
        """With the endpoint and the population in each caption. A table of p-values says what was tested."""
        blocks = self.part.blocks(*items)
        for block in captioned(blocks):
            block.caption, block.subtitle = f"{self.label} – {block.caption}", self.population
            block.notes += self._status_notes_of(block) if isinstance(block, Table) else []
        return blocks

    def output(self, name: str, *items: Items) -> list[Block]:
        """One output of the plan. A numbered one will be read alone, so it also tells its strata and source."""
        wanted, parts = self.settings.outputs.get(name), self.blocks(*items)
        alone = self.planned or wanted is not None
        for block in captioned(parts) if alone and self.uses_strata(name) else ():
            block.notes.append(self.strata_note(self.settings))
        about = [self, *(self.variants if name.startswith("sensitivity") else ())]
        population = self.population if all(map(self._has_the_subjects_of, about)) else ""
        source = source_note(self.study, [each.account for each in about], self.last_date)
        for block in captioned(numbered_as(parts, wanted)):
            label = "" if self.label.casefold() in block.caption.casefold() else self.label
            block.subtitle = " – ".join(filter(None, (label, population)))
            block.notes += [source] if alone else []
        return parts

    def _has_the_subjects_of(self, other: "Chapter") -> bool:
        same_rows = (other.settings.where, other.view.size("")) == (self.settings.where, self.view.size(""))
        return same_rows and other.population in ("", self.population)

    def strata_note(self, settings: Analysis) -> str:
        return _("Strata: {strata}.", strata=", ".join(map(self.view.names.column, settings.strata)))

    def looks(self) -> list[Block]:
        note = _("Information is the share of the planned events. Z is positive when the compared arm does better.")
        figure = self.part.figures("boundaries", _("The primary statistic against the boundaries"), note)
        if table := looks_table(self.view, self.settings):
            table.notes += footnotes.boundary_notes(self.view)
        return self.output("monitoring", table) + self.output("boundaries", figure)

    def _variant_line(self, variant: "Chapter") -> sensitivity.Line:
        notes = [f"{variant.population}."] if variant.population not in ("", variant.label, self.population) else []
        if variant.settings.strata and variant.settings.strata != self.settings.strata:
            notes.append(self.strata_note(variant.settings))
        return sensitivity.Line(variant.label, variant.view, tuple(notes))

    def _populations(self) -> list[str]:
        """Where the lines differ in their subjects, the subtitle cannot name the population."""
        if not self.population or all(map(self._has_the_subjects_of, self.variants)):
            return []
        return [
            _(
                "The population of the primary analysis is “{population}”; each other line has the subjects counted "
                "on it.",
                population=self.population,
            )
        ]

    def sensitivity(self) -> list[Block]:
        lines, populations = list(map(self._variant_line, self.variants)), self._populations()
        if (table := sensitivity.sensitivity(self.view, lines)) is None:
            return []
        table.notes[:0] = populations
        notes = [sensitivity.nominal_note(self.view), _("The table of sensitivity analyses gives each line's method.")]
        notes = self.forest_notes([*notes, *sensitivity.not_drawn(self.view, lines)])
        caption = _("Forest plot of the sensitivity analyses")
        figure = self.part.figures("sensitivity", caption, *populations, *notes, *self._status_among_others())
        blocks = self.output("sensitivity", table) + self.output("sensitivity_forest", figure)
        for arm in sensitivity.without_estimates(self.view, lines):
            blocks += self.forest_left_out("sensitivity_forest", caption, arm)
        return blocks

    def forest_notes(self, notes: list[str]) -> list[str]:
        margin = [_("The dashed line is the margin.")] if self.view.metadata.margin else []
        return [" ".join([*notes, *margin, _("CI = confidence interval.")])]

    def forest_left_out(self, name: str, caption: str, arm: str) -> list[Block]:
        """What stands in its place, so that a gap in the plan's numbering is explained."""
        wanted, contrast = self.settings.outputs.get(name), self.view.contrast(arm)
        why = _("{figure}, {contrast}: left out, as no effect is estimable.", figure=caption, contrast=contrast)
        return [Paragraph(why, lead=_("Figure {number}.", number=wanted.number) if wanted and wanted.number else "")]

    def subgroups(self) -> list[Block]:
        view, caption = self.view, _("Forest plot of the subgroups")
        if (table := subgroups.subgroups(view)) is None:
            return []
        notes = self.forest_notes([subgroups.method_note(view)]) if view.with_effect else []
        figure = self.part.figures("subgroups", caption, *notes, *subgroups.not_estimable(view))
        blocks = self.output("subgroups", table) + self.output("subgroup_forest", figure)
        for arm in subgroups.without_estimates(view):
            blocks += self.forest_left_out("subgroup_forest", caption, arm)
        return blocks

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
