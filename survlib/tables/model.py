"""The document model, from which the HTML, the PDF, the Word file and the CSV tables are all made."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple

if TYPE_CHECKING:
    from survlib.results.rows import Value


class Symbol(str):
    """Our own notation, in which `_` makes the next character a subscript. Users' text is never a Symbol."""

    def runs(self) -> list[tuple[str, bool]]:
        """The pieces of the text, and whether each is a subscript."""
        first, *others = self.split("_")
        return [(first, False), *(run for part in others for run in ((part[0], True), (part[1:], False)))]


class Printed(NamedTuple):
    """One number of a cell: its text, and the value behind it, which knows its key in results.csv if it has one."""

    text: str
    value: "Value"


class Heading(str):
    """The heading of a column or of some rows that holds results, as "Placebo (N = 200)" does."""

    numbers: tuple[Printed, ...] = ()


@dataclass(frozen=True, slots=True)
class Cell:
    """`notes` become footnotes of the table. `numbers` are those that `text` holds, in order; `cells` fills them in."""

    text: str
    notes: tuple[str, ...] = ()
    numbers: tuple[Printed, ...] = field(default=(), compare=False)

    @classmethod
    def of(cls, content: "str | Cell") -> "Cell":
        if isinstance(content, Cell):
            return content
        return cls(content, (), content.numbers if isinstance(content, Heading) else ())

    def noting(self, *notes: str) -> "Cell":
        return replace(self, notes=(*self.notes, *notes))


@dataclass(slots=True)
class Row:
    """A heading has one cell, which spans the table. An item is indented under one."""

    cells: list[str | Cell]
    kind: Literal["plain", "heading", "item", "total"] = "plain"


@dataclass
class Table:
    """Each of `columns` is its headers from the top down; neighbours that share a header span it.

    The first `stub` columns name the row. The rest are aligned on the decimal mark, unless `align` says otherwise.
    The last `prose` columns hold words: they are set to the left, and wrap.
    """

    kind: ClassVar[str] = "table"
    name: str
    caption: str
    columns: list[tuple[str, ...]]
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    stub: int = 1
    align: Literal["decimal", "centre", "left"] = "decimal"
    prose: int = 0
    label: str = ""
    number: str = ""  # in the analysis plan; it then names the table's own files
    subtitle: str = ""  # the population, on a line beneath the caption
    continues: bool = False  # it takes the label and the number of the table before it

    def add(self, *cells: str | Cell, kind: Literal["plain", "heading", "item", "total"] = "plain") -> None:
        self.rows.append(Row(list(cells), kind))

    def heading(self, text: str) -> None:
        self.add(text, kind="heading")

    def item(self, *cells: str | Cell) -> None:
        self.add(*cells, kind="item")

    def as_text(self) -> list[list[str]]:
        header = [" / ".join(column) for column in self.columns]
        body = [[cell if isinstance(cell, str) else cell.text for cell in row.cells] for row in self.rows]
        return [header, *(row + [""] * (len(header) - len(row)) for row in body)]


@dataclass(frozen=True)
class Image:
    """`png` is made only for a Word report. The width is in points.

    `files` hold the bare figure, by their endings, where the study file asks for formats or for a width.
    """

    svg: bytes
    png: bytes | None
    width: float
    files: dict[str, bytes] = field(default_factory=dict)


@dataclass
class Figure:
    kind: ClassVar[str] = "figure"
    name: str
    caption: str
    image: Image
    label: str = ""
    number: str = ""  # as for a table; a figure that continues keeps its number
    subtitle: str = ""
    notes: list[str] = field(default_factory=list)
    continues: bool = False


@dataclass(frozen=True)
class Formula:
    kind: ClassVar[str] = "formula"
    source: str
    image: Image


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: str
    style: Literal["plain", "warning", "title"] = "plain"
    lead: str = ""


Block = Table | Figure | Formula | Paragraph


@dataclass
class Section:
    """`key` names the template block that lays it out."""

    key: str
    title: str
    blocks: list[Block] = field(default_factory=list)
    children: list["Section"] = field(default_factory=list)
    number: str = ""
    anchor: str = ""

    def all_blocks(self) -> list[Block]:
        return [*self.blocks, *(block for child in self.children for block in child.all_blocks())]


@dataclass
class Document:
    language: str
    study: str
    title: str
    facts: list[tuple[str, str]]
    sections: list[Section]
    paper: str = "a4"
    header: str = ""
    confidentiality: str = ""
    draft: bool = False
    logo: bytes | None = None
    signatures: list[str] = field(default_factory=list)
    layout: Literal["complete", "plan"] = "complete"
    status: str = ""  # whether this is a named look or a descriptive update, with the cut-off; for every page
    data_as_of: str = ""  # a whole phrase, for every page

    def all_blocks(self) -> list[Block]:
        return [block for section in self.sections for block in section.all_blocks()]
