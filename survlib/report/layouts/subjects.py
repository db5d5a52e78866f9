"""The tables of characteristics, and the account of their data."""

from dataclasses import replace

from survlib.report.layouts.contents import Contents
from survlib.report.layouts.outputs import captioned, numbered_as, source_note
from survlib.report.model import Block, Section
from survlib.report.tables.subjects import rows
from survlib.report.tables.subjects.characteristics import characteristics
from survlib.report.tables.subjects.selections import selections
from survlib.report.view import View
from survlib.report.wording.language import _, current
from survlib.report.wording.names import Names
from survlib.study import text_in


def _label(contents: Contents, name: str) -> str:
    return text_in(current().code, contents.study.characteristics[name].label, name)


def section(contents: Contents) -> Section:
    study, language, blocks = contents.study, current().code, list[Block]()
    for part in contents.characteristics:
        assert part.account is not None
        settings = study.characteristics[part.name]
        view = View(part.results, study.confidence, Names.of(study, language, settings.group))
        table = characteristics(view, _label(contents, part.name))
        table.subtitle = text_in(language, settings.population)
        blocks += part.blocks(numbered_as([table], settings))
        table.notes.append(source_note(study, [part.account]))
    return Section("characteristics", _("Subjects"), blocks)


def account_of_the_data(contents: Contents) -> list[Block]:
    lines, excluded = [], list[Block]()
    for part in contents.characteristics:
        assert part.account is not None
        label = _label(contents, part.name)
        lines.append((label, part.account, contents.disclosed["characteristics"][part.name]["where"]))
        for table in captioned(part.blocks(rows.exclusions(part.account))):
            excluded.append(replace(table, caption=f"{label} – {table.caption}"))
    summary = selections(_("The rows behind the tables of subjects"), lines)
    return [summary, *excluded] if summary else []
