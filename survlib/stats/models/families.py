"""The parametric families: log survival and log hazard, with their derivatives.

Each has a linear predictor `eta` and a `shape`. Times are in units of a typical time, which keeps both near 1.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, exprel, log_ndtr

from survlib.stats.sample import Floats

# Six rows: a value; its derivatives in eta and in the shape; its second derivatives in eta, in both, and in the shape.
Terms = Floats
VALUE, ETA, SHAPE, ETA_ETA, ETA_SHAPE, SHAPE_SHAPE = range(6)
# At z: log S0, log h0, and the first and second derivatives of log h0.
Standard = tuple[Floats, Floats, Floats, Floats]


@dataclass(frozen=True)
class Family:
    log_survival: Callable[[Floats, Floats, float], Terms]
    log_hazard: Callable[[Floats, Floats, float], Terms]
    neutral_shape: float


def _linear(value: Floats, slope: Floats, curvature: Floats, x: Floats) -> Terms:
    """The terms of a function of eta + shape x, from its own derivatives."""
    return np.array([value, slope, slope * x, curvature, curvature * x, curvature * x**2])


def _log_location_scale(standard: Callable[[Floats], Standard]) -> Family:
    """S(t) = S0(eta + shape log t)."""

    def log_survival(time: Floats, eta: Floats, shape: float) -> Terms:
        log_time = np.log(time)
        value, log_hazard, slope, _ = standard(eta + shape * log_time)
        hazard = np.exp(log_hazard)
        return _linear(value, -hazard, -hazard * slope, log_time)

    def log_hazard(time: Floats, eta: Floats, shape: float) -> Terms:
        log_time = np.log(time)
        _, value, slope, curvature = standard(eta + shape * log_time)
        terms = _linear(value + np.log(shape) - log_time, slope, curvature, log_time)
        terms[SHAPE] += 1 / shape
        terms[SHAPE_SHAPE] -= 1 / shape**2
        return terms

    return Family(log_survival, log_hazard, 1.0)


def _extreme_value(z: Floats) -> Standard:
    return -np.exp(z), z, np.ones_like(z), np.zeros_like(z)


def _logistic(z: Floats) -> Standard:
    log_survival, survival = -np.logaddexp(0, z), expit(-z)
    return log_survival, z + log_survival, survival, -survival * expit(z)


def _normal(z: Floats) -> Standard:
    log_survival = log_ndtr(-z)
    log_hazard = -(z**2 + np.log(2 * np.pi)) / 2 - log_survival
    hazard = np.exp(log_hazard)
    return log_survival, log_hazard, hazard - z, hazard * (hazard - z) - 1


def _gompertz_log_survival(time: Floats, eta: Floats, shape: float) -> Terms:
    """The k-th derivative in the shape is -exp(eta) t^(k + 1) times the integral of u^k exp(x u) over [0, 1].

    A large exp(x) is moved out of the integrals to meet the small exp(eta), so that neither leaves the floats.
    """
    x = shape * time
    moved = np.maximum(x, 0)
    at_zero, at_one = np.exp(-moved), np.exp(x - moved)  # exp(x u) at the ends of [0, 1], once it is moved

    # Each integral follows from the last by parts; near x = 0, where that cancels, from its series.
    near_zero = abs(x) < 1e-3
    divisor = np.where(near_zero, 1, x)
    plain = exprel(-abs(x))
    first = np.where(near_zero, (1 / 2 + x / 3 + x**2 / 8) * at_zero, (at_one - plain) / divisor)
    second = np.where(near_zero, (1 / 3 + x / 4 + x**2 / 10) * at_zero, (at_one - 2 * first) / divisor)

    in_shape, twice_in_shape = time * first, time**2 * second
    return -np.exp(eta + moved) * time * np.array([plain, plain, in_shape, plain, in_shape, twice_in_shape])


def _gompertz_log_hazard(time: Floats, eta: Floats, shape: float) -> Terms:
    return _linear(eta + shape * time, np.ones_like(time), np.zeros_like(time), time)


GOMPERTZ = Family(_gompertz_log_survival, _gompertz_log_hazard, 0.0)
FAMILIES = {
    "exponential": GOMPERTZ,  # with its shape held at 0
    "weibull": _log_location_scale(_extreme_value),
    "gompertz": GOMPERTZ,
    "lognormal": _log_location_scale(_normal),
    "loglogistic": _log_location_scale(_logistic),
}
