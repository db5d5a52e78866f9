"""The study file's options for figures."""

import io
import re
import zipfile
from xml.etree import ElementTree

import pytest
from PIL import Image
from pytest import approx

from survlib.errors import InputError
from survlib.qualification.comparison import CASES
from survlib.tables import fonts
from tests.documents.building import Built
from tests.support import TIMES, TRIAL, here, write_study

OS = {"id": "id", "reference": "Control", "draws": 100, **TIMES}
SITES = "".join(f"{line},{'site' if n == 0 else 'ab'[n % 2]}\n" for n, line in enumerate(TRIAL.splitlines()))


def study(folder, analysis=OS, data=TRIAL, output="kaplan_meier", options=None, **top):
    return write_study(folder, {"os": analysis | {"outputs": {output: options}}}, data, layout="plan", **top)


def svg(folder, name="kaplan_meier", language="en", **keys):
    return Built(study(folder, **keys)).figures(language)[name].svg


def texts(drawing):
    return list(ElementTree.fromstring(drawing).iter("{http://www.w3.org/2000/svg}text"))


def words(drawing):
    return " ".join(text.text or "" for text in texts(drawing))


def test_the_counts_follow_the_ticks(tmp_path):
    # Control leaves at 1, 2, 3, 4+ and 8; Drug at 3, 5+, 6, 7 and 9+.
    found = words(svg(tmp_path, options={"x": {"to": 7.5, "step": 2.5}, "rows": ["events", "at_risk"]}))
    assert "0 2.5 5 7.5" in found
    assert "Control Events 0 2 3 3 At risk 5 3 1 1 Drug Events 0 0 1 3 At risk 5 5 4 1" in found
    assert "Events after 7.5 are not shown" in found and "Censored" not in found


def test_under_delayed_entry_a_subject_is_counted_once_entered(tmp_path):
    data = "entry,time,event\n0,4,1\n0,6,0\n2,5,1\n3.5,9,1\n"
    analysis = {"time": "time", "event": "event", "entry": "entry", "draws": 100}
    options = {"x": {"from": 1, "to": 5, "step": 1}, "rows": ["at_risk"]}
    found = words(svg(tmp_path, analysis=analysis, data=data, options=options))
    assert "At risk 2 2 3 4 3" in found and "The time axis does not start at zero." in found


def test_a_figure_says_when_its_axis_is_cut_and_not_otherwise(tmp_path):
    assert "axis" not in words(svg(tmp_path, options={"x": {"to": 8}}))
    assert "not shown" not in words(svg(tmp_path, options={"x": {"to": 8}}))
    found = words(svg(tmp_path, options={"y": {"from": 50}}))
    assert "50 60 70 80 90 100" in found and "The vertical axis does not start at zero. Part of a curve" in found


def first_curve(drawing, colour):
    """The heights of its corners in the drawing, where they count from the top."""
    path = re.search(rf'<path d="([^"]*)"[^>]*clip-path[^>]*stroke: {colour}; stroke-width: 1.2', drawing.decode())
    return [float(number) for number in re.findall(r"[\d.]+", path[1])[1::2]]


def test_a_cumulative_curve_is_the_mirror_image_in_the_arm_s_own_colour(tmp_path):
    colours = {"figures": {"colours": {"Control": "teal"}}}
    falling = first_curve(svg(tmp_path, **colours), "#008080")
    rising = first_curve(svg(tmp_path, options={"show": "cumulative"}, **colours), "#008080")
    assert falling[0] < falling[-1]
    assert [a + b for a, b in zip(falling, rising, strict=True)] == approx(
        [falling[0] + rising[0]] * len(rising), abs=0.03
    )


def test_the_note_tells_only_of_what_is_drawn(tmp_path):
    built = Built(study(tmp_path, options={"bands": False, "rows": [], "inset": True})).drawn()
    figure = next(block for block in built.document().all_blocks() if getattr(block, "name", "") == "os-kaplan_meier")
    assert figure.notes[0].startswith("Ticks mark censoring. The inset shows the same curves on an enlarged axis. CI")
    assert b"opacity: 0.14" not in figure.image.svg and "At risk" not in words(figure.image.svg)
    assert b"opacity: 0.14" in svg(tmp_path)


def level_boxes(drawing):
    """The left end, right end and baseline of each text that is not turned."""
    for text in texts(drawing):
        style = text.get("style")
        if "x" in text.attrib and "rotate(-90" not in text.get("transform", ""):
            width = float(re.search(r"([\d.]+)px", style)[1]) * fonts.width(text.text or "", "700" in style)
            share = 0.5 if "middle" in style else 1 if "anchor: end" in style else 0
            left = float(text.get("x")) - share * width
            yield left, left + width, float(text.get("y")), text.text


@pytest.mark.parametrize(("language", "name"), [("en", "veteran"), ("fr", "leukaemia"), ("cs", "plan-competing")])
def test_at_85_mm_no_text_is_small_or_clipped_or_runs_into_another(tmp_path, language, name):
    text = (CASES / name / "study.yaml").read_text().replace("data.csv", str(CASES / name / "data.csv"))
    (tmp_path / "study.yaml").write_text(
        re.sub(r"(?m)^layout:.*", "", text) + "\nlayout: plan\nfigures: {width_mm: 85}\n"
    )
    images = Built(tmp_path / "study.yaml").figures(language)
    image = images.get("kaplan_meier") or images["cumulative_incidence"]
    assert image.width == approx(85 / 25.4 * 72)
    assert set(re.findall(rb"([\d.]+)px", image.svg)) == {b"9"}
    boxes = list(level_boxes(image.svg))
    assert len(boxes) > 30 and all(left >= -0.5 and right <= image.width + 0.5 for left, right, _y, _text in boxes)
    for position, (left, right, y, text) in enumerate(boxes):
        assert not [o for o in boxes[:position] if abs(o[2] - y) < 8 and o[0] < right and left < o[1]], text


def test_interval_censored_curves_take_the_options_too(tmp_path):
    data = "left,right\n0,2\n1,4\n3,\n5,9\n"
    analysis = {"left": "left", "right": "right", "bootstrap": 0}
    found = words(
        svg(tmp_path, "turnbull", analysis=analysis, data=data, options={"show": "cumulative", "x": {"to": 6}})
    )
    assert "Cumulative incidence, %" in found and "Events after 6" in found


def test_a_forest_takes_its_axis(tmp_path):
    keys = {"analysis": OS | {"subgroups": ["site"]}, "data": SITES, "output": "subgroup_forest"}
    assert words(svg(tmp_path, "subgroups", options={"x": {"from": 0.5, "to": 2, "step": 0.5}}, **keys)).startswith(
        "0.5 1 1.5 2 "
    )
    for axis, message in (({"from": 0}, "x.from: 0 is no ratio"), ({"to": 0.9}, "leaves out 1")):
        with pytest.raises(InputError, match=f"analyses.os.outputs.subgroup_forest.*{message}"):
            svg(tmp_path, "subgroups", options={"x": axis}, **keys)


def test_each_format_has_the_size_asked_for_and_a_new_option_computes_nothing(tmp_path):
    figures = {"formats": ["svg", "pdf", "png", "tiff"], "dpi": 254, "width_mm": 100}
    command = ("run", tmp_path / "study.yaml", "--out", tmp_path / "out")
    study(tmp_path, options={"number": "7"}, figures=figures, formats=["docx"])
    here(*command)
    files = {path.suffix: path for path in (tmp_path / "out" / "figures").iterdir()}
    for ending in (".png", ".tiff"):
        with Image.open(files[ending]) as picture:
            assert picture.width == 1000 and picture.info["dpi"] == approx((254, 254), abs=0.01)
    assert (
        re.search(rb"/MediaBox \[ 0 0 283\.46", files[".pdf"].read_bytes())
        and b'width="283.46' in files[".svg"].read_bytes()
    )
    with zipfile.ZipFile(tmp_path / "out" / "report-en.docx") as word:
        assert [Image.open(io.BytesIO(word.read(name))).width for name in word.namelist() if name.endswith(".png")] == [
            1000
        ]

    before = {ending: path.read_bytes() for ending, path in files.items()}
    study(
        tmp_path,
        options={"number": "7", "bands": False},
        figures=figures | {"colours": {"Drug": "red"}},
        formats=["docx"],
    )
    said = here(*command).all
    assert "draw os" in said and "analyse os" not in said and "read os" not in said
    assert all(path.read_bytes() != before[ending] for ending, path in files.items())


def test_a_figure_has_the_same_bytes_each_time(tmp_path):
    built = Built(study(tmp_path, figures={"formats": ["pdf", "tiff"], "dpi": 72}))
    first, second = (built.figures()["kaplan_meier"].files for _ in range(2))
    assert first == second and list(first) == ["pdf", "tiff"] and b"CreationDate" not in first["pdf"]


def test_a_blinded_study_forgets_the_arms_that_its_colours_name(tmp_path):
    here(
        "run",
        study(tmp_path, blinded=True, figures={"colours": {"Drug": "red"}}),
        "--out",
        tmp_path / "out",
        "--results-only",
    )
    assert not [path for path in (tmp_path / "out").glob("*.*") if path.is_file() and b"Drug" in path.read_bytes()]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"figures": {"colours": {"Drug": "blurple"}}}, "figures.colours.Drug: 'blurple' is no colour"),
        ({"figures": {"colours": {"Drug": None}}}, "figures.colours.Drug: .*in quotes"),
        ({"figures": {"colours": {"Dug": "red"}}}, "figures.colours.Dug: is no arm.*'Control', 'Drug'"),
        ({"figures": {"formats": ["gif"]}}, "figures.formats"),
        ({"figures": {"formats": ["png"], "dpi": 2400}}, "figures.dpi: .*over 100 megapixels"),
        ({"figures": {"formats": ["tiff"], "dpi": 5000}}, r"line \d+: figures.dpi: .*over 100 megapixels"),
        ({"options": {"x": {"from": 5, "to": 5}}}, "kaplan_meier.x.to: 5 leaves an empty range"),
        ({"options": {"x": {"to": 0}}}, "kaplan_meier.x.to: 0 leaves an empty range"),
        ({"options": {"x": {"from": 50}}}, "kaplan_meier.x: from 50 to 9 is an empty range"),
        ({"options": {"x": {"step": 0.01}}}, "kaplan_meier.x.step: 0.01 gives more than"),
        ({"options": {"y": {"from": 100}}}, "kaplan_meier.y.from: 100 leaves no range"),
        ({"options": {"rows": ["competing"]}}, "kaplan_meier.rows: lists `competing`"),
        ({"output": "time_to_event", "options": {"bands": False}}, "time_to_event.bands: does not apply.*no figure"),
    ],
)
def test_a_wrong_option_exits_2_and_names_its_key(tmp_path, keys, message):
    said = here("run", study(tmp_path, formats=["html"], **keys), "--out", tmp_path / "out", status=2)
    assert re.search(message, said.err)
