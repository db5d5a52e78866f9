"""Assemble the report: its sections in order, with those that are empty or unwanted left out."""

from collections.abc import Iterator

from survlib.documents.contents import Contents
from survlib.documents.layout import subjects
from survlib.documents.layout.numbering import numbered
from survlib.documents.methods import appendix
from survlib.documents.strategy.trial import status_line, trial_so_far
from survlib.documents.summary import page
from survlib.keys.fields import text_in
from survlib.outputs.captions import as_of
from survlib.outputs.chapter import Chapter, last_date_of
from survlib.simulation.section import section as simulation_section
from survlib.tables.model import Document, Section
from survlib.wording.language import _, current, long_date


def _of_an_analysis(chapter: Chapter) -> Section:
    if chapter.planned:
        return Section("analysis", chapter.label, chapter.in_the_plan())
    titles = {
        "data": _("Data"),
        "estimates": _("Estimates"),
        "comparisons": _("Comparisons"),
        "models": _("Models"),
        "subgroups": _("Subgroups"),
    }
    children = [Section(key, title, chapter.in_full(key)) for key, title in titles.items() if chapter.has(key)]
    return Section("analysis", chapter.label, children=children)


def _body(contents: Contents, chapters: list[Chapter]) -> Iterator[Section]:
    study, planned = contents.study, contents.study.layout == "plan"
    if "summary" in study.sections_of() or study.outputs or any(chapter.has("summary") for chapter in chapters):
        yield Section("summary", _("Summary"), (page.plan if planned else page.complete)(contents, chapters))
        yield Section("strategy", _("Testing strategy"), [*trial_so_far(contents), *page.graph(contents, chapters)])
    else:
        yield Section("strategy", _("Testing strategy"), trial_so_far(contents))
    yield subjects.section(contents)
    yield from map(_of_an_analysis, chapters)
    if "simulations" in study.sections_of():
        children = [simulation_section(study.simulations[part.name], part) for part in contents.simulations]
        yield Section("simulations", _("Simulation studies"), children=children)


def _appendices(contents: Contents, chapters: list[Chapter]) -> Iterator[Section]:
    """In the complete layout an analysis's account of its data stands in its own chapter."""
    wanted = contents.study.sections_of()
    accounts = subjects.account_of_the_data(contents) if "data" in wanted else []
    accounts += [block for c in chapters if c.planned and c.has("data") for block in c.account_of_the_data()]
    yield Section("accounts", _("Account of the data"), accounts)
    tables = [Section("workings", c.label, c.working_tables()) for c in chapters if c.has("working_tables")]
    yield Section("working_tables", _("Working tables"), children=tables)
    explored = [Section("explored", c.label, [], c.exploratory_methods()) for c in chapters if c.has("exploratory")]
    yield Section("exploratory", _("Exploratory methods"), children=explored)
    if "methods" in wanted:
        yield Section("methods", _("Methods"), appendix.methods(contents, chapters))
        yield Section("references", _("References"), appendix.references(contents, chapters))
    if "provenance" in wanted:
        yield Section("provenance", _("Provenance"), appendix.provenance(contents))


def _blinding(contents: Contents) -> str:
    if contents.study.blinded:
        return _("Blinded: the arms are pooled")
    by_arm = any(len(part.results.metadata.arms) > 1 for part in (*contents.analyses, *contents.characteristics))
    return _("Unblinded: results are shown by arm") if by_arm else ""


def assemble(contents: Contents) -> Document:
    study, language = contents.study, current().code
    chapters = [contents.chapter(name) for name in study.analyses]
    last_date = last_date_of(chapters)
    facts = {
        _("Study"): study.study,
        _("Date"): study.date and long_date(study.date),
        _("Data as of"): study.data_as_of and long_date(study.data_as_of),
        _("Last date in the data"): last_date and long_date(last_date),
        _("Report"): status_line(contents),
        _("Blinding"): _blinding(contents),
        _("Data fingerprint"): appendix.fingerprint(contents),
    }
    cutoffs = [each.cutoff for each in study.analyses.values()]  # the status line gives the cut-off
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
        status=status_line(contents),
        data_as_of="" if study.looks and study.data_as_of in (None, *cutoffs) else as_of(study),
    )
