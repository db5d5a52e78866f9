"""What fell, in order, and where its alpha went."""

from collections.abc import Iterator, Mapping

from babel.lists import format_list

from survlib.documents.strategy.hypotheses import Tested, tested_hypotheses
from survlib.results.decision import Decision
from survlib.results.results import Results
from survlib.study import Study
from survlib.tables.model import Paragraph
from survlib.wording.language import _, current
from survlib.wording.numbers import alpha_text


def _listed(parts: list[str]) -> str:
    return format_list(parts, locale="en_GB" if current().code == "en" else current().code)


def _fall(tested: Tested) -> str:
    values = {"name": tested.label, "alpha": alpha_text(tested.alpha)}
    if tested.outcome is Decision.EARLIER:
        return _("{name}: rejected at an earlier look, as the study file states, and not tested again.", **values)
    if tested.outcome is Decision.HARM:
        return _("{name}: significant for harm at an alpha of {alpha}, which is therefore not passed on.", **values)
    if tested.non_inferiority:
        return _("{name}: non-inferiority shown at an alpha of {alpha}.", **values)
    return _("{name}: significant at an alpha of {alpha}.", **values)


def _step(tested: Tested, hypotheses: Mapping[str, Tested]) -> Iterator[str]:
    look = tested.look("rejected_at")
    yield _fall(tested)
    if look:
        yield _("That was at {look}.", look=look)
    if look and tested.rows.number("observed_at") != tested.rows.number("rejected_at"):
        yield _("It rests on its statistic at {look}.", look=tested.look("observed_at"))
    repeated_p = tested.rows.get("repeated_p").number
    if repeated_p is not None and 0 < tested.initial_alpha < min(repeated_p, tested.alpha * (1 - 1e-9)):
        yield _("Its initial alpha of {alpha} would not have been enough.", alpha=alpha_text(tested.initial_alpha))
    gains = [
        _("{alpha} to {name}", alpha=alpha_text(rows.number("passed")), name=other.label)
        for other in hypotheses.values()
        if "passed" in (rows := tested.results.rows("testing", term=other.name))
    ]
    if gains:
        yield _("It passes {gains}.", gains=_listed(gains))


def account(study: Study, decided: Mapping[str, Results]) -> Paragraph:
    hypotheses = tested_hypotheses(study, decided)
    fallen = sorted((each for each in hypotheses.values() if "step" in each.rows), key=lambda s: s.rows.number("step"))
    sentences = [" ".join(_step(tested, hypotheses)) for tested in fallen]
    if len(fallen) > 1:
        sentences = [f"({number})\u00a0{step}" for number, step in enumerate(sentences, 1)]
    if all(each.outcome is Decision.NOT_DUE for each in hypotheses.values()):
        sentences.append(_("No hypothesis has been tested yet."))
    elif not fallen:
        sentences.append(_("No hypothesis is rejected."))
    for tested in hypotheses.values():
        if tested.outcome is Decision.NOT_ESTIMABLE:
            sentences.append(_("{name}: the test is not estimable, so its alpha is not passed on.", name=tested.label))
    if untested := [each.label for each in hypotheses.values() if each.outcome is Decision.NOT_TESTED]:
        sentences.append(_("Not tested, for want of alpha: {names}.", names=_listed(untested)))
    return Paragraph(" ".join(sentences))
