"""The note beneath a main figure that the study file has reshaped, which tells only of what is drawn."""

from survlib.endpoints.time_to_event.outputs.view import EventView
from survlib.keys.figures import FigureOptions
from survlib.keys.presentation import Output
from survlib.wording.language import _


def of_a_reshaped_figure(view: EventView, options: Output | None) -> list[str]:
    """Nothing, if the usual note is still true."""
    if not isinstance(options, FigureOptions) or view.metadata.interval_censored:
        return []
    if options.bands is not False and options.rows is None and not options.inset and options.show != "cumulative":
        return []
    competing, said = view.metadata.competing, []
    if competing:
        said.append(_("The probability of having had the event, allowing for the competing events."))
    elif options.show == "cumulative":
        said.append(_("Each curve is one minus the Kaplan-Meier estimate."))
    if options.bands is not False:
        said.append(_("Bands are pointwise {level} limits.", level=view.level))
    if options.inset:
        said += [_("Ticks mark censoring."), _("The inset shows the same curves on an enlarged axis.")]
    else:
        said.append(_("Ticks mark censoring.") if competing else _("Ticks mark censoring and thin lines the medians."))
    if options.rows is None or set(options.rows) - {"at_risk"}:
        said.append(_("Events and censorings are counted up to and including each time."))
    return [" ".join([*said, _("CI = confidence interval.")])]
