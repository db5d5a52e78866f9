"""The analyses of an ADaM time-to-event file: one for each PARAMCD, and for each evaluator of it."""

import re

import numpy as np

from survlib.endpoints.time_to_event.drafting.statuses import Reading, Status, settle_status
from survlib.endpoints.time_to_event.drafting.times import Time, unit_by_dates
from survlib.endpoints.time_to_event.drafting.units import suggest_unit
from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.adam import AdamFile
from survlib.ingest.drafting.names import read_name
from survlib.ingest.drafting.proposal import Asker, Choice, DataToDraft, Key, Proposal
from survlib.ingest.drafting.rows import Rows
from survlib.ingest.rows.adam import unit_named
from survlib.keys.cohort import DAYS_IN


def propose_adtte(data: DataToDraft, asker: Asker) -> list[Proposal]:
    file = AdamFile.read(data.origin, data.subject_level)
    events = file.own["CNSR"].rows("0")
    proposals: list[Proposal] = []
    for parameter in file.parameters():
        proposal = Proposal(parameter.name("main", proposals), asker)
        rows = file.settle_subjects(proposal, parameter, events)
        _settle_time(file, proposal, rows)
        _settle_status(file, proposal, rows)
        file.settle_arms(proposal, rows, events)
        if "EVNTDESC" in file.own:
            proposal.add("reasons", file.own["EVNTDESC"].name, "count the events and censorings by kind", active=False)
        proposals.append(proposal)
    return proposals


def _settle_time(file: AdamFile, proposal: Proposal, rows: Rows) -> None:
    time = Time((file.own["AVAL"],))
    spans = [Time((file.own["ADT"],), file.own["STARTDT"])] if {"STARTDT", "ADT"} <= file.own.keys() else []
    spellings = file.values("AVALU", rows)
    units = {unit_named(spelling) or spelling for spelling in spellings}
    if len(units) > 1:
        dates = {"from": file.own["STARTDT"].name, "to": file.own["ADT"].name} if spans else None
        keys = [Key("time", dates | {"count_first_day": "true"})] if dates else []
        text = f"AVALU gives AVAL in several units ({', '.join(spellings)}). Convert the times to one unit"
        choices = [Choice("the days from STARTDT to ADT, the first included", keys)] if keys else []
        proposal.ask("time", text + (", or take the dates." if keys else ", and write `time: AVAL`."), choices)
        return
    titled = read_name(" ".join(re.findall(r"\((.*?)\)", " ".join(file.values("PARAM", rows))))).unit
    unit = units.pop() if units else unit_by_dates(time, spans, rows.kept) or titled
    proposal.take(time.choice(unit if unit in DAYS_IN else None))
    suggest_unit(proposal)


def _settle_status(file: AdamFile, proposal: Proposal, rows: Rows) -> None:
    """A CNSR above 1 is a reason for censoring, unless its description speaks of a death or a competing event."""
    column = file.own["CNSR"].take(np.flatnonzero(rows.kept))
    if not all(level.isdecimal() for level in column.levels) or "0" not in file.own["CNSR"].levels:
        settle_status(proposal, [Status(column)], False, None)
        return
    codes = tuple(level for level in column.levels if level != "0")
    doubtful = tuple(code for code in codes if len(codes) > 1 and _may_compete(file, rows, code))
    if not doubtful or doubtful == codes:
        proposal.add("censor", column.name, "0 is an event, and any other code a reason for censoring")
        return
    censored = tuple(code for code in codes if code not in doubtful)
    readings = (Reading(column, ("0",), codes), Reading(column, ("0",), censored, doubtful))
    text = f"Is {column.name} = {', '.join(doubtful)} a censoring or a competing event?"
    proposal.ask("status", text, [reading.choice for reading in readings])


def _may_compete(file: AdamFile, rows: Rows, code: str) -> bool:
    coded = rows.having(file.own["CNSR"], code)
    descriptions = [read_name(text) for name in ("EVNTDESC", "CNSDTDSC") for text in file.values(name, coded)]
    if not descriptions:
        return code != "1"
    return any(each.has(v.DEATH, v.COMPETING) and not each.has(v.NEGATION) for each in descriptions)
