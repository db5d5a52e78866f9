"""Damaged files end in a result or a clear refusal. SURVLIB_FUZZ_RUNS makes the run longer."""

import gzip
import io
import json
import random
import zipfile
from datetime import date, timedelta

import polars as pl
import pyreadstat
import pytest

from survlib.errors import InputError
from tests.ingest.formats.reading import R_FILES, RUNS, xls, xlsx

NAMES = ["id", "arm", "time", "event", "start", "stop"]
ROWS = [
    ["a", "témoin", 1.5, 1, date(2011, 2, 17), date(2012, 3, 1)],
    ["b", "actif", 1250, 0, date(2011, 2, 3), date(2011, 12, 25)],
    ["c", "actif", 3, 1, date(2011, 5, 20), date(2011, 6, 30)],
]
TEXTS = {
    "commas": 'id,arm,time,event,start,stop\na,"x, ""y""",1.5,1,2011-02-17,2012-03-01T08:00Z\n'
    'b,z,"1,250.5",0,17FEB11,3MAR12\n',
    "semicolons": "sep=;\r\nEssai\r\nid;arm;time;event;start;stop\r\n;;(jours);;jj/mm/aaaa;\r\n"
    "a;témoin;1 250,5;oui;17/02/2011;1/3/12\r\nb;actif;2,5;non;3 févr. 2011;25. 12. 2011\r\n",
    "spaces": '# note\n"id" "arm" "time" "event" "start" "stop"\n"1" "a" "x \\"y" 1.5 1 2011-02-17 2012-03-01\n'
    '"2"  "b"  "z"  2  0  2011-02-03  2011-12-25\n',
    "json": json.dumps({"records": 3, "columns": [{"name": name} for name in NAMES], "rows": ROWS}, default=str),
}
PIECES = [
    *(piece.encode() for piece in '",;|\t \n\r#\\.-/:[]{}<>0٣é\ufeff\u2028'),
    *(b"", b'""', b"\n\n", b"NA", b"1e999", b"9" * 25, b"99", b"null", b"\\ud800", b"\xff", b"\x8e", b"\0"),
    *(b"\xff\xff\xff\xff", b"\0\0\0\0", b"\0\0\0\x09", b"\x7f\xff"),
]
KEYS = [
    {"id": "id", "group": "arm"},
    {"time": {"from": "start", "to": "stop"}, "years_from": 1950, "on_invalid": "exclude"},
    {"covariates": ["arm", "start"], "unit": "months", "on_invalid": "exclude"},
]


def damage(content, chance, *, same_length=False):
    content = bytearray(content)
    for _ in range(chance.choice([1, 1, 2, 4])):
        start, source = chance.randrange(len(content) + 1), chance.randrange(len(content) + 1)
        piece = chance.choice([chance.choice(PIECES), chance.randbytes(1), content[source : source + 8]])
        content[start : start + (len(piece) if same_length else chance.choice([0, 1, 1, 5, 40]))] = piece
    return bytes(content)


def survive(trial, damaged, choices=KEYS):
    """Run i always makes the same file, which a failure leaves in the test's folder."""
    refused = 0
    for seed in range(RUNS):
        chance = random.Random(seed)
        try:
            subjects, _ = trial.read(damaged(chance), **chance.choice(choices))
        except InputError as error:
            assert "data.csv" in str(error)
            refused += 1
        else:
            assert (subjects.left >= 0).all()
    assert refused, "the damage never reached the reader"


@pytest.mark.parametrize("encoding", ["utf-8", "windows-1252"])
@pytest.mark.parametrize("kind", TEXTS)
def test_text(trial, kind, encoding):
    content = TEXTS[kind].encode(encoding)
    trial.read(content, **KEYS[1])
    survive(trial, lambda chance: damage(content, chance))


def test_the_xml_of_a_workbook(trial):
    rows = [NAMES, *ROWS, ["d", None, 4, 1, "#REF!", "=E5+1", timedelta(2)]]
    with zipfile.ZipFile(io.BytesIO(xlsx(["B4:B5"], data=rows))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}

    def damaged(chance):
        chosen = chance.choice(["xl/worksheets/sheet1.xml"] * 4 + ["xl/workbook.xml", "xl/_rels/workbook.xml.rels"])
        with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, damage(part, chance, same_length=True) if name == chosen else part)
        return content.getvalue()

    survive(trial, damaged)


def test_the_records_of_an_old_workbook(trial):
    content = xls([NAMES, *ROWS, ["d", None, 4, 1, None, "=E5+1"]], ["B4:B5"])
    start, end = content.index(b"empty"), content.rindex(b"\x0a\0\0\0")
    survive(
        trial, lambda chance: content[:start] + damage(content[start:end], chance, same_length=True) + content[end:]
    )


@pytest.mark.parametrize("name", ["gzip.rds", "types.rds", "workspace.RData"])
def test_the_objects_of_r(trial, name):
    content = gzip.decompress((R_FILES / name).read_bytes())
    types = [{"time": "weeks", "event": "coded", "covariates": ["deferred", "ordered"], "on_invalid": "exclude"}]
    survive(trial, lambda chance: damage(content, chance, same_length=True), types if "types" in name else KEYS[:1])


def test_a_transport_file(trial):
    pyreadstat.write_xport(pl.DataFrame(ROWS, NAMES, orient="row", strict=False), trial.folder / "data.csv")
    content = (trial.folder / "data.csv").read_bytes()
    survive(trial, lambda chance: damage(content, chance, same_length=True))
