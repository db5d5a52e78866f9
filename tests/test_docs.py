"""The manual's examples run, and its lists are complete."""

import doctest
import json
import re
import shlex
import shutil

import jsonschema
import pytest
import yaml

import survlib as library
from survlib.study import load_study
from survlib.study.schema import json_schema
from tests.documents.building import Built
from tests.support import ROOT, here, in_this_process, read_rows, survlib, write_study

PAGES = {path.name: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.DOTALL)


STUDIES = {
    f"{page}-{n}": text
    for page in sorted(PAGES)
    for n, text in enumerate(blocks(page, "yaml"))
    if "analyses:" in text or "simulations:" in text
}
STUDIES |= {path.name: path.read_text(encoding="utf-8") for path in sorted(ROOT.glob("config/*.yaml"))}
STUDIES |= {path.parent.name: path.read_text(encoding="utf-8") for path in sorted(ROOT.glob("config/*/study.yaml"))}


@pytest.fixture(scope="module")
def editor():
    schema = json.loads(json_schema())
    return jsonschema.validators.validator_for(schema)(schema)


@pytest.mark.parametrize("name", STUDIES)
def test_each_study_file_is_valid_for_survlib_and_for_an_editor(tmp_path, editor, name):
    text = STUDIES[name] if "study:" in STUDIES[name] else f"study: example\n{STUDIES[name]}"
    (tmp_path / "study.yaml").write_text(text, encoding="utf-8")
    study = load_study(tmp_path / "study.yaml").study
    assert study.analyses or study.simulations
    editor.validate(json.loads(json.dumps(yaml.safe_load(text), default=str)))


def test_the_schema_is_current_and_refuses_a_misspelt_key():
    assert (ROOT / "docs" / "study.schema.json").read_text() == json_schema(), "run `make schema`"
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(
            {"study": "s", "analyses": {"os": {"data": "d.csv", "tiem": "t"}}}, json.loads(json_schema())
        )


def test_every_key_is_in_the_manual():
    schema = json.loads(json_schema())
    keys = {key for model in (schema, *schema["$defs"].values()) for key in model["properties"]}
    text = "".join(PAGES.values())
    assert [key for key in keys if not re.search(rf"`{key}`|\b{key}:", text)] == []


@pytest.mark.parametrize("page", [page for page in sorted(PAGES) if blocks(page, "pycon")])
def test_the_python_examples_run(tmp_path, monkeypatch, page):
    shutil.copytree(ROOT / "config" / "data", tmp_path / "config" / "data")
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
    with in_this_process():
        failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_every_public_name_is_listed():
    assert [name for name in library.__all__ if f"`{name}`" not in PAGES["python.md"]] == []


def is_described(method):
    return f"`{method.removesuffix('_stratified')}`" in PAGES["results.md"]


def test_a_first_report(tmp_path):
    shutil.copy(ROOT / "config" / "data" / "hepatitis.csv", tmp_path)
    for line in blocks("first-report.md", "sh")[0].splitlines():
        survlib(*shlex.split(line, comments=True)[1:], cwd=tmp_path)
    rows = read_rows(tmp_path / "results" / "results.csv")
    [chi2] = [float(row["value"]) for row in rows if (row["method"], row["statistic"]) == ("logrank", "chi2")]
    assert chi2 == pytest.approx(4.659901218)  # R survival
    assert (tmp_path / "results" / "report-en.pdf").exists()
    assert [row["method"] for row in rows if not is_described(row["method"])] == []


def test_a_plan_with_two_endpoints(tmp_path):
    shutil.copytree(ROOT / "config" / "plan", tmp_path, dirs_exist_ok=True)
    (tmp_path / "study.yaml").write_text(blocks("plan.md", "yaml")[0], encoding="utf-8")
    here("run", tmp_path / "study.yaml", "--out", tmp_path / "results")
    rows = read_rows(tmp_path / "results" / "results.csv")
    held = {
        row["analysis"]: float(row["value"])
        for row in rows
        if (row["method"], row["statistic"]) == ("testing", "alpha")
    }
    assert held == pytest.approx({"pfs": 0.025, "os": 0.025})
    assert "Deaths from any cause." in (tmp_path / "results" / "tables" / "14.2.2-en.rtf").read_text()
    assert [row["method"] for row in rows if not is_described(row["method"])] == []


def test_a_trial_through_its_looks(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "config" / "plan", tmp_path, dirs_exist_ok=True)
    (tmp_path / "study.yaml").write_text(blocks("looks.md", "yaml")[0], encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    for line in blocks("looks.md", "sh")[0].splitlines():
        here(*shlex.split(line, comments=True)[1:], "--results-only")
    assert sorted(path.name for path in (tmp_path / "closed" / "looks").iterdir()) == ["interim_1", "interim_2"]
    rows = read_rows(tmp_path / "closed" / "results.csv")
    assert {row["analysis"]: row["value"] for row in rows if row["statistic"] == "rejected_at"} == {"pfs": "1"}
    assert [row["method"] for row in rows if not is_described(row["method"])] == []


def test_the_template_example(tmp_path):
    page = Built(write_study(tmp_path, draws=100)).html(overrides={"report.html.j2": blocks("reports.md", "jinja")[0]})
    assert "#005a3c" in page and "Prepared for the closed session." in page


def anchors(path):
    headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_links_lead_somewhere():
    for page, text in PAGES.items():
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            path = (ROOT if page == "README.md" else ROOT / "docs") / (target or page)
            assert path.exists(), f"{page}: {target}"
            assert not anchor or anchor in anchors(path), f"{page}: {anchor}"
