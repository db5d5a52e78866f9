"""The tables of characteristics, and the account of their data."""

from dataclasses import replace

from survlib.characteristics.table import characteristics
from survlib.documents.contents import Contents
from survlib.keys.fields import text_in
from survlib.outputs.captions import captioned, numbered_as, source_note
from survlib.tables.account import rows
from survlib.tables.account.rows import selections
from survlib.tables.model import Block, Section
from survlib.tables.view import View
from survlib.wording.language import _, current
from survlib.wording.names import Names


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
        if contents.cut_by_flag:
            table.notes.append(_("This table describes the file as it is: the cut-off is not applied to it."))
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
