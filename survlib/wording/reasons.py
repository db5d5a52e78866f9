"""The reasons in results.csv, as a report words them. The stored text stays, since users compare that file."""

from survlib.stats.reasons import Reason
from survlib.wording.language import N_, _

NOT_REACHED = (Reason.NOT_REACHED, Reason.LIMIT_NOT_REACHED, Reason.FEW_CENSORED)
NO_INTERVAL = N_("The standard error is 0, as it is before the first event, so there is no interval.")
NO_LOWER_LIMIT = N_("The curve has no confidence band where it passes this level.")
SEPARATING = N_("This covariate sets apart the subjects with events, so its ratio is 0 or infinite.")
_REWORDED: dict[str, str] = {
    Reason.INFINITE: N_("One arm or level has no events while the other is at risk, so the ratio is 0 or infinite."),
    Reason.NO_VARIANCE: N_("The data hold no comparison, so there is no variance."),
    Reason.NO_ALPHA: N_("No alpha was allocated or passed to this hypothesis, so it is not tested."),
}


def explained(note: str) -> str:
    return _(_REWORDED.get(note, note))
