"""A trial whose arms and subjects have names that occur nowhere else, and a search for them."""

import datetime
import io
import json
import random
import re
import zipfile

from tests.support import delivery, here

DRUG, PLACEBO = "Zorblaxin", "Quenvilo"
ARMS = re.compile(rb"(?i)zorblax|quenvil")
SUBJECTS = re.compile(rb"(?i)mrk[-_ ]?\d|scrn\d|(?<![\w.])774190\d\d(?!\w)")
ARM_KEYS = {"group": "TRT01P", "reference": PLACEBO}
SURVIVAL = {"data": "adsl.csv", "time": "AVAL", "censor": "CNSR", **ARM_KEYS}
TABLE = {"data": "adsl.csv", "columns": ["AGE", "SEX"], **ARM_KEYS}
RULES = {
    "data": "adrs.csv",
    "date": "ADT",
    "result": {"column": "AVALC", "event": ["PD"], "clear": ["SD"]},
    "origin": "RANDDT",
}
PROGRESSION = {"data": "adsl.csv", "id": "USUBJID", "visits": RULES, **ARM_KEYS}


def _subject(number, draw):
    arm, days, event = (DRUG, PLACEBO)[number % 2], draw.randrange(30, 700), draw.random() < 0.7
    return {
        "USUBJID": f"MRK-{number:03}",
        "SUBJID": 77419000 + number,
        "KIT": f"SCRN{number:02}X",  # an identifier that its name does not give away
        "TRT01P": arm,
        "TRT01PN": 1 + number % 2,
        "TRT01A": DRUG if number == 1 else arm,  # one subject was given the other treatment
        "DOSE": 0 if arm == PLACEBO else 50,
        "AGE": draw.randrange(50, 70),
        "SEX": "FFMM"[number % 4],
        "REGION": ("East", "North", "West")[number % 3],
        "RANDDT": datetime.date(2022, 1, 1) + datetime.timedelta(number),
        "AVAL": days,
        "CNSR": int(not event),
        "CAUSE": draw.choice(["relapse", "death"]) if event else "alive",
        "EVNTDESC": "Death" if event else draw.choice(["Alive", "Lost"]),
        "COMMENT": f"Stopped {arm.lower()}" if number % 10 == 0 else "None given",
        "NOTE": f"See MRK-{number:03}" if number % 20 == 0 else "None given",
    }


def subjects(count=40):
    draw = random.Random(1)
    return [_subject(number, draw) for number in range(1, count + 1)]


def assessments(everyone):
    return [
        {
            "USUBJID": each["USUBJID"],
            "TRT01P": each["TRT01P"],
            "ADT": each["RANDDT"] + datetime.timedelta(day),
            "AVALC": "PD" if day == each["AVAL"] and not each["CNSR"] else "SD",
        }
        for each in everyone
        for day in (14, each["AVAL"])
    ]


def as_csv(rows):
    return "".join(",".join(map(str, cells)) + "\n" for cells in (rows[0], *(row.values() for row in rows)))


def write(folder, study, files=None, everyone=None):
    """`study` is keys or text, and `files` replace the usual ones."""
    everyone = everyone or subjects()
    folder.mkdir(exist_ok=True)
    for name, text in (
        {"adsl.csv": as_csv(everyone), "adrs.csv": as_csv(assessments(everyone))} | (files or {})
    ).items():
        (folder / name).write_text(text, encoding="utf-8")
    text = study if isinstance(study, str) else json.dumps({"study": "marked", "draws": 100} | study, indent=1)
    (folder / "study.yaml").write_text(text, encoding="utf-8")
    return folder / "study.yaml"


def run(study, *options):
    """The exit status, and all that was said."""
    said = here("run", study, "--out", study.parent / "out", *options, status=None)
    return said.status, said.all


def check_and_run(study, *options):
    checked, (status, said) = here("check", study, status=None), run(study, *options)
    assert checked.status == status, checked.all + said
    return status, checked.all + said


def _unpacked(name, content):
    yield name, content
    if content.startswith(b"PK\x03\x04"):  # a job's bundle, or a Word file
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in archive.namelist():
                yield from _unpacked(f"{name}/{member}", archive.read(member))


def _naming(marks, files):
    """Dropping the zero bytes finds text in UTF-16 and UTF-32 too."""
    parts = (part for name, content in files.items() for part in _unpacked(name, content))
    return [name for name, content in parts if marks.search(name.encode()) or marks.search(content.replace(b"\0", b""))]


def arms_named(out, said=""):
    """Where, in all that was written and said."""
    written = {str(path.relative_to(out)): path.read_bytes() for path in out.rglob("*") if path.is_file()}
    return _naming(ARMS, written | {f"said: {said}": b""})


def subjects_named(out):
    """Where, in the delivery."""
    return _naming(SUBJECTS, delivery(out)) if (out / "manifest.json").exists() else []
