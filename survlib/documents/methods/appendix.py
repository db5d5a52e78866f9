"""The appendices on the methods used, their sources, and where the numbers come from."""

from collections.abc import Iterator

from survlib import files
from survlib.documents.contents import Contents
from survlib.documents.methods import design, topics
from survlib.keys.analysis import Analysis
from survlib.outputs.chapter import Chapter
from survlib.outputs.methods.entry import Entry
from survlib.outputs.methods.formulas import formula
from survlib.outputs.methods.references import Work, cited
from survlib.simulation.section import SIMULATED_METHODS
from survlib.study import Study
from survlib.tables.model import Block, Paragraph, Table
from survlib.wording import numbers
from survlib.wording.language import N_, _

_CONVENTIONS = {
    "sas": N_(
        "The conventions are those of SAS: survival is not estimated after a final censoring, nor is a quantile on "
        "whose level the curve rests until then."
    ),
    "r": N_(
        "The conventions are those of R: survival is carried forward after a final censoring, and a quantile on whose "
        "level the curve rests until then is the midpoint of that stretch."
    ),
}


def _sides_and_level(settings: Analysis, with_a_strategy: bool) -> str:
    one_sided = _("One-sided, for benefit") if settings.margin is None else _("One-sided")
    sides, level = one_sided if settings.one_sided else _("Two-sided"), numbers.percentage(settings.level)
    if settings.role == "nominal":
        return _("{sides}; nominal, outside the testing strategy", sides=sides)
    if settings.role == "hypothesis" and with_a_strategy:
        return _("{sides}; its share of {level} under the testing strategy", sides=sides, level=level)
    if settings.monitoring:
        return _("{sides}; {level} over all the looks", sides=sides, level=level)
    return _("{sides}; {level}", sides=sides, level=level)


def _decision(chapter: Chapter) -> Iterator[tuple[str, str]]:
    settings, view = chapter.settings, chapter.view
    if view.metadata.planned_primary:
        yield _("Primary test"), view.test_name(view.metadata.planned_primary)
        yield _("Sides and level"), _sides_and_level(settings, bool(chapter.study.testing))
        if "benefit" not in settings.REFUSED:
            yield _("Benefit"), view.benefit_name()
        if settings.tested_margin is not None:
            yield _("Margin"), view.margin_text()
    if settings.monitoring:
        planned = numbers.separator().join(map(numbers.whole, settings.planned_counts))
        yield _("Planned subjects") if settings.information == "subjects" else _("Planned events"), planned


def _settings(chapters: list[Chapter]) -> list[Table]:
    table = Table("settings", _("Settings"), [(_("Item"),), (_("Value"),)], align="left")
    for chapter in chapters:
        if items := [*_decision(chapter), *chapter.tuning()]:
            table.heading(chapter.label)
            for item, value in items:
                table.item(item, value)
    return [table] if table.rows else []


def _in_general(study: Study, used: set[str]) -> Iterator[str]:
    level = numbers.percentage(study.confidence)
    yield _("Intervals are two-sided, at the {level} level unless they state another.", level=level)
    if study.sides == 1 or any(isinstance(each, Analysis) and each.one_sided for each in study.sources().values()):
        yield _(
            "A p-value is two-sided unless it is called one-sided, as is that of a primary test so marked in the "
            "settings."
        )
    else:
        yield _("P-values are two-sided.")
    if study.simulations or "random" in used:
        yield _("The random seed is {seed}.", seed=study.seed)
    if "kaplan_meier" in used:
        yield _(_CONVENTIONS[study.conventions])


def _entries(contents: Contents, chapters: list[Chapter]) -> list[Entry]:
    """Each once, however many analyses use it."""
    of_the_kinds = [*(chapter.METHODS for chapter in chapters), *([SIMULATED_METHODS] if contents.simulations else [])]
    entries = [*design.CHARACTERISTICS, *(entry for each in of_the_kinds for entry in each), *design.DECISIONS]
    return list({id(entry): entry for entry in entries}.values())


def _works(entries: list[Entry], used: set[str]) -> dict[str, Work]:
    return cited(key for entry in entries for statement in entry.about(used) for key in statement.sources.split())


def _described(entry: Entry, used: set[str], works: dict[str, Work], with_formulas: bool) -> Iterator[Block]:
    """A paragraph, broken after each statement that has a formula."""
    lead, sentences = f"{_(entry.title)}.", []
    for statement in entry.about(used):
        citations = "; ".join(works[key].citation for key in statement.sources.split())
        text = _(statement.text)
        sentences.append(f"{text.removesuffix('.')} [{citations}]." if citations else text)
        if with_formulas and statement.formula:
            sentences += [_(statement.symbols)] if statement.symbols else []
            yield from (Paragraph(" ".join(sentences), lead=lead), formula(statement.formula))
            lead, sentences = "", []
    if sentences:
        yield Paragraph(" ".join(sentences), lead=lead)


def methods(contents: Contents, chapters: list[Chapter]) -> list[Block]:
    study, used = contents.study, topics.of_report(contents, chapters)
    entries = _entries(contents, chapters)
    works, with_formulas = _works(entries, used), study.layout == "complete"
    descriptions = (block for entry in entries for block in _described(entry, used, works, with_formulas))
    return [Paragraph(" ".join(_in_general(study, used))), *_settings(chapters), *descriptions]


def references(contents: Contents, chapters: list[Chapter]) -> list[Block]:
    """The works that `methods` cites."""
    works = _works(_entries(contents, chapters), topics.of_report(contents, chapters))
    return [Paragraph(work.reference) for work in works.values()]


def _inputs(contents: Contents) -> dict[tuple[str, str], None]:
    accounts = [part.account for part in contents.parts.values() if part.account]
    readings = [reading for account in accounts for reading in account.readings().values()]
    return dict.fromkeys((reading.name, reading.sha256) for reading in readings)


def fingerprint(contents: Contents) -> str:
    """The start of the data file's SHA-256; with several files, of the SHA-256 of their sorted hashes."""
    hashes = sorted({sha256 for _name, sha256 in _inputs(contents)})
    return (files.sha256("".join(hashes).encode()) if len(hashes) > 1 else "".join(hashes))[:16]


def provenance(contents: Contents) -> list[Block]:
    table = Table("inputs", _("Data files"), [(_("File"),), ("SHA-256",)], align="centre")
    for name, sha256 in _inputs(contents):
        table.add(name, sha256)
    software = ", ".join(f"{name} {version}" for name, version in contents.versions.items())
    text = _(
        "Made with {software}. Every estimate and test is in results.csv at full precision, and manifest.json holds "
        "the settings and the hash of every file.",
        software=software,
    )
    return [Paragraph(text), *([table] if table.rows else [])]
