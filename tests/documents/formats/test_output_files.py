"""The files of single tables and figures, and RTF."""

import csv
import re
from xml.etree import ElementTree

import pytest

from survlib.documents.formats.files import separate_files
from survlib.documents.formats.rtf import render_rtf
from survlib.wording.language import writing_in
from tests.documents.building import Built
from tests.support import TIMES, case_data, write_study

TITLE = r"{\rtf1 \par} <b>Přežití</b> ≥ 𝛼"
NOTE = "=1+1"
OUTPUTS = {
    "time_to_event": {"number": "14.10", "title": TITLE, "notes": [NOTE]},
    "kaplan_meier": {"number": "../CON", "title": TITLE},
    "supportive": "A/1",
    "cox": "a:1",
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    keys = TIMES | {"data": case_data("hepatitis"), "supportive": ["peto_peto"], "outputs": OUTPUTS}
    path = write_study(tmp_path_factory.mktemp("files"), {"os": keys}, draws=100, layout="plan", formats=["rtf"])
    return Built(path).drawn(with_png=True)


def made(render, built):
    with writing_in("en"):
        return render(built.document())


def plain(rtf):
    """What a reader shows: escapes undone, and control words and braces gone."""

    def shown(token):
        return chr(int(token["unit"]) % 0x10000) if token["unit"] else token["escaped"] or ""

    tokens = r"\\u(?P<unit>-?\d+)\?|\\(?P<escaped>[\\{}])|\\[a-z]+-?\d* ?|[{}\n]"
    return re.sub(tokens, shown, rtf).encode("utf-16", "surrogatepass").decode("utf-16").replace("\u00a0", " ")


def test_an_output_is_named_by_its_number_and_stays_in_its_folder(built):
    names = [*made(separate_files, built), *made(render_rtf, built)]
    assert {"tables/14.10-en.csv", "tables/14.10-en.rtf", "figures/con-en.svg", "report-en.rtf"} <= set(names)
    assert all(re.fullmatch(r"((tables|figures)/)?[a-z0-9][a-z0-9._-]*", name) for name in names)
    assert len([name for name in names if re.fullmatch(r"tables/a-1_\w+-en.csv", name)]) == 2


def test_a_numbered_csv_and_svg_carry_their_title_and_notes_as_text(built):
    files = made(separate_files, built)
    first_cells = [row[0] for row in csv.reader(files["tables/14.10-en.csv"].decode("utf-8-sig").splitlines())]
    assert first_cells[0] == f"Table 14.10. {TITLE}"
    assert any(NOTE in cell for cell in first_cells) and NOTE not in first_cells
    lettering = [text.text for text in ElementTree.fromstring(files["figures/con-en.svg"]).findall(".//{*}text")]
    assert lettering[0] == f"Figure ../CON. {TITLE}"


def test_an_rtf_table_is_a_real_one_with_a_repeated_header_and_page_numbers(built):
    rtf = made(render_rtf, built)["tables/14.10-en.rtf"].decode("ascii")
    rows = re.findall(r"\\trowd(.*?)\\row", rtf, re.DOTALL)
    cells = [[plain(cell).strip().rstrip("†‡§") for cell in re.split(r"\\cell\b", row)[:-1]] for row in rows]
    expected = [[text.replace("\u00a0", " ") for text in row] for row in built.table("-time_to_event").as_text()]
    assert [list(filter(None, row)) for row in cells] == [list(filter(None, row)) for row in expected]
    assert [r"\trhdr" in row for row in rows] == [True] + [False] * (len(rows) - 1)
    assert re.search(r"\\footer.*fldinst PAGE\}.*fldinst NUMPAGES\}", rtf)


def test_a_title_stays_text_in_rtf(built):
    rtf = made(render_rtf, built)["report-en.rtf"].decode("ascii")
    unescaped = re.sub(r"\\[\\{}]", "", rtf)
    assert TITLE in plain(rtf)
    assert unescaped.count("{") == unescaped.count("}") and unescaped.count(r"{\rtf1") == 1


def test_rtf_has_the_same_bytes_each_time(built):
    again = Built(built.path).drawn(with_png=True)
    assert made(render_rtf, again) == made(render_rtf, built)
