"""results.csv: one row per number, at full precision."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from survlib.spreadsheet import full_precision, write_csv

if TYPE_CHECKING:
    from survlib.results.results import Results

RESULTS_FILE = "results.csv"
KEY = ("analysis", "method", "group", "term", "at", "statistic")


def _rows(analysis: str, results: "Results") -> Iterator[list[str]]:
    methods = {method: order for order, method in enumerate(dict.fromkeys(key.method for key in results.values))}
    for key, value in sorted(results.values.items(), key=lambda item: methods[item[0].method]):
        at, number = full_precision(key.at), full_precision(value.number)
        yield [analysis, key.method, key.group, key.term, at, key.statistic, number, value.note]


def results_csv(results: Mapping[str, "Results"]) -> bytes:
    return write_csv([[*KEY, "value", "note"], *(row for name in results for row in _rows(name, results[name]))])
