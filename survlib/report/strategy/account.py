"""What fell, in order, and where its alpha went."""

from collections.abc import Iterator, Mapping

from babel.lists import format_list

from survlib.analysis.results import Results
from survlib.report.model import Paragraph
from survlib.report.strategy.standing import Standing, alpha_text, standings
from survlib.report.wording.language import _, current
from survlib.report.wording.outcomes import Outcome
from survlib.study import Study


def _listed(parts: list[str]) -> str:
    return format_list(parts, locale="en_GB" if current().code == "en" else current().code)


def _fall(standing: Standing) -> str:
    values = {"name": standing.label, "alpha": alpha_text(standing.alpha)}
    if standing.outcome is Outcome.EARLIER:
        return _("{name}: established at an earlier look, and not tested again.", **values)
    if standing.outcome is Outcome.HARM:
        return _("{name}: significant for harm at an alpha of {alpha}, which is therefore not passed on.", **values)
    if standing.margin is not None:
        return _("{name}: non-inferiority shown at an alpha of {alpha}.", **values)
    return _("{name}: significant at an alpha of {alpha}.", **values)


def _step(standing: Standing, hypotheses: Mapping[str, Standing]) -> Iterator[str]:
    yield _fall(standing)
    repeated_p = standing.rows["repeated_p"].number
    if repeated_p is not None and 0 < standing.initial_alpha < min(repeated_p, standing.alpha * (1 - 1e-9)):
        yield _("Its initial alpha of {alpha} would not have been enough.", alpha=alpha_text(standing.initial_alpha))
    gains = [
        _("{alpha} to {name}", alpha=alpha_text(rows.number("passed")), name=other.label)
        for other in hypotheses.values()
        if "passed" in (rows := standing.results.rows("testing", term=other.name))
    ]
    if gains:
        yield _("It passes {gains}.", gains=_listed(gains))


def account(study: Study, decided: Mapping[str, Results]) -> Paragraph:
    hypotheses = standings(study, decided)
    fallen = sorted((each for each in hypotheses.values() if "step" in each.rows), key=lambda s: s.rows.number("step"))
    sentences = [" ".join(_step(standing, hypotheses)) for standing in fallen]
    if len(fallen) > 1:
        sentences = [f"({number})\u00a0{step}" for number, step in enumerate(sentences, 1)]
    if not fallen:
        sentences.append(_("No hypothesis is established, so no alpha is passed on."))
    for standing in hypotheses.values():
        if standing.outcome is Outcome.NOT_ESTIMABLE:
            sentences.append(
                _("{name}: the test is not estimable, so its alpha is not passed on.", name=standing.label)
            )
    if untested := [each.label for each in hypotheses.values() if each.outcome is Outcome.NOT_TESTED]:
        sentences.append(_("Not tested, for want of alpha: {names}.", names=_listed(untested)))
    return Paragraph(" ".join(sentences))
