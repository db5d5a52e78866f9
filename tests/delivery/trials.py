"""A simulated trial whose rows can be edited, and its deliveries' alerts."""

import datetime
import random

from tests.support import run_here, write_study

START = datetime.date(2022, 1, 1)
BY_TIME = {"time": "time", "event": "event", "group": "arm", "reference": "Control", "unit": "days"}
BY_DATES = {"time": {"from": "start", "to": "end"}, "event": "event", "group": "arm", "reference": "Control"}


def subjects(count=60, seed=1, ratio=1.0, first=1):
    """Each has a true time of the event, so that a later export can follow it further."""
    draw = random.Random(seed)
    arms = ["Control", "Drug"]
    return [
        {
            "id": f"S{number:03}",
            "arm": arms[number % 2],
            "site": "north" if number % 3 else "south",
            "entered": draw.randrange(200),
            "true": 1 + int(draw.expovariate((ratio if number % 2 else 1) / 400)),
        }
        for number in range(first, first + count)
    ]


def export(everyone, day=500):
    """The rows as they are known on this day of the trial."""
    return [
        each | {"time": min(each["true"], day - each["entered"]), "event": int(each["true"] <= day - each["entered"])}
        for each in everyone
    ]


def as_csv(rows):
    lines = ["id,arm,site,time,event,start,end"]
    for row in rows:
        start = START + datetime.timedelta(row["entered"])
        end = start + datetime.timedelta(int(row["time"]))
        lines.append(f"{row['id']},{row['arm']},{row['site']},{row['time']},{row['event']},{start},{end}")
    return "\n".join(lines) + "\n"


def deliver(folder, rows, keys, *options, status=0, **top):
    return run_here(write_study(folder, {"os": keys}, as_csv(rows), draws=100, **top), *options, status=status)


def changed(rows, when=lambda row: True, **changes):
    return [row | {key: change(row) for key, change in changes.items()} if when(row) else row for row in rows]


def kinds(said):
    return [line.partition(":")[0] for line in said.alerts]
