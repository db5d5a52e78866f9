"""The heart-failure case as a study whose keys and rows a test may edit."""

import json

import polars as pl
import yaml

from survlib.qualification.comparison import CASES
from tests.documents.building import Built
from tests.support import here

CASE = CASES / "outcomes-heart"
SUBJECTS, ADMISSIONS = (pl.read_csv(CASE / f"{name}.csv") for name in ("subjects", "admissions"))
_STUDY = yaml.safe_load((CASE / "study.yaml").read_text())
_NAMES = {"composite": ("cv_death", "admission"), "wins": ("cv_death", "admissions")}
START = pl.date(2022, 1, 1) + pl.duration(days=pl.col("id").str.slice(1).cast(int) % 200)


def study(folder, changes, subjects=SUBJECTS, admissions=ADMISSIONS, defaults=None, **top):
    """With the analyses in `changes`, each with these keys laid over the case's, and the components that they need."""
    folder.mkdir(exist_ok=True)
    subjects.write_csv(folder / "subjects.csv")
    admissions.write_csv(folder / "admissions.csv")
    names = dict.fromkeys([*(other for name in changes for other in _NAMES.get(name, ())), *changes])
    analyses = {name: _STUDY["analyses"].get(name, {}) | changes.get(name, {}) for name in names}
    defaults = {key: value for key, value in (_STUDY["defaults"] | (defaults or {})).items() if value is not None}
    keys = {"study": "heart", "defaults": defaults, "analyses": analyses, "draws": 100, **top}
    (folder / "study.yaml").write_text(json.dumps(keys, indent=1))
    return folder / "study.yaml"


def built(folder, *arguments, **keys):
    return Built(study(folder, *arguments, **keys))


def refusal(folder, *arguments, **keys):
    return here("check", study(folder, *arguments, **keys), status=2).err


def edited(frame, subject, **values):
    """With these cells in the rows of one subject."""
    own = pl.col("id") == subject
    return frame.with_columns(**{key: pl.when(own).then(pl.lit(value)).otherwise(key) for key, value in values.items()})


def with_dates():
    """The subjects and their admissions, with the dates that their days come to."""

    def after(days):
        return START + pl.duration(days=pl.col(days))

    subjects = SUBJECTS.with_columns(start=START, end=after("days"), first=after("admission_days"))
    return {"subjects": subjects, "admissions": ADMISSIONS.with_columns(date=after("day"))}


def with_three_arms():
    third = (pl.col("arm") == "Experimental") & (pl.int_range(pl.len()) % 2 == 0)
    return SUBJECTS.with_columns(arm=pl.when(third).then(pl.lit("Other")).otherwise("arm"))


def numbers(results, method, group=None):
    return {
        key[1:]: value.number
        for key, value in results.values.items()
        if key.method == method and group in (None, key.group)
    }
