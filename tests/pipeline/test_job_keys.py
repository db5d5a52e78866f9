"""A job's key covers all the software that the job can run."""

import importlib.metadata
import shutil

import pytest

import survlib
from survlib.pipeline.planning import software
from survlib.pipeline.planning.planner import make_plan
from survlib.resources import PACKAGE, TEMPLATES
from survlib.study import load_study
from tests.support import in_this_process, write_study

REPORT = {"html", "pdf", "publish"}
EVERY_STAGE = REPORT | {"ingest", "analyse", "figures"}


@pytest.fixture(autouse=True)
def nothing_remembered():
    software.look_again()
    yield
    software.look_again()


@pytest.fixture
def installation(tmp_path, monkeypatch):
    """A copy of the package and its templates, to edit."""
    for name, folder in (("PACKAGE", PACKAGE), ("TEMPLATES", TEMPLATES)):
        copy = shutil.copytree(folder, tmp_path / folder.name, ignore=shutil.ignore_patterns("__pycache__", "cases"))
        monkeypatch.setattr(software, name, copy)
    return tmp_path


def outputs(study, results_only=False):
    software.look_again()
    return {job.output for job in make_plan(load_study(study), study.parent, study.parent, results_only).jobs}


def reached(before, study, results_only=False):
    return {output.partition("/")[0] for output in outputs(study, results_only) - before}


def edit(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a") as file:
        file.write("\n")


def install(folder, name, version, *requirements):
    """Only the metadata, in a folder that comes first on the path."""
    lines = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}"]
    lines += [f"Requires-Dist: {requirement}" for requirement in requirements]
    (folder / f"{name}.dist-info").mkdir(exist_ok=True)
    (folder / f"{name}.dist-info" / "METADATA").write_text("\n".join([*lines, "", "Requires-Dist: pytest", ""]))


@pytest.mark.parametrize(
    ("edited", "stages"),
    [
        ("survlib/stats/models/cox.py", EVERY_STAGE),
        ("survlib/a_new_folder/imported_by_name.py", EVERY_STAGE),
        ("survlib/a_new_folder/data/table.csv", EVERY_STAGE),
        ("survlib/stats/__pycache__/cox.pyc", set()),
        ("survlib/stats/.sample.py.swp", set()),
        ("templates/style.css", REPORT),
        ("templates/a_new_folder/part.j2", REPORT),
        ("templates/locale/en/new.po", REPORT | {"figures"}),
        ("own/report.html.j2", REPORT),
    ],
)
def test_an_edited_file_reaches_every_job_that_could_use_it(installation, edited, stages):
    edit(installation / "own" / "report.html.j2")
    study = write_study(installation, templates="own")
    before = outputs(study)
    edit(installation / edited)
    assert reached(before, study) == stages


def test_publishing_writes_the_changes_page_with_the_templates_even_for_results_alone(installation):
    study = write_study(installation)
    before = outputs(study, results_only=True)
    edit(installation / "templates" / "style.css")
    assert reached(before, study, results_only=True) == {"publish"}


def test_the_libraries_are_those_that_the_metadata_lead_to(tmp_path, monkeypatch):
    install(tmp_path, "survlib", "1", "First_One[fast]>=1", "left-out", "slurm; extra == 'slurm'")
    install(tmp_path, "first_one", "2", "second; extra == 'fast'", "old; python_version < '3'")
    install(tmp_path, "second", "3", "first-one")
    for unused in ("slurm", "old"):
        install(tmp_path, unused, "4")
    monkeypatch.syspath_prepend(tmp_path)
    found = software.versions(with_pdf=False)
    assert list(found) == ["survlib", "python", "first-one", "second"]
    assert (found["first-one"], found["second"]) == ("2", "3")


def test_the_versions_are_the_installed_ones_and_leave_out_the_tools_of_development():
    found = software.versions(with_pdf=False)
    assert {*software.CITED, "weasyprint", "pydyf", "lxml"} <= found.keys()
    assert not {"pytest", "lifelines"} & found.keys()
    for name in found.keys() - {"survlib", "python"}:
        assert found[name] == importlib.metadata.version(name)


def test_a_checkout_that_is_not_installed_takes_its_requirements_from_pyproject(monkeypatch):
    def distribution(name):
        return importlib.metadata.distribution("not-installed" if name == "survlib" else name)

    installed = software.versions(with_pdf=False)
    software.look_again()
    monkeypatch.setattr(software, "distribution", distribution)
    assert software.versions(with_pdf=False) == installed


def test_an_upgrade_of_a_librarys_own_dependency_reaches_every_job(tmp_path, monkeypatch):
    study = write_study(tmp_path)
    before = outputs(study)
    install(tmp_path, "tinycss2", "999")
    monkeypatch.syspath_prepend(tmp_path)
    assert reached(before, study) == EVERY_STAGE


def test_pango_reaches_only_the_pdf(tmp_path, monkeypatch):
    study = write_study(tmp_path)
    before = outputs(study)
    assert reached(before, study, results_only=True) == {"publish"}
    monkeypatch.setattr(software.system, "pango_version", lambda: "999")
    assert reached(before, study) == {"pdf", "publish"}


def test_a_notebook_sees_code_that_was_edited_between_two_runs(installation):
    study, built = write_study(installation, draws=100), []
    for _run in range(2):
        with in_this_process():
            survlib.run(study, installation / "out", results_only=True)
        built += (installation / "out" / ".work" / "analyse").iterdir()
        edit(installation / "survlib" / "stats" / "sample.py")
    assert len(set(built)) == 2
