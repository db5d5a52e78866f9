"""The section of a simulation study: its design in words, then its rates."""

from collections.abc import Iterator

from survlib.endpoints.time_to_event.outputs.methods import intervals, models, right_censored
from survlib.keys.fields import text_in
from survlib.outputs.part import Part
from survlib.simulation.keys import Arm, Censoring, Simulation
from survlib.simulation.tables import rejection_rates
from survlib.tables.model import Paragraph, Section
from survlib.wording.language import _, current
from survlib.wording.numbers import percentage, plain, separator


def _distribution(arm: Arm) -> str:
    if arm.weibull:
        return _(
            "Weibull with rate {rate} and shape {shape}", rate=plain(arm.weibull.rate), shape=plain(arm.weibull.shape)
        )
    if pieces := arm.piecewise_exponential:
        rates, breaks = (separator().join(map(plain, values)) for values in (pieces.rates, pieces.breaks))
        return _("piecewise exponential with rates {rates}, changing at {breaks}", rates=rates, breaks=breaks)
    return _("exponential with rate {rate}", rate=plain(arm.exponential or 0))


def _censoring(censoring: Censoring) -> Iterator[str]:
    if censoring.entry:
        yield _("Subjects enter uniformly up to time {time}.", time=plain(censoring.entry))
    if censoring.end:
        yield _("The study ends at time {time}.", time=plain(censoring.end))
    if censoring.events:
        yield _("The study ends at event number {n}.", n=censoring.events)
    if censoring.dropout:
        yield _("Subjects drop out at the rate {rate}.", rate=plain(censoring.dropout))
    if censoring.percent:
        shares = separator().join(percentage(percent / 100) for percent in censoring.percent)
        yield _("A share of the times is relabelled as censored, at random: {shares}.", shares=shares)
    if visits := censoring.visits:
        yield _(
            "Visits fall at steps of {every} up to time {until}, and {missed} of them are missed.",
            every=plain(visits.every),
            until=plain(visits.until),
            missed=percentage(visits.missed),
        )
        if visits.jitter:
            yield _("A visit strays from its date by up to {jitter}.", jitter=plain(visits.jitter))


def section(study: Simulation, part: Part) -> Section:
    design = [
        _("Times in arm {arm} are {distribution}.", arm=name, distribution=_distribution(arm))
        for name, arm in study.arms.items()
    ]
    first, second = (("" if share == 1 else plain(share)) + "n" for share in study.allocation)
    unequal = _("The arms hold {first} and {second} subjects.", first=first, second=second)
    design += [_("Each arm holds {n} subjects.", n=first) if first == second else unequal, *_censoring(study.censoring)]
    blocks = part.blocks(
        Paragraph(" ".join(design)),
        rejection_rates(study, part.results),
        part.figures("rates", _("Rejection rate against sample size. The thin line is the nominal level.")),
    )
    return Section("simulation", text_in(current().code, study.label, part.name), blocks)


SIMULATED_METHODS = (*right_censored.ENTRIES, *intervals.ENTRIES, *models.ENTRIES)
