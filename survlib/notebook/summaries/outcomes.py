"""Repeated events and the win ratio."""

import numpy as np

from survlib.notebook.summary import (
    Columns,
    Summary,
    arrays_of,
    counted,
    fields_of,
    first_few,
    name_of_limits,
    number,
    p_statement,
    summarise,
    with_limits,
)
from survlib.stats.recurrent.mean_count import MeanCount
from survlib.stats.recurrent.negative_binomial import NegativeBinomial
from survlib.stats.recurrent.rates import RateRegression
from survlib.stats.win_ratio.ratio import WinRatio


@summarise.register
def _rate_regression(model: RateRegression) -> Summary:
    limits, logs, ratios = name_of_limits(model), model.coefficients.values(), model.rate_ratios
    each = first_few(f"{with_limits(ratio, limits)} for {name}" for name, ratio in ratios.items())
    columns: Columns = {
        "term": list(ratios),
        "coef": [log.estimate for log in logs],
        **fields_of(logs, "se"),
        "rate_ratio": [ratio.estimate for ratio in ratios.values()],
        **fields_of(ratios.values(), "lower", "upper", "z", "p", "reason"),
    }
    notes = ["The limits are those of the rate ratio; coef is its logarithm."]
    overall = {}
    if isinstance(model, NegativeBinomial):
        overall["dispersion"] = model.dispersion.estimate
        notes.append(f"Dispersion: {with_limits(model.dispersion, limits)}.")
    return Summary("Model for rates", f"rate ratio {each}", columns, overall, notes)


@summarise.register
def _mean_count(curve: MeanCount) -> Summary:
    last = min(float(curve.time[-1]), curve.identified_until)
    headline = f"{with_limits(curve.at(last), name_of_limits(curve))} by time {number(last)}"
    identified = curve.time <= last
    estimates = arrays_of(curve, "mean", "se", "lower", "upper", "survival")
    columns = arrays_of(curve, "time", "at_risk", "events", "terminal")
    columns |= {name: np.where(identified, values, np.nan) for name, values in estimates.items()}
    notes = [] if identified.all() else [f"There is no estimate after time {number(last)}, where the risk set empties."]
    return Summary("Mean cumulative count", headline, columns, notes=notes)


@summarise.register
def _win_ratio(found: WinRatio) -> Summary:
    limits, ratio = name_of_limits(found), found.ratio
    headline = f"{found.contrast} {with_limits(ratio, limits)}, {p_statement(ratio.p)}"
    columns: Columns = {
        "component": list(found.wins),
        "wins": list(found.wins.values()),
        "losses": list(found.losses.values()),
    }
    overall = {
        "ties": found.ties,
        "win_ratio": ratio.estimate,
        **{name: getattr(ratio, name) for name in ("se", "lower", "upper", "z", "p")},
        "win_odds": found.win_odds.estimate,
        "net_benefit": found.net_benefit.estimate,
    }
    notes = [
        f"Of {counted(found.pairs, 'pair')}, no component decides {number(found.ties, 15)}. Above 1 is better.",
        f"Win odds {with_limits(found.win_odds, limits)}; net benefit {with_limits(found.net_benefit, limits)}.",
    ]
    return Summary("Win ratio", headline, columns, overall, notes)
