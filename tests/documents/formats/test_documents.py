"""One real run of a demanding study, whose files are then opened as a reader's tools open them."""

import csv
import io
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from itertools import combinations

import docx
import numpy as np
import pikepdf
import pikepdf.pdfa
import pytest
from fontTools.ttLib import TTFont
from PIL import Image
from playwright.sync_api import sync_playwright

from survlib.tables.fonts import font_files
from tests.support import TIMES, program, survlib, write_study

pytestmark = pytest.mark.xdist_group("documents")
LONG = "An experimental regimen that is given once every three weeks"
ARMS = ["<script>alert(1)</script>", "{{7*7}}", "$5 vs $10", "_ctl", "=1+1", LONG]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder, random = tmp_path_factory.mktemp("documents"), np.random.default_rng(1)
    rows = (f"{arm},{random.integers(1, 12)},{int(random.random() < 0.8)}\n" for arm in ARMS for _ in range(8))
    Image.new("RGB", (200, 60), "navy").save(folder / "logo.png")
    sponsor = {"logo": "logo.png", "header": "Sponsor", "confidentiality": "Confidential", "draft": True}
    study = write_study(
        folder,
        {"../x": TIMES | {"reference": "_ctl"}},
        "arm,time,event\n" + "".join(rows),
        languages=["fr"],
        formats=["html", "pdf", "docx"],
        sponsor=sponsor | {"signatures": ["Statistician"]},
        sections=["summary", "data", "estimates", "comparisons", "models", "methods"],
    )
    survlib("run", study, "--out", folder / "out")
    return folder / "out"


@pytest.fixture(scope="module")
def pages(out):
    """Each page's words, as (left, top, right, bottom, text)."""
    xml = subprocess.run([program("pdftotext"), "-bbox", out / "report-fr.pdf", "-"], capture_output=True, check=True)
    found = ElementTree.fromstring(xml.stdout).findall(".//{*}page")
    sides = ("xMin", "yMin", "xMax", "yMax")
    return [[(*(float(word.get(side)) for side in sides), word.text or "") for word in page] for page in found]


def test_the_pdf_declares_pdf_a_and_holds_nothing_that_a_submission_forbids(out):
    with pikepdf.open(out / "report-fr.pdf") as pdf:
        assert (pdf.pdf_version, pdf.open_metadata().pdfa_status) == ("1.7", "2B")
        assert pdf.Root.OutputIntents[0].S == "/GTS_PDFA1"
        assert pdf.is_linearized and pdf.check_linearization(io.StringIO())
        assert not pdf.is_encrypted and not pdf.attachments and pdf.check_pdf_syntax() == []
        actions = {str(item.get("/S")) for item in pdf.objects if isinstance(item, pikepdf.Dictionary)}
        assert not actions & {"/JavaScript", "/Launch", "/URI"}


def test_the_pdf_passes_a_check_of_pdf_a_with_its_logo(out):
    assert pikepdf.pdfa.validate_written(out / "report-fr.pdf", "2b").findings == []


def tags(parent, name):
    """The structure elements of this name beneath another, in reading order."""
    for child in parent.get("/K", []):
        if isinstance(child, pikepdf.Dictionary) and "/S" in child:
            yield from [child] if name == child.S else tags(child, name)


def test_the_pdf_s_tables_are_tagged_with_their_column_and_row_headers(out):
    header, *body = csv.reader((out / "tables" / "x-summary-fr.csv").read_text("utf-8-sig").splitlines())
    with pikepdf.open(out / "report-fr.pdf") as pdf:
        assert pdf.Root.MarkInfo.Marked and pdf.Root.Lang == "fr"
        rows = tags(next(tags(pdf.Root.StructTreeRoot, "/Table")), "/TR")
        cells = [[(cell.S, cell.A.get("/Scope")) for cell in row.K] for row in rows]
    assert cells[0] == [("/TH", "/Column")] * len(header)
    assert cells[1:] == [[("/TH", "/Row"), *[("/TD", None)] * (len(header) - 1)]] * len(body)


def test_each_figure_of_the_pdf_is_described_and_located(out):
    with pikepdf.open(out / "report-fr.pdf") as pdf:
        figures = [(str(each.Alt), list(each.A.BBox)) for each in tags(pdf.Root.StructTreeRoot, "/Figure")]
    assert len(figures) == (out / "report-fr.html").read_text().count("<img ")
    assert all(text and 0 < left < right < 595 and 0 < foot < top < 842 for text, (left, foot, right, top) in figures)
    curves = next(text for text, _ in figures if "Courbes de Kaplan-Meier" in text)
    assert "$5 vs $10" in curves and "À risque" in curves


def test_the_fonts_are_whole_and_between_9_and_12_points(out):
    whole = {len(TTFont(path).getGlyphOrder()) for path in font_files()}
    with pikepdf.open(out / "report-fr.pdf") as pdf:
        fonts = [o for o in pdf.objects if isinstance(o, pikepdf.Dictionary) and o.get("/Type") == "/FontDescriptor"]
        assert len(fonts) >= 2
        for font in fonts:
            assert "+" not in str(font.FontName)
            assert len(TTFont(io.BytesIO(font.FontFile2.read_bytes())).getGlyphOrder()) in whole
    command = [program("pdftohtml"), "-xml", "-i", "-zoom", "3", "-stdout", out / "report-fr.pdf"]
    sizes = {int(size) / 3 for size in re.findall(rb'fontspec id="\d+" size="(\d+)"', subprocess.check_output(command))}
    assert (min(sizes), max(sizes)) == (9, 12)


def test_bookmarks_match_the_contents_and_open_at_the_start(out):
    contents = re.findall(r'<a href="#[^"]+">([^<]+)</a>', (out / "report-fr.html").read_text())
    with pikepdf.open(out / "report-fr.pdf") as pdf, pdf.open_outline() as outline:
        titles = [item.title for top in outline.root for item in (top, *top.children)]
        assert [title.split() for title in titles] == [entry.replace("&nbsp;", "").split() for entry in contents]
        assert pdf.Root.PageMode == "/UseOutlines"
        assert len({str(link.Dest) for link in pdf.pages[0].Annots}) == len(contents)


def test_every_page_is_within_the_print_area_with_its_header_and_no_overlap(pages):
    for number, words in enumerate(pages, 1):
        left, top, right, bottom, texts = zip(*words, strict=True)
        assert min(left) >= 54 and max(right) <= 595.3 - 27 and max(bottom) - min(top) <= 792 - 2 * 27
        assert f"page {number} sur {len(pages)}" in " ".join(texts)
        assert {"test", "PROJET", "Sponsor", "Confidential"} <= set(texts)
        level = [(a, b) for a, b in combinations(words, 2) if abs(a[1] + a[3] - b[1] - b[3]) < 10]
        assert [(a[4], b[4]) for a, b in level if min(a[2], b[2]) - max(a[0], b[0]) > 1] == []


def test_no_page_is_near_empty_or_ends_in_a_caption(pages):
    for words in pages[:-1]:
        body = [word for word in words if 85 < word[1] < 755]
        last = max(word[1] for word in body)
        assert last > 250
        assert "Tableau" not in [word[4] for word in body if word[1] > last - 3]


def test_labels_appear_as_typed_in_the_pdf_the_figures_and_the_word_file(out, pages):
    figure = ElementTree.parse(out / "figures" / "x-kaplan_meier-fr.svg")
    word = docx.Document(out / "report-fr.docx")
    assert set(ARMS) <= {text.text for text in figure.findall(".//{*}text")}
    assert set(ARMS) <= {cell.text for cell in word.tables[0].columns[0].cells}
    printed = " ".join(word[4] for page in pages for word in page)
    assert [arm for arm in ARMS if arm not in printed] == []
    assert "ﬁ" not in printed


def test_word_tables_are_native_and_equal_the_csv_tables(out):
    word = docx.Document(out / "report-fr.docx")
    first = [[cell.text.rstrip("†‡§") for cell in row.cells] for row in word.tables[0].rows]
    lines = (out / "tables" / "x-summary-fr.csv").read_text("utf-8-sig").splitlines()
    assert first == [[cell.removeprefix("'") for cell in row] for row in csv.reader(lines)]
    assert "Statistician" in word.paragraphs[-1].text


def test_no_csv_cell_is_a_formula_and_no_name_leaves_the_folder(out):
    cells = [cell for path in out.rglob("*.csv") for row in csv.reader(path.read_text().splitlines()) for cell in row]
    assert "'=1+1" in cells
    assert [cell for cell in cells if re.match(r"[=+@]|-(?![\d.,eE+-]+$)", cell)] == []
    assert sorted(path.name for path in out.parent.iterdir()) == ["data.csv", "logo.png", "out", "study.yaml"]


@pytest.fixture(scope="module")
def phone(out):
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        browser = playwright.chromium.launch(executable_path=program("chromium"), args=flags)
        page, seen = browser.new_page(viewport={"width": 360, "height": 700}), []
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda message: seen.append(str(message)))
        page.on("request", lambda request: request.url.startswith("data:") or seen.append(request.url))
        page.goto((out / "report-fr.html").as_uri())
        yield page, seen
        browser.close()


def test_the_page_asks_for_nothing_and_runs_nothing(out, phone):
    page, seen = phone
    assert seen == [(out / "report-fr.html").as_uri()]
    assert page.locator("script").count() == 0
    assert [arm for arm in ARMS if arm not in page.inner_text("main")] == []


def test_the_page_fits_a_phone_and_its_links_lead_to_their_headings(phone):
    page, _ = phone
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert not page.locator("nav a").first.is_visible()
    page.locator("nav summary").click()
    for link in page.locator("nav a").all():
        link.click()
        assert page.locator(":target").inner_text() == link.inner_text()


def test_a_wide_screen_opens_on_the_summary_with_the_contents_beside_it(out, phone):
    page = phone[0].context.browser.new_page(viewport={"width": 1280, "height": 800})
    page.goto((out / "report-fr.html").as_uri())
    summary, link = page.locator("section.summary table").first.bounding_box(), page.locator("nav a").first
    assert summary["y"] < 800 and link.is_visible()
    assert link.bounding_box()["x"] + link.bounding_box()["width"] < summary["x"]


@pytest.fixture
def without_times(phone):
    """A new page, and a way to make a file ask for DejaVu alone."""
    page = phone[0].context.browser.new_page(viewport={"width": 900, "height": 800})

    def opened(path):
        page.set_content(re.sub("STIXGeneral|Times New Roman|Liberation Serif", "Missing", path.read_text()))
        return page

    return opened


def test_without_a_times_no_cell_overprints_and_no_word_splits(out, without_times):
    faults = """cells => cells.filter(cell => {
        const walker = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT), word = document.createRange();
        while (walker.nextNode())
            for (const found of walker.currentNode.data.matchAll(/\\p{L}{2,30}/gu)) {
                word.setStart(walker.currentNode, found.index);
                word.setEnd(walker.currentNode, found.index + found[0].length);
                if (word.getClientRects().length > 1) return true;
            }
        return cell.scrollWidth > cell.clientWidth + 1;
    }).map(cell => cell.innerText)"""
    assert without_times(out / "report-fr.html").locator("th, td").evaluate_all(faults) == []


def test_without_a_times_no_text_of_a_figure_overprints(out, without_times):
    for figure in (out / "figures").glob("*.svg"):
        texts = without_times(figure).locator("text")
        boxes = texts.evaluate_all("texts => texts.map(text => [text.getBoundingClientRect(), text.textContent])")
        level = [(a, b, words) for (a, words), (b, _) in combinations(boxes, 2) if abs(a["top"] - b["top"]) < 4]
        assert [words for a, b, words in level if min(a["right"], b["right"]) > max(a["left"], b["left"])] == []


def test_a_screen_reader_gets_headers_and_descriptions(phone):
    page, _ = phone
    assert page.locator("th:not([scope]), img:not([alt]), img[alt='']").count() == 0
    assert page.get_by_role("table", name="Synthèse du délai").first.get_by_role("columnheader").count() > 2
    assert page.get_by_role("img", name="Courbes de Kaplan-Meier").evaluate("image => image.naturalWidth") > 0
