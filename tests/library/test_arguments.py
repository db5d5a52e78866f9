"""What a caller holds is either read as the plain values that it stands for, or refused with the remedy."""

import datetime
from functools import partial

import numpy as np
import pandas as pd
import polars as pl
import pytest

import survlib
from tests.library.calls import COLUMNS, LABELS, ON_SUBJECTS, SIZE, call, columns_of, parameters


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: survlib.kaplan_meier([1, -2], [1, 1]), r"time\[1\] is -2"),
        (lambda: survlib.kaplan_meier([1, np.nan], [1, 1]), r"time\[1\] is nan"),
        (lambda: survlib.kaplan_meier([1, 2], [1, 2]), r"event\[1\] is 2"),
        (lambda: survlib.kaplan_meier([1, 2], [1]), "1 values for 2 subjects"),
        (lambda: survlib.kaplan_meier([], []), "not empty"),
        (lambda: survlib.kaplan_meier([1, 2], [1, 1], entry=[0, 2]), r"entry\[1\]"),
        (lambda: survlib.kaplan_meier([1, 2], [1, 1], confidence=95), "between 0 and 1"),
        (lambda: survlib.turnbull([2, 3], [4, 1]), r"right\[1\] is 1"),
        (lambda: survlib.logrank([1, 2], [1, 1], ["A", "A"]), "two arms or more"),
        (lambda: survlib.logrank([1, 2], [1, 1], ["A", None]), "needs a label"),
        (lambda: survlib.gehan([1, 2], [1, 2], ["A", "B"], reference="C"), "not among the arms"),
        (lambda: survlib.cox([1, 2], [1, 1], {"sex": ["F", "M"]}), "use indicators"),
        (lambda: survlib.parametric("gamma", [1, 2], [1, 2]), "must be one of"),
        (lambda: survlib.piecewise_exponential([1, 2], [1, 1], [2, 1]), "increasing"),
        (lambda: survlib.lan_demets([0.5, 0.4]), "increasing"),
    ],
)
def test_a_wrong_argument_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def _with_fourth(value, column):
    return [*column[:3].tolist(), value, *column[4:].tolist()]


MISSING = {
    "NaN in a list": partial(_with_fourth, np.nan),
    "None in a list": partial(_with_fourth, None),
    "NA in a list": partial(_with_fourth, pd.NA),
    "NaT in a list": partial(_with_fourth, pd.NaT),
    "NaN in an array": lambda column: np.array(_with_fourth(np.nan, column)),
    "masked": lambda column: np.ma.masked_array(column, np.arange(SIZE) == 3),
    "pandas": lambda column: pd.Series(_with_fourth(None, column)),
    "nullable": lambda column: pd.Series(pd.array(_with_fourth(None, column))),
    "categorical": lambda column: pd.Series(_with_fourth(None, column), dtype="category"),
    "polars": lambda column: pl.Series(_with_fourth(None, column)),
}
DAYS = np.arange(1, SIZE + 1).astype("timedelta64[D]")
DATES = np.datetime64("2024-01-01") + DAYS
CALENDAR = [DAYS, DAYS.astype("m8[ns]"), DAYS.tolist(), pd.Series(DAYS), pl.Series(DAYS.tolist())]
CALENDAR += [DATES, DATES.tolist(), pd.Series(DATES), pd.Series(DATES).dt.tz_localize("UTC"), pl.Series(DATES)]


@pytest.mark.parametrize("function", ON_SUBJECTS)
def test_a_missing_value_is_refused_with_its_place_and_the_remedy(function):
    for name in columns_of(function):
        place = {"covariates": r"covariates\['age'\]", "values": "stage"}.get(name, name)
        for spoil in MISSING.values():
            with pytest.raises(ValueError, match=rf"{place}\[3\] is .*a missing value: .*leave the subject out"):
                call(function, **{name: spoil(COLUMNS[name])})


@pytest.mark.parametrize("function", ON_SUBJECTS)
def test_durations_and_dates_are_not_read_as_counts(function):
    for name in set(columns_of(function)) - set(LABELS):
        for column in CALENDAR:
            with pytest.raises(ValueError, match=rf"{name}.*\[0\] is a (duration|date).*divide by your unit"):
                call(function, **{name: column})


NOT_NUMBERS = (np.nan, pd.NA, datetime.timedelta(days=1), np.timedelta64(1, "ns"), datetime.date(2024, 1, 1))
CURVE = call("kaplan_meier")
TIMES = survlib.WeibullTimes(0.1)
TAKING_A_NUMBER = {
    **{
        f"{function}.{method}": lambda value, function=function, method=method: getattr(call(function), method)(value)
        for function, methods in {
            "kaplan_meier": ("at", "quantile", "restricted_mean"),
            "nelson_aalen": ("at",),
            "cumulative_incidence": ("at",),
            "turnbull": ("at", "quantile_interval"),
            "groeneboom_wellner": ("at", "lowest_at", "quantile", "quantile_range"),
            "parametric": ("survival",),
        }.items()
        for method in methods
    },
    **{
        f"{function}({name})": lambda value, function=function, name=name: call(function, **{name: value})
        for function in ON_SUBJECTS
        for name in parameters(function)
        if name in ("confidence", "centre", "per", "horizon", "draws", "samples", "bootstrap", "imputations")
    },
    **{
        f"{function}({name})": lambda value, function=function, name=name: call(function, **{name: [0.5, value]})
        for function in ON_SUBJECTS
        for name in parameters(function)
        if name in ("bins", "periods", "landmarks", "thetas", "prior")
    },
    "cox.cumulative_hazard": lambda value: call("cox").cumulative_hazard({"age": value}),
    "fixed_time": partial(survlib.fixed_time, CURVE, CURVE),
    "rmst_difference": partial(survlib.rmst_difference, CURVE, CURVE),
    "rmst_ratio": partial(survlib.rmst_ratio, CURVE, CURVE),
    "lan_demets": lambda value: survlib.lan_demets([0.5, value]),
    "efficacy_boundaries": lambda value: survlib.efficacy_boundaries([0.5, value]),
    "repeated_p": lambda value: survlib.repeated_p(value, [0.5]),
    "conditional_power": lambda value: survlib.conditional_power(value, 0.5, 2),
    "graph_test": lambda value: survlib.graph_test({"a": 0.1}, {"a": value}, {}),
    "WeibullTimes": survlib.WeibullTimes,
    "PiecewiseTimes": lambda value: survlib.PiecewiseTimes((value,), (1, 2)),
    "VisitSchedule": lambda value: survlib.VisitSchedule(value, 10),
    "Trial": lambda value: survlib.Trial((TIMES, TIMES), (5, 5), end=value),
    "HwangShihDeCani": survlib.HwangShihDeCani,
    "PowerSpending": survlib.PowerSpending,
    "NominalLevels": lambda value: survlib.NominalLevels((value,)),
}


@pytest.mark.parametrize("name", TAKING_A_NUMBER)
def test_settings_are_held_to_the_same_rule(name):
    for value in NOT_NUMBERS:
        with pytest.raises(ValueError, match=r"a missing value|divide by your unit"):
            TAKING_A_NUMBER[name](value)


SHUFFLED = np.random.default_rng(1).permutation(SIZE)
CONTAINERS = {
    "list": np.ndarray.tolist,
    "nullable, shuffled index": lambda column: pd.Series(pd.array(column.tolist()), index=SHUFFLED),
    "categorical, repeated index": lambda column: pd.Series(column, dtype="category", index=["a"] * SIZE),
    "categories in reverse": lambda column: pd.Categorical(column, np.unique(column)[::-1], ordered=True),
    "objects, dates as index": lambda column: pd.Series(column.tolist(), dtype=object, index=DATES),
    "polars": lambda column: pl.Series(column, dtype=pl.Categorical if column.dtype.kind == "U" else None),
}


def _content(result):
    return (result.table().to_dict(as_series=False), repr(result)) if hasattr(result, "table") else result


@pytest.mark.parametrize("function", ON_SUBJECTS)
def test_any_container_gives_the_result_of_plain_arrays(function):
    expected = _content(call(function))
    for kind, hold in CONTAINERS.items():
        found = call(function, **{name: hold(COLUMNS[name]) for name in columns_of(function)})
        np.testing.assert_equal(_content(found), expected, err_msg=kind)


@pytest.mark.parametrize("function", [name for name in ON_SUBJECTS if "covariates" in parameters(name)])
def test_a_data_frame_serves_as_covariates(function):
    age = {"age": COLUMNS["covariates"]}
    for frame in (pl.DataFrame(age), pd.DataFrame(age, index=SHUFFLED).convert_dtypes()):
        assert _content(call(function, covariates=frame)) == _content(call(function))


def test_a_date_may_be_a_label():
    found = survlib.indicators("wave", DATES[:2].astype("M8[ns]"))
    assert list(found) == ["wave=2024-01-03 00:00:00"]


def test_a_matrix_of_passes_is_refused_since_it_could_be_read_either_way():
    passes = pd.DataFrame([[0, 1], [0, 0]], index=["a", "b"], columns=["a", "b"])
    with pytest.raises(ValueError, match="as a dict does"):
        survlib.graph_test({"a": 0.01, "b": 0.01}, {"a": 1, "b": 0}, passes)
