"""Assemble the report: its sections in order, with those that are empty or unwanted left out."""

from collections.abc import Iterator

from survlib.report.layouts import appendices, complete, designs, plan, subjects, workings
from survlib.report.layouts.chapters import Chapter
from survlib.report.layouts.contents import Contents
from survlib.report.layouts.numbering import numbered
from survlib.report.layouts.outputs import as_of
from survlib.report.model import Document, Section
from survlib.report.summary import page
from survlib.report.wording.language import _, current, long_date
from survlib.study import text_in


def _body(contents: Contents, chapters: list[Chapter]) -> Iterator[Section]:
    study, planned = contents.study, contents.study.layout == "plan"
    if "summary" in study.sections_of() or study.outputs or any(chapter.has("summary") for chapter in chapters):
        yield Section("summary", _("Summary"), (page.plan if planned else page.complete)(contents, chapters))
        yield Section("strategy", _("Testing strategy"), page.graph(contents, chapters))
    yield subjects.section(contents)
    yield from map(plan.section if planned else complete.section, chapters)
    if "simulations" in study.sections_of():
        children = [designs.section(study.simulations[part.name], part) for part in contents.simulations]
        yield Section("simulations", _("Simulation studies"), children=children)


def _appendices(contents: Contents, chapters: list[Chapter]) -> Iterator[Section]:
    """In the complete layout an analysis's account of its data stands in its own chapter."""
    wanted = contents.study.sections_of()
    accounts = subjects.account_of_the_data(contents) if "data" in wanted else []
    accounts += [block for c in chapters if c.planned and c.has("data") for block in c.account_of_the_data()]
    yield Section("accounts", _("Account of the data"), accounts)
    tables = [Section("workings", c.label, workings.working_tables(c)) for c in chapters if c.has("working_tables")]
    yield Section("working_tables", _("Working tables"), children=tables)
    explored = [
        Section("explored", c.label, [], workings.exploratory_methods(c)) for c in chapters if c.has("exploratory")
    ]
    yield Section("exploratory", _("Exploratory methods"), children=explored)
    if "methods" in wanted:
        yield Section("methods", _("Methods"), appendices.methods(contents, chapters))
        yield Section("references", _("References"), appendices.references(contents, chapters))
    if "provenance" in wanted:
        yield Section("provenance", _("Provenance"), appendices.provenance(contents))


def assemble(contents: Contents) -> Document:
    study, language = contents.study, current().code
    facts = {
        _("Study"): study.study,
        _("Date"): study.date and long_date(study.date),
        _("Data as of"): study.data_as_of and long_date(study.data_as_of),
        _("Data fingerprint"): appendices.fingerprint(contents),
    }
    chapters = [Chapter.of(contents, name) for name in study.analyses]
    sections = [*_body(contents, chapters), *_appendices(contents, chapters)]
    return Document(
        language=language,
        study=study.study,
        title=text_in(language, study.title, _("Time-to-event analysis")),
        facts=[(item, value) for item, value in facts.items() if value],
        sections=numbered(sections, planned=study.layout == "plan"),
        paper=study.paper,
        header=text_in(language, study.sponsor.header),
        confidentiality=text_in(language, study.sponsor.confidentiality),
        draft=study.sponsor.draft,
        logo=contents.logo,
        signatures=[text_in(language, role) for role in study.sponsor.signatures],
        layout=study.layout,
        data_as_of=as_of(study),
    )
