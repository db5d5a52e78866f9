"""How often the forecast's interval holds the true date: `python -m benchmarks.calibration.forecast [TRIALS]`."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.timing import Comparison
from survlib.stats.forecast.models import Model, fit_event_times
from survlib.stats.forecast.progress import Progress, Recruitment
from survlib.stats.forecast.simulated import prediction_limits, simulated_days
from survlib.stats.sample import Floats

TRIALS = 1000
DRAWS = 199  # few, for speed: the limits are order statistics, whose coverage does not depend on their number
SUBJECTS, PER_DAY, MEDIAN, LOSS_RATE = 400, 400 / 730, 550.0, 0.05 / 365.25


@dataclass(frozen=True)
class Scenario:
    """400 subjects enter over about two years. The median time to the event is 18 months, and 5% are lost a year."""

    name: str
    day: float  # of the forecast, from the start of recruitment
    target: int
    truth: Model = "weibull"
    model: Model = "weibull"
    cured: float = 0.0
    between_contacts: float = 0.0  # days; an event is known only from the next contact on
    events_reported_at_once: bool = False
    event_lag: float = 0.0  # days by which events are reported late, while the subject seems to be followed


RIGHT_MODEL = [
    Scenario("Early, during recruitment", 365, 150),
    Scenario("Late in recruitment", 600, 250),
    Scenario("After recruitment", 850, 250),
    Scenario("Late in the trial", 1200, 290),
    Scenario("Exponential, during recruitment", 450, 200, "exponential", "exponential"),
    Scenario("Log-normal, after recruitment", 850, 250, "lognormal", "lognormal"),
    Scenario("Log-logistic, after recruitment", 850, 250, "loglogistic", "loglogistic"),
    Scenario("Every subject contacted each 90 days", 850, 250, between_contacts=90),
]
WRONG_MODEL = [
    Scenario("Weibull times, exponential model", 850, 250, model="exponential"),
    Scenario("Log-normal times, Weibull model", 850, 250, truth="lognormal"),
    Scenario("A quarter are cured", 850, 230, cured=0.25),
    Scenario(
        "Contacts each 90 days, events known at once", 850, 250, between_contacts=90, events_reported_at_once=True
    ),
    Scenario("Events reported 60 days late", 850, 250, event_lag=60),
]


def _event_times(scenario: Scenario, random: np.random.Generator) -> Floats:
    log_ratios_to_median = {
        "exponential": lambda: np.log(random.standard_exponential(SUBJECTS) / np.log(2)),
        "weibull": lambda: np.log(random.standard_exponential(SUBJECTS) / np.log(2)) / 1.3,
        "lognormal": lambda: random.normal(0, 1, SUBJECTS),
        "loglogistic": lambda: random.logistic(0, 0.6, SUBJECTS),
    }
    times = MEDIAN * np.exp(log_ratios_to_median[scenario.truth]())
    return np.where(random.random(SUBJECTS) < scenario.cured, np.inf, times)


def _one_trial(scenario: Scenario, random: np.random.Generator) -> tuple[float, float, float, float]:
    """The true days until the target, and the simulations' median and limits. Infinity stands for never."""
    entry = random.exponential(1 / PER_DAY, SUBJECTS).cumsum()
    to_event, to_loss = _event_times(scenario, random), random.exponential(1 / LOSS_RATE, SUBJECTS)
    true_day = np.sort(np.where(to_event <= to_loss, entry + to_event, np.inf))[scenario.target - 1]

    entered = entry < scenario.day
    since_entry, to_event, to_loss = scenario.day - entry[entered], to_event[entered], to_loss[entered]
    last_contact = since_entry - since_entry % scenario.between_contacts if scenario.between_contacts else since_entry
    events_known_until = (since_entry if scenario.events_reported_at_once else last_contact) - scenario.event_lag
    event = to_event <= np.minimum(to_loss, events_known_until)
    lost = (to_loss < to_event) & (to_loss <= last_contact)
    time = np.select([event, lost], [to_event, to_loss], last_contact)

    # These are the steps of `forecast_events` that give the interval, without the other three models and the curves.
    progress = Progress.checked(time, event, ~lost, since_entry)
    recruitment = Recruitment.planned(progress.since_entry, SUBJECTS, None)
    fitted = fit_event_times(scenario.model, progress)
    simulated = simulated_days(np.array([scenario.target]), fitted, progress, recruitment, DRAWS, random)
    (lower,), (upper,) = prediction_limits(simulated, 0.95)
    return max(true_day - scenario.day, 0), float(np.median(simulated)), lower, upper


def outcomes(scenario: Scenario, trials: int) -> tuple[float, float, float, float]:
    """The percentages of true dates before, within and after the interval, and the forecast's median error in days."""
    random = np.random.default_rng(list(scenario.name.encode()))
    truth, days, lower, upper = np.transpose([_one_trial(scenario, random) for _ in range(trials)])
    before, after = 100 * (truth < lower).mean(), 100 * (truth > upper).mean()
    finite = np.isfinite(truth) | np.isfinite(days)
    return before, 100 - before - after, after, float(np.median(days[finite] - truth[finite]))


def measure() -> Iterator[Comparison]:
    for scenario in RIGHT_MODEL:
        within = outcomes(scenario, TRIALS)[1]
        title = f"The forecast's 95% interval covers in {within:.1f}%: {scenario.name.lower()}"
        yield Comparison(title, abs(within - 95), 1.5, "the distance allowed", 1, "points")


def main(trials: int) -> None:
    """The wrong models are far enough from the level for a quarter of the trials to show it."""
    print("| Trial | Trials | Before | Within | After | Median error, days |\n|---|---|---|---|---|---|")
    for scenarios, count in ((RIGHT_MODEL, trials), (WRONG_MODEL, trials // 4)):
        for scenario in scenarios:
            before, within, after, error = outcomes(scenario, count)
            cells = f"{count:,} | {before:.1f} | {within:.1f} | {after:.1f} | {round(error):+}"
            print(f"| {scenario.name} | {cells} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else TRIALS)
