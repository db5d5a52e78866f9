"""The page numbers in the contents of the Word and RTF files, and what the PDF's pages show."""

import io
import re
import subprocess
from dataclasses import replace

import docx
import pytest

from survlib.documents.formats.files import separate_files
from survlib.documents.formats.html import render_html
from survlib.documents.formats.pdf import render_pdf
from survlib.documents.formats.rtf import render_rtf
from survlib.documents.formats.word import render_word
from survlib.tables.model import Document, Paragraph, Section, Table
from survlib.wording.language import writing_in
from tests.support import program

STATUS = 'Interim analysis "1" \\ </style>, cut-off 30 June 2024'


@pytest.fixture(autouse=True)
def english():
    with writing_in("en"):
        yield


def section(number, rows):
    table = Table(f"t{number}", "Counts", [("Row",), ("n",)], label=f"Table {number}.", number=str(number))
    for row in range(rows):
        table.add(f"Row {row}", "1")
    return Section("analysis", f"Part {number}", [table, Paragraph("Text.")], [], str(number), f"section-{number}")


def document(*rows):
    return Document("en", "S", "Title", [], [section(*each) for each in enumerate(rows, 1)], status=STATUS)


# Of a page's 671 pt, a row takes 14 and the rest of a section 100. After the title page, 20 rows and 10 share a page.
# The next holds 30 and the first few of 100, whose others fill two pages and begin a third.
ROWS, PAGES = (20, 10, 30, 100, 2), ["2", "2", "3", "3", "6"]


def test_the_contents_of_a_word_file_hold_their_page_numbers():
    body = docx.Document(io.BytesIO(render_word(document(*ROWS)))).element.body
    assert body.xpath("//w:fldSimple[starts-with(@w:instr, 'PAGEREF')]//w:t/text()") == PAGES


def test_each_page_of_an_rtf_file_starts_where_its_contents_say():
    rtf = render_rtf(document(*ROWS))["report-en.rtf"].decode()
    stated = dict(re.findall(r"PAGEREF (\w+) \\\\h\}\{\\fldrslt (\d+)", rtf))
    assert list(stated.values()) == PAGES
    starts = [row for row in re.split(r"\\(?:row|par)\b", rtf) if r"\pagebb" in row or "bkmkstart" in row]
    for name, page in stated.items():
        up_to_it = starts[: 1 + next(at for at, text in enumerate(starts) if f"bkmkstart {name}" in text)]
        assert 1 + sum(r"\pagebb" in text for text in up_to_it) == int(page)
    assert r"NUMPAGES}{\fldrslt 6}" in rtf


@pytest.fixture
def pdf_pages(tmp_path, monkeypatch):
    """The text of each page of the PDF that some HTML makes."""
    for name in ("FONTCONFIG_FILE", "SOURCE_DATE_EPOCH"):
        monkeypatch.setenv(name, "")  # so that what the PDF's writer sets is undone

    def pages(html):
        pdf = render_pdf(html, tmp_path)
        text = subprocess.run([program("pdftotext"), "-", "-"], input=pdf, capture_output=True, check=True).stdout
        return text.decode().split("\f")[:-1]

    return pages


def test_a_template_s_picture_needs_no_description(pdf_pages):
    picture = "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>"
    block = f'{{% block contents %}}<img src="{picture}">Ours{{% endblock %}}'
    templates = {"report.html.j2": '{% extends "survlib/report.html.j2" %}' + block}
    assert "Ours" in pdf_pages(render_html(document(2), templates, paged=True))[0]


def test_the_status_stands_on_every_page_of_the_pdf(pdf_pages):
    pages = pdf_pages(render_html(document(60), paged=True))
    assert len(pages) > 1 and all(STATUS in page for page in pages)


def test_the_status_stands_in_every_other_file():
    report = replace(document(2), status="Descriptive update")
    assert "Descriptive update" in docx.Document(io.BytesIO(render_word(report))).sections[0].footer.paragraphs[0].text
    assert '<span class="status">Descriptive update</span>' in render_html(report)
    assert b"Descriptive update" in separate_files(report)["tables/1-en.csv"]
    footers = [re.search(rb"\\footer .*", content)[0] for content in render_rtf(report).values()]
    assert [b"Descriptive update" in footer for footer in footers] == [True, True]
