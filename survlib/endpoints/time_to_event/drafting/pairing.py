"""The endpoints of a file: each time with its own status."""

import re
from dataclasses import dataclass

import numpy as np

from survlib.endpoints.time_to_event.drafting.statuses import Status
from survlib.endpoints.time_to_event.drafting.times import Time, deaths_or_last_seen, without_restated_dates
from survlib.ingest.drafting import vocabulary as v
from survlib.ingest.drafting.profiles import Profile

# The endpoints whose time a status of one kind of event may belong to.
_PART_OF = {"progression": {"pfs", "pfi"}, "relapse": {"rfs", "dfs", "dfi"}}


@dataclass(frozen=True)
class Endpoint:
    """The candidates for each part. A part is sure if there is evidence that one of its candidates is right."""

    topic: str
    times: list[Time]
    statuses: list[Status]
    sure_of_time: bool = True
    sure_of_status: bool = True
    by_date_of_death: bool = False  # it has no status: whoever has the first of its times had the event

    @property
    def name(self) -> str:
        return re.sub(r"^(?=\d)", "endpoint_", self.topic.replace(" ", "_")) or "main"

    @property
    def columns(self) -> list[Profile]:
        """Those that are spoken for."""
        times = [column for time in self.times for column in time.columns] if self.sure_of_time else []
        return times + ([status.column for status in self.statuses] if self.sure_of_status else [])


def find_endpoints(times: list[Time], statuses: list[Status]) -> list[Endpoint]:
    """Those with a status; and survival from a date of death and a date last seen, where no status tells of deaths."""
    deaths = deaths_or_last_seen(times)
    if not deaths or any(each.evident and each.topic in ("", "os") for each in statuses):
        return _with_a_status(times, statuses)
    taken = {end for time in deaths for end in time.ends}
    others = _paired_by_name([each for each in times if each.ends[0] not in taken], statuses)
    return [Endpoint("os", deaths, [], by_date_of_death=True), *others]


def _with_a_status(times: list[Time], statuses: list[Status]) -> list[Endpoint]:
    """First those whose time and status share a name; then what the remaining columns make."""
    times = without_restated_dates(times)
    named = _paired_by_name(times, statuses)
    times = [each for each in times if not any(each in endpoint.times for endpoint in named)]
    statuses = [each for each in statuses if not any(each in endpoint.statuses for endpoint in named)]
    if not named:
        return [_of_the_rest(times, statuses)]
    general_times = [each for each in times if each.evident and each.topic in ("", "os")]
    general = [each for each in statuses if each.evident and each.topic in ("", "os")]
    survival = next((endpoint for endpoint in named if endpoint.topic == "os"), None)
    if general and survival and not any(each.topic == "" for each in general_times):
        survival.statuses.extend(general)
    elif general and general_times:
        topic = "os" if not survival and all(each.topic == "os" for each in general) else ""
        named.insert(0, Endpoint(topic, general_times, general))
    elif general or (general_times and not any(each.evident for endpoint in named for each in endpoint.statuses)):
        named.insert(0, _of_the_rest(times, statuses, sure=False))
    return sorted(named, key=lambda endpoint: endpoint.topic not in ("", "os"))


def _paired_by_name(times: list[Time], statuses: list[Status]) -> list[Endpoint]:
    timed = [each for each in times if each.named and not each.ends[0].called.has(v.BACKGROUND, v.ON_STUDY)]
    stated = [each for each in statuses if each.named or each.evident]
    endpoints = []
    for topic in dict.fromkeys(time.topic for time in timed if time.topic):
        own = [time for time in timed if time.topic == topic]
        matching = [status for status in stated if status.topic == topic]
        if matching := matching or [status for status in statuses if _is_named_after(status, own[0])]:
            endpoints.append(Endpoint(topic, own, matching))
    taken = {endpoint.topic for endpoint in endpoints}
    for status in (each for each in stated if each.evident and each.topic and each.topic not in taken):
        if own := [time for time in timed if time.topic in _PART_OF.get(status.topic, set()) - taken]:
            sure = own[0].topic not in v.COMPOSITE or not _leaves_out_deaths(status, stated)
            endpoints.append(Endpoint(own[0].topic, own, [status], sure_of_status=sure))
            taken.add(own[0].topic)
        elif not any(time.evident for time in timed):
            initial = status.column.called.words[0]  # dtime beside death
            if own := [time for time in timed if time.topic and initial.startswith(time.topic)]:
                endpoints.append(Endpoint(status.topic, own, [status]))
                taken.add(status.topic)
    return endpoints


def _is_named_after(status: Status, time: Time) -> bool:
    """As stroke is, beside time_to_stroke, or beside a stroke_time that those without a stroke have too."""
    return status.topic == time.topic and (status.awaited or not np.isnan(time.values).any())


def _leaves_out_deaths(status: Status, statuses: list[Status]) -> bool:
    deaths = [each.settled for each in statuses if each.topic == "os"]
    return any(not death or not status.settled or (death.rows & ~status.settled.rows).any() for death in deaths)


def _of_the_rest(times: list[Time], statuses: list[Status], sure: bool = True) -> Endpoint:
    """One endpoint from columns that share no name. Without an evident candidate, a lone named one will do."""
    evident_times = [each for each in times if each.evident]
    evident = [each for each in statuses if each.evident]
    likely_times = [each for each in times if not each.ends[0].is_background]
    lone_time = len(likely_times) == 1 and _could_end_follow_up(likely_times[0])
    lone_status = len(statuses) == 1 and statuses[0].column.called.has(v.EVENT, v.DEATH, v.CENSORED, v.ALIVE)
    sure_of_time, sure_of_status = bool(evident_times) or lone_time, bool(evident) or lone_status
    if evident_times:
        times = evident_times + [each for each in times if _may_be_the_exit(each, evident_times, times)]
    else:
        times = likely_times if lone_time else likely_times + _ages(times)
    statuses = evident or sorted(statuses, key=lambda each: not each.named)
    topics = {each.topic for each in evident_times} | {each.topic for each in evident}
    if len(topics) > 1 and all(each.topic for each in times) and all(each.topic for each in statuses):
        sure_of_time = sure_of_status = False  # such as os_time and pfs_event, and nothing else
    return Endpoint("", times, statuses, sure and sure_of_time, sure_of_status)


def _may_be_the_exit(time: Time, evident: list[Time], every: list[Time]) -> bool:
    """As time2 may beside time; or an age, where the time is what was added to an age at entry."""
    if time.evident or time.start:
        return False
    if time in _ages(every):
        spans = (time.values - other.values for other in every if other.ends[0].called.has(v.AGE))
        return any(np.isclose(span, each.values, atol=0.1).mean() > 0.9 for span in spans for each in evident)
    return _could_end_follow_up(time) and any(each.precedes(time) for each in evident)


def _could_end_follow_up(time: Time) -> bool:
    called = time.ends[0].called
    early = called.has(v.ON_STUDY, v.START, {"year", "yr", "annee", "rok", "diagnosis", "diag"})
    return time.named and not early


def _ages(times: list[Time]) -> list[Time]:
    return [each for each in times if each.ends[0].called.has(v.AGE) and not each.ends[0].called.has(v.ENTRY)]
