"""Rejection rates, in the shapes of Vařejková's tables 3.1 to 3.4."""

import math
from collections.abc import Iterator

from survlib.endpoints.time_to_event.outputs.names import name_of_test
from survlib.results.results import Results
from survlib.results.rows import Rows
from survlib.simulation.keys import Simulation, simulated_term
from survlib.tables import cells
from survlib.tables.model import Cell, Table
from survlib.wording import numbers
from survlib.wording.language import _, ngettext


def scenario_rows(results: Results, test: str, size: int, percent: float | None) -> Rows:
    return results.rows(test.partition(":")[0], term=simulated_term(test, percent), at=size)


def under_the_null(study: Simulation) -> bool:
    first, second = study.arms.values()
    return first == second


def percent_label(percent: float | None) -> str:
    return f"{numbers.plain(percent or 0)}%"


def _rate(rows: Rows) -> Cell:
    rate = cells.show(rows["rejection_rate"], cells.decimals(3))
    if rows.number("not_computed"):
        return rate.noting(_("Some replicates could not be tested, and count as no rejection."))
    return rate


def _filled(study: Simulation, table: Table, lines: dict[str, list[Rows]]) -> Table:
    for label, line in lines.items():
        table.add(label, *map(_rate, line))
    everything = [rows for line in lines.values() for rows in line]
    error = math.ceil(max(rows.number("se") for rows in everything) * 1000) / 1000
    note = ngettext(
        "{n} replicate per cell, at the two-sided level {alpha}. The Monte Carlo standard error is at most {error}.",
        "{n} replicates per cell, at the two-sided level {alpha}. The Monte Carlo standard error is at most {error}.",
        study.replicates,
        alpha=numbers.plain(study.alpha or 0),
        error=numbers.fixed(error, 3),
    )
    table.notes.append(note)
    if most := max(rows.number("not_computed") for rows in everything):
        table.notes.append(_("The most replicates not tested in one cell: {n}.", n=numbers.whole(most)))
    if "wilcoxon" in (rows.place[0] for rows in everything):
        table.notes.append(_("The Wilcoxon test is the naive contrast: it leaves out the censored subjects."))
    return table


def rejection_rates(study: Simulation, results: Results) -> Iterator[Table]:
    null = under_the_null(study)
    what = _("Estimated level") if null else _("Estimated power")
    if len(study.percents) == 1:
        columns: list[tuple[str, ...]] = [(_("Size"),), *((name_of_test(test),) for test in study.tests)]
        lines = {
            f"n={n}": [scenario_rows(results, test, n, study.percents[0]) for test in study.tests] for n in study.sizes
        }
        yield _filled(study, Table("rates", _("{what} by sample size", what=what), columns), lines)
        return
    for number, test in enumerate(study.tests, 1):
        caption = _("{what} by percentage censored: {test}", what=what, test=name_of_test(test))
        grid = {
            (n, percent): scenario_rows(results, test, n, percent) for n in study.sizes for percent in study.percents
        }
        if len(study.sizes) == 1:
            caption += f" (n={study.sizes[0]})"
            columns = [(_("censoring rate (in %)"),), (_("level of the test") if null else _("power of the test"),)]
            lines = {numbers.plain(percent or 0): [rows] for (_size, percent), rows in grid.items()}
        else:
            columns = [(_("Size"),), *((percent_label(percent),) for percent in study.percents)]
            lines = {f"n={n}": [grid[n, percent] for percent in study.percents] for n in study.sizes}
        yield _filled(study, Table(f"rates_{number}", caption, columns), lines)
