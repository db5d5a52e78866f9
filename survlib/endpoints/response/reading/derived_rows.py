"""Each subject's best overall response under ADRS's names, with its reason, for a second programmer to check."""

import numpy as np
import polars as pl

from survlib.endpoints.response.reading.recist import BestResponses, Timepoints
from survlib.endpoints.response.subjects import CATEGORIES, Why
from survlib.endpoints.time_to_event.reading.visits.derivation import Derivation
from survlib.ingest.formats.grid import Floats, Index, Mask
from survlib.keys.fields import shown_path
from survlib.spreadsheet import write_csv

_DESCRIPTIONS = {
    Why.COMPLETE_RESPONSE: "Complete response",
    Why.PARTIAL_RESPONSE: "Partial response",
    Why.UNCONFIRMED_RESPONSE: "Response that was not confirmed",
    Why.STABLE_DISEASE: "Stable disease",
    Why.NEITHER_CR_NOR_PD: "Neither complete response nor progression",
    Why.PROGRESSION: "Progression with no earlier response or stable disease that counts",
    Why.TOO_EARLY: "Every evaluable assessment is too early for stable disease",
    Why.NONE_EVALUABLE: "No assessment is evaluable",
    Why.THERAPY_FIRST: "New therapy before the first assessment",
    Why.NO_ASSESSMENT: "No assessment after baseline",
    Why.NO_BASELINE: "No baseline assessment",
}


def whole(numbers: Floats) -> pl.Series:
    """Null where there is no number."""
    return pl.Series(numbers).cast(pl.Int64, strict=False)


def by_subject(table: pl.DataFrame) -> bytes:
    """As CSV, in the order of the identifiers."""
    return write_csv([table.columns, *table.sort("USUBJID").cast(pl.String).fill_null("").iter_rows()])


def as_csv(
    name: str,
    derivation: Derivation,
    visits: Timepoints,
    result_rows: Index,
    best: BestResponses,
    responded: Mask,
    rows: Index,
) -> bytes:
    """Of these selected `rows`. `result_rows` places `visits` among the assessments read. It holds no arm."""
    origin, column = derivation.milestones.origin, derivation.visit_dates
    # Each has NaN appended, which the position NONE takes.
    days, lines = np.append(visits.day, np.nan), np.append(column.lines[result_rows], np.nan)
    confirming = np.where(best.confirming == best.deciding, -1, best.confirming)

    def dates(positions: Index) -> pl.Series:
        return whole(origin + days[positions]).cast(pl.Date)

    table = {
        "USUBJID": derivation.ids,
        "PARAMCD": name,
        "AVALC": np.array(CATEGORIES)[best.category],
        "RSPFL": np.where(responded, "Y", "N"),
        "REASON": np.array([why.name.lower() for why in Why])[best.why],
        "REASDESC": np.array([_DESCRIPTIONS[why] for why in Why])[best.why],
        "STARTDT": whole(origin).cast(pl.Date),
        "ADT": dates(best.deciding),
        "SRCDOM": np.where(best.deciding < 0, "", shown_path(column.origin.file.data)),
        "SRCLINE": whole(lines[best.deciding]),
        "CONFDT": dates(confirming),
        "CONFLINE": whole(lines[confirming]),
        "FRSPDT": dates(best.first_response),
        "AFTERCR": np.where(best.worse_after_cr, "Y", ""),
    }
    return by_subject(pl.DataFrame(table)[rows])
