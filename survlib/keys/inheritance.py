"""How one mapping of keys is laid over another: a sensitivity analysis over its parent, an analysis over `defaults`."""

from survlib.keys.fields import Keys

# `event: status` stands for a mapping too, where a mapping is laid over it.
_SHORT_FORMS = {"event": "column", "censor": "column", "join": "data"}


def _each_whole(base: Keys, changes: Keys) -> Keys:
    """The nulls within a sensitivity analysis are kept, until it is itself laid over its parent."""
    return {name: own for name, own in (base | changes).items() if own is not None or name not in base}


def overlaid(base: Keys, changes: Keys) -> Keys:
    """Mappings merge, and null removes."""
    merged = dict(base)
    for key, value in changes.items():
        below = base.get(key)
        if value is None:
            merged.pop(key, None)
        elif key == "sensitivity" and isinstance(value, dict):
            merged[key] = _each_whole(below if isinstance(below, dict) else {}, value)
        elif isinstance(value, dict):
            if isinstance(below, str) and key in _SHORT_FORMS:
                below = {_SHORT_FORMS[key]: below}
            merged[key] = overlaid(below if isinstance(below, dict) else {}, value)
        else:
            merged[key] = value
    return merged
