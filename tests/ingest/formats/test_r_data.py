"""R itself wrote these files, with r_files/write.R; the expected values are those that the script types."""

import gzip
import struct
from math import inf

import pytest

from survlib.ingest.formats import limits
from tests.ingest.formats.reading import R_FILES, columns_of

TRIAL = [("léčba", 3, 3), ("léčba", 20, inf), ("témoin", 1.5, 1.5)]
FORMS = ["gzip", "bzip2", "xz", "plain", "ascii", "version2", "native", "tibble", "row_names", "subset", "list"]


def content(name):
    return (R_FILES / name).read_bytes()


@pytest.mark.parametrize("name", [*(f"{form}.rds" for form in FORMS), "workspace.RData"])
def test_one_trial_however_r_saved_it(trial, name):
    assert trial.rows(content(name), id="id", group="arm") == TRIAL


def test_several_data_frames_with_the_same_columns(trial):
    assert "data frames 'trial', 'later'. Name one in `sheet`" in trial.refusal(content("two.RData"))
    assert trial.times(sheet="later") == [101.5, 103, 120]
    assert "did you mean 'later'" in trial.refusal(sheet="late")
    assert "has no sheets" in trial.refusal(content("gzip.rds"), sheet="trial")


def test_a_file_without_a_data_frame(trial):
    assert "holds no data frame" in trial.refusal(content("matrix.rds"))


@pytest.mark.parametrize(
    ("name", "values"),
    {
        "sequence": [1, 2, 3],
        "real": [0.5, None, None],
        "whole": ["7", None, "-1"],
        "truth": ["true", None, "false"],
        "text": ["NA", None, ""],
        "latin1": ["é", "è", None],
        "deferred": ["10", None, "100000"],
        "deferred_real": ["0.3", None, "2"],
        "sorted": [1, 2, 3],
        "sorted_factor": ["a", "b", "b"],
        "zero_one": ["1", None, "0"],
        "ordered": ["high", "low", None],
        "date": ["2011-02-17", None, "1969-12-31"],
        "whole_date": ["2011-02-17", None, "1969-12-31"],
        "moment": ["2011-02-17 00:30:00.000000+01:00", None, "2011-07-01 00:00:00.000000+02:00"],
        "weeks": [7, None, 3.5],
        "hours": [1.5, None, 1],
        "coded": [1, 2, None],
    }.items(),
)
def test_each_type(name, values):
    cells = columns_of(R_FILES / "types.rds")[name]
    assert (cells.values.to_list(), cells.problem, cells.duration) == (values, None, name in ("weeks", "hours"))


def test_the_labels_of_haven():
    columns = columns_of(R_FILES / "types.rds")
    assert (columns["coded"].label, columns["coded"].value_labels) == ("Vital status", {"1": "Alive", "2": "Dead"})
    assert columns["lettered"].value_labels == {"F": "Female", "M": "Male"}


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("surv", "R class 'Surv'"),
        ("listed", "lists"),
        ("complex", "complex"),
        ("broken_down", "R class 'POSIXlt'"),
        ("with_units", "R class 'units'"),
        ("no_zone", "without a time zone"),
    ],
)
def test_another_type_stops_only_an_analysis_that_names_it(trial, name, part):
    keys = {"time": "sorted", "event": "zero_one", "on_invalid": "exclude"}
    assert trial.times(content("types.rds"), **keys) == [1, 3]
    message = trial.refusal(covariates=name, **keys)
    assert f"column {name!r}" in message
    assert part in message


@pytest.mark.parametrize("name", ["plain.rds", "ascii.rds", "xz.rds", "bzip2.rds"])
def test_a_cut_file(trial, name):
    for length in range(30, len(content(name)) - 8, 13):
        assert "damaged" in trial.refusal(content(name)[:length])


@pytest.mark.parametrize(
    ("limit", "most", "name"),
    [
        ("MOST_ROWS", 2, "gzip.rds"),
        ("MOST_COLUMNS", 3, "gzip.rds"),
        ("MOST_BYTES", 300, "xz.rds"),
        ("MOST_BYTES", 300, "bzip2.rds"),
        *(("MOST_R_TEXTS", 10, f"{form}.rds") for form in ("gzip", "ascii", "native")),
    ],
)
def test_limits(trial, monkeypatch, limit, most, name):
    monkeypatch.setattr(limits, limit, most)
    assert "limit" in trial.refusal(content(name))


def test_a_long_sequence_is_refused_unexpanded(trial):
    short = gzip.decompress(content("types.rds"))
    long = short.replace(struct.pack(">3d", 3, 1, 1), struct.pack(">3d", 2e9, 1, 1))
    assert "2,000,000,000 rows" in trial.refusal(long)
