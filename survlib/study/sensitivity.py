"""A sensitivity analysis: its parent's keys, with its own laid over them."""

from typing import Any

from survlib.study.keys import tests

Keys = dict[str, Any]

# A variant is one line of one table, so these would have nothing to act on.
PARENT_ONLY = (
    "alpha",
    "bins",
    "centre",
    "credit",
    "draws",
    "landmarks",
    "monitoring",
    "outputs",
    "periods",
    "prior",
    "reasons",
    "sections",
    "sensitivity",
    "show_in",
    "subgroups",
    "supportive",
)
WORDING = ("label", "population")
_STILL_INHERITED = ("alpha", "landmarks", "show_in")
_NOT_INHERITED = {*PARENT_ONLY, *WORDING, "covariates"} - {*_STILL_INHERITED}
_SHORT_FORMS = {"event": "column", "censor": "column", "join": "data"}


def _overlaid(base: Keys, changes: Keys) -> Keys:
    """Mappings merge, and null removes."""
    merged = dict(base)
    for key, value in changes.items():
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, dict):
            merged[key] = _overlaid(base[key] if isinstance(base.get(key), dict) else {}, value)
        else:
            merged[key] = value
    return merged


def _in_long_form(keys: Keys, among: Keys) -> Keys:
    """`event: status` is a mapping too, where a mapping is laid over it."""
    short = [key for key in _SHORT_FORMS if isinstance(keys.get(key), str) and isinstance(among.get(key), dict)]
    return keys | {key: {_SHORT_FORMS[key]: keys[key]} for key in short}


def _as_intervals(keys: Keys) -> bool:
    visits = keys.get("visits")
    return "left" in keys or (isinstance(visits, dict) and visits.get("as") == "interval")


def _inheritance(parent: Keys, own: Keys) -> Keys:
    """The parent's keys, less those that cannot apply to the kind of data that the variant turns to."""
    inherited = {key: value for key, value in parent.items() if key not in _NOT_INHERITED}
    before, after = _as_intervals(inherited), _as_intervals(_overlaid(inherited, own))
    dropped: list[str] = ["primary"] if before != after else []
    if after and not before:
        dropped += ["rmst", "time", "event", "censor"]
        if isinstance(inherited.get("visits"), dict):
            inherited["visits"] = _overlaid(inherited["visits"], {"longest_gap": None})
    if bool(inherited.get("competing")) != bool(_overlaid(inherited, own).get("competing")):
        dropped += ["primary", "rmst"]
    return {key: value for key, value in inherited.items() if key not in dropped}


def _following_the_strata(test: str, strata: Any) -> str:
    plain = tests.unstratified(test.replace(" ", ""))
    return tests.stratified(plain) if strata and plain in (*tests.WEIGHTED, "gray") else plain


def variant_keys(parent: Keys, own: Keys) -> Keys:
    keys = _overlaid(_in_long_form(_inheritance(parent, own), own), own)
    if "strata" in own and "primary" not in own and isinstance(keys.get("primary"), str):
        keys["primary"] = _following_the_strata(keys["primary"], own["strata"])
    return keys
