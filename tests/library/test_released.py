"""Programs written against version 0.1.0 keep working. released.txt holds its functions' signatures."""

import inspect
from dataclasses import asdict, replace
from pathlib import Path

import pytest

import survlib
from tests.library.calls import RESULTS

RELEASED = Path(__file__).with_name("released.txt").read_text().splitlines()


@pytest.mark.parametrize("released", RELEASED, ids=lambda line: line.partition("(")[0])
def test_a_function_has_only_gained_optional_keywords(released):
    name = released.partition("(")[0]
    signature = inspect.signature(getattr(survlib, name))
    kept = [
        parameter.replace(annotation=parameter.empty)
        for parameter in signature.parameters.values()
        if f" {parameter.name}=" in released
        or parameter.kind is not parameter.KEYWORD_ONLY
        or parameter.default is parameter.empty
    ]
    assert f"{name}{inspect.Signature(kept)}" == released


def test_results_are_still_plain_data():
    assert isinstance(RESULTS["martingale"], tuple) and isinstance(RESULTS["simulate"], dict)
    median = RESULTS["follow_up"]
    assert list(asdict(median)) == list(vars(median)) == ["estimate", "se", "lower", "upper", "reason"]
    assert replace(RESULTS["fixed_time"]) == RESULTS["fixed_time"]


def test_times_may_be_text_as_the_csv_module_gives_them():
    assert survlib.kaplan_meier(["10", "9.5"], [1, 1]).time.tolist() == [9.5, 10]
    assert survlib.turnbull(["1", "3"], ["2", "inf"]).right.tolist() == [2, float("inf")]
    with pytest.raises(ValueError, match=r"time\[1\] is the text 'NA'"):
        survlib.kaplan_meier(["10", "NA"], [1, 1])
