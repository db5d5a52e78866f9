"""Number the sections that have content, and label their tables and figures."""

from collections import Counter
from string import ascii_uppercase

from survlib.documents.fitting import is_printed
from survlib.documents.layout import ordering
from survlib.outputs.captions import captioned
from survlib.tables.model import Figure, Section, Table
from survlib.wording.language import _, current

OPENING = ("summary", "strategy")
APPENDICES = ("accounts", "working_tables", "exploratory", "methods", "references", "provenance")


def _pruned(sections: list[Section]) -> list[Section]:
    for section in sections:
        section.children = _pruned(section.children)
    return [section for section in sections if section.blocks or section.children]


def _number(section: Section, number: str) -> None:
    section.number, section.anchor = number, f"section-{number.replace('.', '-').lower()}"
    for position, child in enumerate(section.children, 1):
        _number(child, f"{number}.{position}")


class _Numbers:
    """Hands out the next number of a series that the plan has not taken."""

    def __init__(self, blocks: list[Table | Figure]) -> None:
        self.taken = {(block.kind, block.number.casefold()) for block in blocks}
        self.counts = Counter[tuple[str, str]]()

    def next_free(self, kind: str, series: str) -> str:
        while True:
            self.counts[kind, series] += 1
            number = f"{series}{self.counts[kind, series]}"
            if (kind, number.casefold()) not in self.taken:
                return number


def _label(section: Section, numbers: _Numbers, series: str, with_files: bool) -> None:
    """`with_files`, each output keeps its number, which names files of its own."""
    last: dict[str, Table | Figure] = {}
    for block in filter(is_printed, captioned(section.all_blocks())):
        if block.continues and block.kind in last:
            block.label, block.number = last[block.kind].label, last[block.kind].number
            continue
        number = block.number or numbers.next_free(block.kind, series)
        block.number = number if with_files else block.number
        block.label = (
            _("Table {number}.", number=number) if block.kind == "table" else _("Figure {number}.", number=number)
        )
        last[block.kind] = block


def _in_the_plans_order(sections: list[Section], numbers: _Numbers) -> list[Section]:
    """The summary stays first and the appendices last, whatever their numbers."""
    opening = [section for section in sections if section.key in OPENING]
    closing = [section for section in sections if section.key in (*APPENDICES, "simulations")]
    body = ordering.by_first_number([section for section in sections if section not in (*opening, *closing)])
    for section in (*opening, *body):
        _label(section, numbers, "", with_files=True)
    return [*opening, *ordering.sorted_across(body), *closing]


def numbered(sections: list[Section], planned: bool = False) -> list[Section]:
    """In a `planned` report everything before the appendices is a numbered output, with files of its own."""
    sections, letters = _pruned(sections), iter(ascii_uppercase)
    numbers = _Numbers(captioned(block for section in sections for block in section.all_blocks()))
    for section in (section for section in sections if section.key not in OPENING):
        for each in (section, *section.children):
            ordering.sort_within(each)
    sections = _in_the_plans_order(sections, numbers) if planned else sections
    for position, section in enumerate(sections, 1):
        appendix = section.key in APPENDICES
        _number(section, next(letters) if appendix else str(position))
        by_chapter = appendix if planned else current().captions_below
        _label(section, numbers, f"{section.number}." if by_chapter else "", with_files=planned and not appendix)
    return sections
