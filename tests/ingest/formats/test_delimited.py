import csv
import gzip
import hashlib
import os
import random
from math import inf

import pytest

from survlib.ingest.formats import limits
from survlib.ingest.formats.text.delimited import _read_regular

CLEAN = "arm,time,event\nb,2.5,1\na,10,0\na,3,1\n"
ROWS = [("a", 3, 3), ("a", 10, inf), ("b", 2.5, 2.5)]

FORMS = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "titles": 'Trial 12, final\n"Exported: today"\n\n' + CLEAN,
    "empty rows": CLEAN.replace("\na,10", "\n\n,,\n  \na,10") + "\n\n",
    "blank lines": CLEAN.replace("\n", "\n\n"),
    "a blank line among quotes": CLEAN.replace("\na,10", '\n\n"a",10') + "\n",
    "empty columns": ",arm,,time,event,\n,b,,2.5,1,\n,a,,10,0,\n,a,,3,1,\n",
    "a delimiter after every row": "arm,time,event\nb,2.5,1,\na,10,0,\na,3,1,\n",
    "spaces": ' arm , time,event\n b\u00a0, 2.5 ,1\n "a" ,10, 0\na,3,1 \n',
    "quotes": '"arm","time","event"\n"b","2.5","1"\n"a",10,0\n"a",3,1\n',
    "capitals": CLEAN.replace("arm,time,event", "ARM,Time,EVENT"),
    "inches": 'arm,time,event,note\nb,2.5,1,5" cut\na,10,0,\na,3,1,7" cut\n',
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "a first cell like a zlib header": "note,arm,time,event\nx^2,b,2.5,1\n,a,10,0\n,a,3,1\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_result(trial, form):
    assert trial.rows(FORMS[form], group="arm") == ROWS


def test_the_account_says_how_the_file_was_read(trial):
    content = "Essai\n\ntime;event\n1,5;oui\n;\n2;non\n".encode("utf-16")
    reading = trial.read(content)[1].data
    assert reading.sha256 == hashlib.sha256(content).hexdigest()
    assert (reading.format, reading.rows, reading.empty_rows, reading.header_line) == ("CSV", 2, 1, 3)
    assert (reading.encoding, reading.delimiter, reading.decimal_mark) == ("UTF-16", "semicolon", "comma")


def test_lines_count_titles_blank_lines_and_quoted_line_ends(trial):
    assert "line 7 ('-1')" in trial.refusal('Title\n\ntime,event,note\n1,1,"two\nlines"\n\n-1,1,\n')


def test_blank_lines_are_counted_on_the_fast_path(trial):
    assert "line 5 ('-1')" in trial.refusal("time,event\n1,1\n\n\n-1,1\n\n")


def test_a_file_name_in_decomposed_form_is_found(trial):
    trial.write("time,event\n1,1\n", "donne\u0301es.csv")
    assert trial.times(data="donne\u0301es.csv") == [1]


def test_new_content_is_read_whatever_its_size_and_date(trial):
    path = trial.write("time,event\n1,1\n")
    before = path.stat()
    assert trial.times() == [1]
    trial.write("time,event\n2,1\n")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert trial.times() == [2]


def test_column_names_match_in_another_unicode_form(trial):
    assert trial.times("DURE\u0301E,event\n4,1\n", time="durée") == [4]


CZECH = "arm,time,event\nléčba,1,1\nkontrola,2,1\n".encode("cp1250")


def test_a_name_in_the_study_file_settles_the_code_page(trial):
    subjects, account = trial.read(CZECH, group="arm", reference="léčba")
    assert (subjects.arm.levels, account.data.encoding) == (("léčba", "kontrola"), "windows-1250")


def test_a_doubtful_code_page_stops_only_when_a_label_depends_on_it(trial):
    message = trial.refusal(CZECH, group="arm")
    assert all(part in message for part in ("line 2", "'léèba'", "'léčba'", "`encoding: windows-1250`"))
    assert trial.rows(group="arm", encoding="windows-1250")[1][0] == "léčba"
    assert trial.times() == [1, 2]
    assert trial.rows("arm,time,event\ntémoin,1,1\n".encode("cp1252"), group="arm") == [("témoin", 1, 1)]


@pytest.mark.parametrize(
    ("content", "keys", "parts"),
    [
        ("", {}, ["empty"]),
        ("time,event\n", {}, ["no rows"]),
        ("time,event", {}, ["no rows"]),
        ("time:event\n1:1\n", {}, ["line 1", "`delimiter`"]),
        ("time,event,time\n1,1,2\n", {}, ["line 1", "2 columns", "Rename"]),
        ("time,event,x\n1,1,a\n2,1\n3,1,c\n", {}, ["line 3", "2 cells", "'2,1'"]),
        ("time,event,x\n1,1,a\n2,1", {}, ["line 3", "cut short"]),
        ("time,event,x\n1,1\n2,5,1,b\n", {}, ["line 2", "line 3", "4 cells"]),
        ('time,event,x\n"1",1\n2,1,"a,b"\n', {}, ["line 2", "2 cells"]),
        ("left,right\n1,2\n1,5,\n", {"left": "left", "right": "right"}, ["line 3", "3 cells"]),
        ('time,event,x\n1,1,a\n2,1,"cu', {}, ["line 3", "quotation mark"]),
        ('time,event,x\n1,1,"\n2,1,b\n3,1,"\n', {}, ["line 2", "down to line 4"]),
        ("time,event,x\n1,1,placebo\n2,1,placebo\n3,1,plac", {}, ["line 4", "'plac'", "cut short"]),
        (b"time,event\n1,1\n\0\0\0\0", {}, ["line 3", "zero byte"]),
        ("time,event,x\n1,1,éé\n".encode() + b"2,1,\xe9\n", {}, ["line 3", "e9", "`encoding`"]),
        ("time,event\n1,1\n".encode("utf-16")[:-1], {}, ["UTF-16"]),
        ("time,event\n1,1\n", {"encoding": "rot13"}, ["not a known encoding"]),
        ("time,event,é\n1,1,a\n", {"encoding": "windows-1250"}, ["is in UTF-8"]),
        ("time,event\n1,1\n", {"sheet": "A"}, ["Remove `sheet`"]),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-6], {}, ["gzip", "cut short"]),
        ("arm,time,event\na,1,1\na,2,0\nTotal,3,1\n", {}, ["line 4", "'Total'", "Remove the row"]),
        ("a,1,1\narm,time,event\nb,2,0\n", {}, ["line 1", "above the column names on line 2"]),
        ("time,event,x\n1,1,a\n\n2,1\n", {}, ["line 4", "2 cells"]),
        (b"%PDF-1.7", {}, ["PDF"]),
        (None, {}, ["cannot read", "relative to the study file"]),
        (None, {"data": "."}, ["not a plain file"]),
    ],
)
def test_a_bad_file_is_refused_with_its_place(trial, content, keys, parts):
    message = trial.refusal(content, **keys)
    assert message.count(keys.get("data", "data.csv")) and all(part in message for part in parts), message


def test_limits_are_checked_before_parsing(trial, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 1000)
    monkeypatch.setattr(limits, "MOST_ROWS", 10)
    assert "unpacks to more than 1,000 bytes" in trial.refusal(gzip.compress(b"0" * 5000))
    assert "holds more than 1,000 bytes" in trial.refusal("0" * 5000)
    assert "11 rows, and the limit is 10" in trial.refusal("time,event\n" + "1,1\n" * 11)


def test_whatever_the_fast_path_accepts_it_reads_as_the_standard_library_does():
    draw, accepted = random.Random(1), 0
    cells = ["1", "a", "", "", "x^", "é", "#", '"a,b"', '""', '"a""b"', '"', 'a"']
    for _ in range(600):
        pool = cells[: draw.choice([7, 10, 12])]
        lines = [",".join(draw.choices(pool, k=draw.choice([3, 3, 3, 3, 0, 2, 4]))) for _ in range(draw.randint(1, 3))]
        body = "\n".join(lines) + draw.choice(["\n", ""])
        frame = _read_regular(body.encode(), ",", 3, len(body.splitlines())) if body else None
        if frame is not None:
            accepted += 1
            expected = [row or ["", "", ""] for row in csv.reader(body.splitlines(), strict=True)]
            assert [list(row) for row in frame.fill_null("").rows()] == expected, body
    assert accepted > 120
