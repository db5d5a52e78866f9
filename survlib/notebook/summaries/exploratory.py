"""The Bayesian curve and the martingale method."""

from collections.abc import Sequence

from survlib.notebook.summary import (
    Columns,
    Summary,
    arrays_of,
    fields_of,
    first_few,
    name_of_limits,
    number,
    summarise,
    with_limits,
)
from survlib.stats.exploratory.bayes import BayesCurve, MedianComparison
from survlib.stats.exploratory.martingale import GroupedHazards, RelativeRisk, RelativeRisks

CREDIBLE = "credible interval"


@summarise.register
def _bayes_curve(curve: BayesCurve) -> Summary:
    headline = f"median {with_limits(curve.median(), name_of_limits(curve, CREDIBLE))}"
    columns = arrays_of(curve, "time", "survival", "lower", "upper", "nearest", "first_below")
    return Summary("Bayesian Kaplan-Meier curve", headline, columns)


@summarise.register
def _medians(result: MedianComparison) -> Summary:
    difference = with_limits(result.difference, name_of_limits(result, CREDIBLE))
    headline = f"longer than the reference's with probability {number(result.longer)}, difference {difference}"
    columns = fields_of([result], "longer", "shorter", "tied", "neither_reached")
    columns |= {"difference": [result.difference.estimate]} | fields_of([result.difference], "lower", "upper", "reason")
    return Summary("Posterior comparison of medians", headline, columns)


@summarise.register
def _grouped_hazards(result: GroupedHazards) -> Summary:
    columns: Columns = {"start": result.edges[:-1], "end": result.edges[1:]}
    columns |= arrays_of(result, "events", "survival")
    columns |= {"hazard": [hazard.estimate for hazard in result.hazards]} | fields_of(result.hazards, "reason")
    return Summary("Grouped hazards", f"sum of inverse hazards {number(result.sum_inverse_hazard.estimate)}", columns)


@summarise.register(RelativeRisks)
def _relative_risks(risks: Sequence[RelativeRisk]) -> Summary:
    headline = first_few(f"{number(risk.relative_risk.estimate)} at theta {number(risk.theta)}" for risk in risks)
    columns = fields_of(risks, "theta", "threshold", "count", "reference_count")
    for name in ("relative_risk", "size_adjusted", "stopping_time"):
        columns[name] = [getattr(risk, name).estimate for risk in risks]
    columns["reason"] = [risk.relative_risk.reason or risk.stopping_time.reason for risk in risks]
    note = "The method ignores censoring and the arms' sizes."
    return Summary("Martingale relative risk (exploratory)", headline, columns, notes=[note])


@summarise.register
def _relative_risk(risk: RelativeRisk) -> Summary:
    return _relative_risks([risk])
