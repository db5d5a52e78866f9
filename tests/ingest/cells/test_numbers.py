import math

import pytest


def file_of(cells, delimiter):
    return f"time{delimiter}event\n" + "".join(f'"{cell}"{delimiter}1\n' for cell in cells)


@pytest.mark.parametrize(
    ("cells", "delimiter", "times"),
    [
        (["1,250", "2,5"], "\t", [1.25, 2.5]),
        (["1,250", "2.5"], "\t", [2.5, 1250]),
        (["1.250", "2,5"], ";", [2.5, 1250]),
        (["1.250", "2.5"], ";", [1.25, 2.5]),
        (["1,250", "3"], ";", [1.25, 3]),
        (["1.250", "3"], ",", [1.25, 3]),
        (["0,250"], ",", [0.25]),
        (["1,250,000", "1,250"], ",", [1250, 1250000]),
        (["1\u00a0250,5", "2\u202f000", "3 000"], ";", [1250.5, 2000, 3000]),
        (["1'250.5"], ";", [1250.5]),
        (["1.250,5"], ";", [1250.5]),
        (["1,5E+02", "+3", ",5"], ";", [0.5, 3, 150]),
    ],
)
def test_evidence_settles_the_notation(trial, cells, delimiter, times):
    assert trial.times(file_of(cells, delimiter)) == times


@pytest.mark.parametrize(
    ("cell", "delimiter", "point", "comma"),
    [("1,250", ",", 1250, 1.25), ("1,250", "\t", 1250, 1.25), ("1.250", ";", 1.25, 1250)],
)
def test_without_evidence_the_key_settles_it(trial, cell, delimiter, point, comma):
    message = trial.refusal(file_of([cell], delimiter))
    assert f"line 2 ('{cell}')" in message and "`decimal_mark: comma`" in message
    assert trial.times(decimal_mark="point") == [point]
    assert trial.times(decimal_mark="comma") == [comma]


def test_other_rows_and_other_numeric_columns_are_evidence(trial):
    assert trial.times("time\tevent\tp\n1,250\t1\ta\n2,5\t1\tb\n", where={"p": "a"}) == [1.25]
    assert trial.times("time\tevent\tx\n1,250\t1\t0,5\n", covariates="x") == [1.25]
    assert "decimal_mark" in trial.refusal("time;event;x\n1,250;1;0.5\n", covariates="x")


def test_mixed_marks_and_a_wrong_key_stop_even_when_rows_may_be_excluded(trial):
    assert "mixes decimal points and commas" in trial.refusal(file_of(["1.5", "2,5"], ";"), on_invalid="exclude")
    assert "disagree" in trial.refusal(file_of(["1.5", "1.250"], ";"), decimal_mark="comma", on_invalid="exclude")


@pytest.mark.parametrize("cell", ["12 days", "1 2", "1,2,3", ">5", "5+", "Inf", "1e999", "0x10", "1_000", "12:30", "٣"])
def test_text_in_a_time_is_quoted(trial, cell):
    assert f"not a number or a date: line 3 ({cell!r})" in trial.refusal(file_of(["1", cell], ";"))


@pytest.mark.parametrize("cell", ["", "NA", ".", "NaN", " "])
def test_missing_times(trial, cell):
    assert "the time is missing: line 3" in trial.refusal(file_of(["1", cell], ","))


def test_minus_zero_is_zero(trial):
    assert math.copysign(1, trial.times("time,event\n-0.0,1\n")[0]) == 1


def test_the_missing_key_names_numbers_and_words(trial):
    subjects, _ = trial.read("time,event,x\n1,1,-99.0\n2,1,n.d.\n3,1,4\n", covariates="x", missing=["-99", "n.d."])
    assert str(subjects.covariates["x"].tolist()) == "[nan, nan, 4.0]"
