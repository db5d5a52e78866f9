"""Cells as statuses: the words for yes and no, and for an event and a censoring, in three languages."""

import re

from survlib.ingest.formats.grid import bare

YES = {"1", "true", "t", "yes", "y", "oui", "vrai", "ano", "pravda"}
NO = {"0", "false", "f", "no", "n", "non", "faux", "ne", "nepravda"}
HAPPENED = {"dead", "died", "death", "deceased", "event", "mort", "morte", "decede", "decedee", "deces", "evenement"}
HAPPENED |= {"zemrel", "zemrela", "mrtev", "mrtvy", "mrtva", "umrti", "udalost"}
CENSORED = {"alive", "living", "censored", "vivant", "vivante", "censure", "censuree"}
CENSORED |= {"zije", "zivy", "ziva", "nazivu", "cenzorovano", "cenzorovan", "cenzorovana"}
# Their letters differ between the two code pages, so they tell which one a file is in.
TELLING_WORDS = frozenset({"zemřel", "décès"})

CODE_AND_WORDS = re.compile(r"([0-9]+) ?(?::|=| - ) ?([^\W\d].*)")


def word_meaning(label: str, key: str) -> bool | None:
    """Whether a value is an event under `event` or `censor`, when no list of values is given."""
    if parts := CODE_AND_WORDS.fullmatch(label):
        meant = word_meaning(parts[2], key)
        return word_meaning(parts[1], key) if meant is None else meant
    word = bare(label)
    if word in HAPPENED or word in CENSORED:
        return word in HAPPENED
    if word in YES or word in NO:
        return (word in YES) == (key == "event")
    return False if key == "censor" and re.fullmatch("[1-9][0-9]*", word) else None
