"""Seeded random trials with awkward features, for every kind of endpoint."""

import random

from tests.support import write_study

ARMS = ("Ctl", "Drug", "High")
DEATH = {"time": "time", "event": {"column": "status", "values": [1], "others": [0, 2]}}
ADMISSION = {"time": "admission_time", "event": "admitted"}
KINDS = {
    "time": DEATH,
    "competing": {"time": "time", "event": {"column": "status", "values": [1], "others": [0]}, "competing": [2]},
    "interval": {"left": "left", "right": "right", "bootstrap": 10, "imputations": 10},
    "response": {"response": {"column": "responded", "if_missing": "non_responder"}, "benefit": "more_events"},
    "composite": {"first_of": ["death", "admission"]},
    "recurrent": {"time": "time", "recurrent": {"data": "events.csv", "time": "day"}},
    "win_ratio": {"win_ratio": ["death", "admission"]},
}
_TESTS = {
    "time": ["cox_wald", "cox_score", "cox_likelihood_ratio", "rmst_difference", "maxcombo", "gehan"],
    "competing": ["logrank", "cox_score"],
    "composite": ["cox_wald"],
    "response": ["cmh", "fisher"],
    "recurrent": ["negative_binomial"],
}


def _time_to_event(draw, early, late):
    """The hazard is `early` for 5 months, and then `late`."""
    time = draw.expovariate(early)
    return time if time < 5 else 5 + draw.expovariate(late)


def _subjects(draw, arms):
    """An arm may do harm, have no events, change its effect with time, or be followed for less long."""
    rows, events = ["id,arm,time,status,left,right,responded,admission_time,admitted,site,age,adherent"], ["id,day"]
    base, size, sites = draw.choice([0.01, 0.08, 0.08]), draw.choice([8, 30, 80]), draw.choice([2, 25])
    for arm in arms:
        effects = [(1, 1), (0.3, 0.3), (0.6, 0.6), (2.5, 2.5), (3, 0.1), (0.2, 4), (1e-6, 1e-6)]
        early, late = (base * ratio for ratio in ((1, 1) if arm == "Ctl" else draw.choice(effects)))
        followed, other = draw.choice([8, 30, 30]), draw.choice([0.005, 0.06])
        for number in range(size):
            ends = [draw.uniform(1, followed), _time_to_event(draw, early, late), draw.expovariate(other)]
            name, time, status = f"{arm}{number}", round(min(ends) + 0.1, 1), ends.index(min(ends))
            days = sorted({round(draw.uniform(0.1, time), 1) for _ in range(4) if draw.random() < early * time / 4})
            left, responded = time // 3 * 3, int(draw.random() < 0.4 * base / (early + 0.2 * base))
            outcomes = [time, status, left, left + 3 if status == 1 else "", responded, (days or [time])[0]]
            traits = [int(bool(days)), f"S{draw.randrange(sites)}", draw.randint(50, 70), draw.choice("YYN")]
            traits[-1] = "Y" if number < 2 else traits[-1]
            rows.append(",".join(map(str, [name, arm, *outcomes, *traits])))
            days = days or ([time] if name == "Ctl0" else [])  # a file of events cannot be empty
            events += [f"{name},{day}" for day in days]
    return "\n".join(rows) + "\n", "\n".join(events) + "\n"


def _plan(draw, kind, arms):
    """The keys of the test."""
    keys = {"sides": 1} if draw.random() < 0.3 else {}
    keys |= {"strata": ["site"]} if draw.random() < 0.4 else {}
    if kind in ("time", "competing", "interval", "response") and draw.random() < 0.25:
        keys["benefit"] = "fewer_events" if kind == "response" else "more_events"
    if kind != "win_ratio" and draw.random() < 0.25:
        higher_is_worse = keys.get("benefit", "fewer_events") == "fewer_events"
        beyond = kind in ("time", "competing") and draw.random() < 0.4
        margin = 0.15 if kind == "response" else 1.5 if higher_is_worse != beyond else 0.7
        keys["superiority_margin" if beyond else "margin"] = margin
    elif kind in _TESTS and draw.random() < 0.5:
        keys["primary"] = draw.choice(_TESTS[kind])
        keys |= {"covariates": ["age"]} if keys["primary"].startswith("cox") else {}
        keys = {key: value for key, value in keys.items() if (key, keys["primary"]) != ("strata", "fisher")}
    elif kind in ("time", "competing") and len(arms) == 2 and draw.random() < 0.4:
        keys["monitoring"] = {"planned_events": 170}
    return keys | {"sensitivity": {"adherent": {"where": {"adherent": "Y"}}}, "subgroups": ["adherent"]}


def random_study(folder, kind, seed):
    """Its analysis `main` is of this kind, and alone on the summary."""
    draw = random.Random(f"{kind}{seed}")
    arms = ARMS[: draw.choice([2, 2, 3])]
    subjects, events = _subjects(draw, arms)
    common = {"id": "id", "group": "arm", "reference": "Ctl"}
    analyses = {"main": KINDS[kind] | _plan(draw, kind, arms)}
    if kind in ("composite", "win_ratio"):
        quiet = common | {"primary": "none", "sections": ["data"]}
        analyses |= {"death": DEATH | quiet, "admission": ADMISSION | quiet}
    else:
        analyses["main"] |= common
    path = write_study(folder, analyses, subjects, layout=draw.choice(["plan", "complete"]), draws=100)
    (folder / "events.csv").write_text(events, encoding="utf-8")
    return path
