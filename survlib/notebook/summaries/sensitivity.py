"""The sensitivity analyses for switching and for informative censoring."""

from survlib.notebook.summary import (
    Columns,
    Summary,
    counted,
    estimate_columns,
    fields_of,
    name_of_limits,
    number,
    summarise,
    with_limits,
)
from survlib.stats.sensitivity.switching import Rpsft
from survlib.stats.sensitivity.tipping import TippingPoint


@summarise.register
def _rpsft(result: Rpsft) -> Summary:
    limits = name_of_limits(result)
    headline = f"ψ {with_limits(result.psi, limits)}, adjusted hazard ratio {with_limits(result.hazard_ratio, limits)}"
    quantities: Columns = {"quantity": ["psi", "hazard_ratio"]}
    columns = quantities | fields_of([result.psi, result.hazard_ratio], "estimate", "lower", "upper", "reason")
    notes = [
        f"{counted(result.switched, 'subject')} switched. Recensoring removed {counted(result.recensored, 'event')}.",
        "The model assumes that the treatment has the same effect after a switch as from randomisation.",
        "The limits of the hazard ratio keep the log-rank p-value of the arms as randomised.",
    ]
    if result.warning:
        notes.insert(0, str(result.warning))
    return Summary("RPSFT model", headline, columns, {"switched": result.switched}, notes)


@summarise.register
def _tipping_point(result: TippingPoint) -> Summary:
    if result.factor.reason:
        headline = "no factor undoes a benefit"
    else:
        headline = f"the benefit stops being significant at a factor of {number(result.factor.estimate, 3)}"
    factors: Columns = {"factor": result.factors, "coef": [log.estimate for log in result.coefficients]}
    columns = factors | estimate_columns(result.hazard_ratios, "hazard_ratio")
    notes = [
        f"The outcomes of {counted(result.imputed, 'subject')} of the compared arm and {result.reference_imputed} of"
        f" the reference were imputed {counted(result.imputations, 'time')}. The factor acts on the first alone.",
        "The limits are those of the hazard ratio; coef is its logarithm.",
    ]
    if result.factor.reason:
        notes.insert(0, str(result.factor.reason))
    return Summary("Tipping point", headline, columns, {"tipping_factor": result.factor.estimate}, notes)
