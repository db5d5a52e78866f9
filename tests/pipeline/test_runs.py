"""Whole runs, as a user makes them."""

import json

import pytest

from survlib.delivery import manifest
from survlib.files import sha256
from tests.support import TIMES, TRIAL, delivery, here, read_rows, run_here, survlib, write_study

SIMULATION = {
    "arms": {"A": {"exponential": 1}, "B": {"exponential": 2}},
    "sizes": [8, 12],
    "tests": "gehan",
    "replicates": 100,
}
TWO_ENDPOINTS = "code," + TRIAL.replace("\nP", "\nOS,P") + "".join(f"PFS,{row}\n" for row in TRIAL.split()[1:])


def test_same_bytes_whatever_the_folder_clock_locale_hash_seed_fonts_or_cores(tmp_path):
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9\nfont.size: 30\n")
    (tmp_path / "fonts.conf").write_text("<fontconfig></fontconfig>")
    elsewhere = {"TZ": "Asia/Tokyo", "LC_ALL": "C", "PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "1700000000"}
    elsewhere |= {"MATPLOTLIBRC": str(tmp_path / "matplotlibrc"), "FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    keys = {"formats": ["html", "pdf", "docx"], "languages": ["cs"], "simulations": {"power": SIMULATION}}
    keys |= {"layout": "plan", "draws": 100, "sections": ["summary", "estimates", "simulations", "provenance"]}
    found = []
    unforked = ["--", "--keep-going"]  # with any option of Snakemake's, each job starts from nothing
    for name, cores, environment, more in (("plain", 2, {}, []), ('l\'étude {a} "b" $(c)', 1, elsewhere, unforked)):
        study, home = write_study(tmp_path / name, **keys), tmp_path / f"home-{cores}"
        home.mkdir()
        options = ["--out", study.parent / "out", "--cores", cores, *more]
        survlib("run", study, *options, env=environment | {"HOME": str(home)}, cwd=home)
        found.append(delivery(study.parent / "out"))
        assert list(home.iterdir()) == []
    assert [name for name in found[0] | found[1] if found[0].get(name) != found[1].get(name)] == []
    assert {"report-cs.pdf", "report-cs.docx", "figures/1-cs.svg", "figures/2-cs.svg"} <= set(found[0])
    assert [name for name, content in found[0].items() if name.endswith(("csv", "json")) and b"P01" in content] == []
    assert str(tmp_path) not in found[0]["manifest.json"].decode()


def test_shuffled_rows_give_the_same_results(tmp_path):
    header, *rows = TRIAL.split()
    studies = [write_study(tmp_path / "a"), write_study(tmp_path / "b", data="\n".join([header, *rows[::-1], ""]))]
    for study in studies:
        run_here(study)
    assert len({(study.parent / "out" / "results.csv").read_bytes() for study in studies}) == 1


def test_an_update_recomputes_one_endpoint_keeps_the_old_delivery_and_tells_what_changed(tmp_path):
    analyses = {code.lower(): TIMES | {"id": "id", "where": {"code": code}} for code in ("OS", "PFS")}
    study, out = write_study(tmp_path, analyses, TWO_ENDPOINTS), tmp_path / "out"
    assert f"{out / 'results.csv'}\n" in run_here(study).out
    first = delivery(out)
    described = json.loads(first["manifest.json"])
    assert (described["format_version"], described["settings"]["seed"]) == (1, 1)
    assert described["inputs"][1]["sha256"] == sha256(TWO_ENDPOINTS.encode())
    assert "Nothing has changed" in run_here(study).out

    (tmp_path / "data.csv").write_text(TWO_ENDPOINTS.replace("PFS,P05,Drug,9,0", "PFS,P05,Drug,9,1"))
    said = run_here(study).out
    assert "read pfs (changed: data)" in said and "analyse pfs (changed" in said and "analyse os (kept" in said
    assert delivery(out / "history" / "0001") == first
    changes = [(row["analysis"], row["change"], row["id"]) for row in read_rows(out / "changes.csv") if row["id"]]
    assert changes == [("pfs", "event_added", "P05")]

    second = delivery(out)
    (out / "results.csv").write_text("damaged")
    for bundle in (out / ".work" / "analyse").glob("os.*"):
        bundle.write_bytes(bundle.read_bytes().replace(b"logrank", b"lograNk"))
    here("verify", out, status=1)
    assert "analyse os (rebuilt" in run_here(study).out
    assert delivery(out) == second and not (out / "history" / "0002").exists()


def test_removed_analyses_and_older_reports_disappear(tmp_path):
    out, keys = tmp_path / "out", {"formats": ["html"], "sections": ["summary"]}
    here("run", write_study(tmp_path, {"os": TIMES, "pfs": TIMES}, **keys), "--out", out)
    assert (out / "tables" / "pfs-summary-en.csv").exists()
    run_here(write_study(tmp_path, {"os": TIMES}, **keys))
    assert {row["analysis"] for row in read_rows(out / "results.csv")} == {"os"}
    assert not (out / "tables").exists() and not (out / "report-en.html").exists()


def test_a_rerun_tells_changed_inputs_numbers_and_versions(tmp_path):
    study, out = write_study(tmp_path), tmp_path / "out"
    run_here(study)
    assert "a rebuild gives the same bytes" in here("verify", out, "--rerun", study).out

    # As if an older SciPy had delivered another count.
    results = (out / "results.csv").read_bytes().replace(b"os,subjects,,,,n,10,", b"os,subjects,,,,n,11,")
    old = manifest.parse((out / "manifest.json").read_bytes())
    old.outputs["results.csv"], old.versions["scipy"] = sha256(results), "0.1"
    (out / "results.csv").write_bytes(results)
    (out / "manifest.json").write_bytes(old.as_bytes())
    said = here("verify", out, "--rerun", study, status=1).all
    assert "changed number: os,subjects,,,,n: delivered 11, rebuilt 10" in said and "scipy was 0.1" in said

    (tmp_path / "data.csv").write_text(TRIAL + "P11,Drug,2,1\n")
    assert "changed input: data.csv" in here("verify", out, "--rerun", study, status=2).err


def test_a_template_cannot_make_the_pdf_load_a_file(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "picture.svg").write_text("<svg xmlns='http://www.w3.org/2000/svg'/>")
    (tmp_path / "own" / "report.html.j2").write_text(f'<img src="{(tmp_path / "picture.svg").as_uri()}">')
    said = survlib(
        "run",
        write_study(tmp_path, {}, templates="own", simulations={"power": SIMULATION | {"sizes": [8]}}),
        "--out",
        tmp_path / "out",
        status=2,
    )
    assert "may load no file or address" in said and not (tmp_path / "out" / "manifest.json").exists()


@pytest.mark.parametrize(
    ("keys", "data", "parts"),
    [
        ({"data": "dta.csv"}, TRIAL, ["analyses.os.data", "'data.csv'?"]),
        ({"time": "tiem"}, TRIAL, ["tiem", "time"]),
        ({}, TRIAL.replace(",5,", ",-5,").replace(",6,", ",six,"), ["line 3", "-5", "line 4", "six"]),
        ({"reference": "Placebo"}, TRIAL, ["Placebo", "Control"]),
        ({"where": {"arm": "Other"}}, TRIAL, ["where", "Other"]),
        ({"monitoring": {"planned_events": 20, "earlier_events": [7]}}, TRIAL, ["earlier_events", "only 7 events"]),
    ],
)
def test_check_refuses_bad_input(tmp_path, keys, data, parts):
    said = here("check", write_study(tmp_path, {"os": TIMES | keys}, data), status=2).err
    assert [part for part in parts if part not in said] == []
    assert sorted(path.name for path in tmp_path.iterdir()) == ["data.csv", "study.yaml"]
