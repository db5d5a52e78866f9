"""`survlib init`: a commented study file for a data file."""

import json
import os
import re
from pathlib import Path

from pydantic import ValidationError

from survlib.errors import InputError
from survlib.ingest.building.status import TELLING_WORDS
from survlib.ingest.building.table import ingest
from survlib.ingest.drafting.proposals import (
    GUESS,
    Key,
    Proposal,
    Value,
    has_adam_arms,
    is_adtte,
    propose_adtte,
    propose_by_names,
)
from survlib.ingest.formats.decoding import CODE_PAGES, EITHER_CODE_PAGE
from survlib.ingest.formats.files import open_data
from survlib.ingest.formats.grid import Origin, Wanted, bare, tidy
from survlib.study import load_study
from survlib.study.data_file import DataFile
from survlib.study.study import STUDY_FORMAT

_WANTED = Wanted(labels=TELLING_WORDS)
_COMMENT_COLUMN = 36


def write_draft(data: Path, out: Path) -> list[str]:
    """Write the study file `out`, which must not exist. Returns what was guessed, and what is left to settle."""
    if out.is_symlink() or out.exists():
        raise _exists(out)
    folder = out.parent.resolve()
    origin, file_keys = _open(data, folder)
    proposals = propose_adtte(origin, _subject_level(origin, data, folder)) if is_adtte(origin) else []
    proposals = proposals or [propose_by_names(origin)]
    for proposal in proposals:
        position = int(proposal.keys[0].name == "label")
        proposal.keys[position:position] = file_keys
    study = re.sub(r"[^a-z0-9]+", "-", bare(data.name.partition(".")[0])).strip("-") or "study"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with out.open("x", encoding="utf-8", newline="\n") as file:
            file.write(_text(study, proposals))
    except FileExistsError:
        raise _exists(out) from None
    except OSError as error:
        raise InputError(f"{out}: cannot be written ({error.strerror}). Choose another place with --out.") from None
    return _told(out, origin, proposals)


def _exists(out: Path) -> InputError:
    return InputError(f"{out}: exists already, and is never overwritten. Choose another name with --out.")


def _data_file(data: Path, folder: Path, encoding: str | None = None) -> DataFile:
    path = data.parent.resolve() / data.name
    try:
        return DataFile.model_validate({"data": Path(os.path.relpath(path, folder)).as_posix(), "encoding": encoding})
    except ValidationError:
        raise InputError(f"{str(data)!r}: a study file cannot hold this path. Rename the file.") from None


def _read(data: Path, folder: Path, encoding: str | None = None) -> Origin:
    """The file under the name that the study file will give it, though the study's folder may not exist yet."""
    file = _data_file(data, folder, encoding)
    origin = open_data(file.model_copy(update={"data": str(data)}), Path(), _WANTED)
    return Origin(file, origin.sha256, origin.table)


def _open(data: Path, folder: Path) -> tuple[Origin, list[Key]]:
    origin = _read(data, folder)
    keys = [Key("data", origin.file.data)]
    if origin.table.encoding == EITHER_CODE_PAGE:
        page = _likelier_code_page(origin)
        origin = _read(data, folder, page)
        keys.append(Key("encoding", page, f"{GUESS}{CODE_PAGES[0]} is Western and {CODE_PAGES[1]} Central European"))
    if origin.table.sheet:
        keys.append(Key("sheet", origin.table.sheet, f"{GUESS}the sheet with the longest table"))
    return origin, keys


def _likelier_code_page(origin: Origin) -> str:
    from charset_normalizer import from_bytes

    texts = [cells.name for cells in origin.table.columns]
    for cells in origin.table.columns:
        texts += sorted({text for text in cells.values.head(1000) if isinstance(text, str) and not text.isascii()})
    sample = " ".join(texts)
    # Czech letters read as Windows-1252 give these, which French and English do not use.
    if re.search("[øìòØÌÒ]|[ýíšž]", sample):
        return CODE_PAGES[1]
    best = from_bytes(sample.encode(CODE_PAGES[0]), cp_isolation=["cp1252", "cp1250"]).best()
    return CODE_PAGES[0] if best is None or "cp1252" in best.could_be_from_charset else CODE_PAGES[1]


def _subject_level(origin: Origin, data: Path, folder: Path) -> Origin | None:
    """ADSL, if the arms are only there and it lies beside the data."""
    if has_adam_arms(origin) or not origin.table.matching("USUBJID"):
        return None
    beside = [path for path in data.parent.glob("[aA][dD][sS][lL].*") if path.is_file()]
    for path in sorted(beside, key=lambda path: (path.suffix != data.suffix, path.name)):
        try:
            found = _read(path, folder)
        except InputError:
            continue
        if has_adam_arms(found):
            return found
    return None


def _yaml(value: Value) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_yaml(key)}: {_yaml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_yaml, value)) + "]"
    if re.fullmatch(r"[\w./][\w./()+-]*( [\w./()+-]+)*", value) and value.lower() != "null":
        return value
    # A JSON string is a YAML string, once the characters that only YAML forbids are escaped too.
    escaped = json.dumps(value, ensure_ascii=False)
    return "".join(each if each.isprintable() else f"\\U{ord(each):08x}" for each in escaped)


def _printable(text: str) -> str:
    return "".join(each if each.isprintable() else "?" for each in tidy(text))


def _line(key: Key, indent: int = 0) -> str:
    line = f"{' ' * indent}{'' if key.active else '# '}{key.name}: {_yaml(key.value)}"
    return f"{line:{_COMMENT_COLUMN}}  # {_printable(key.comment)}" if key.comment else line


def _text(study: str, proposals: list[Proposal]) -> str:
    top = [
        Key("format_version", str(STUDY_FORMAT)),
        Key("study", study, "the identifier printed on every page"),
        Key("title", "Final analysis", active=False),
        Key("languages", ["en"], "any of en, fr, cs"),
        Key("on_invalid", "exclude", "leave invalid rows out and list them, instead of stopping", active=False),
    ]
    lines = [
        "# Drafted by `survlib init`. Check every line marked GUESS; remove the # before a key to use it.",
        "# `survlib check` shows what this file reads, and `survlib run` makes the report.",
        *map(_line, top),
        "analyses:",
    ]
    for proposal in proposals:
        lines += [f"  {_yaml(proposal.name)}:", *(_line(key, 4) for key in proposal.keys)]
    return "\n".join(lines) + "\n"


def _told(out: Path, origin: Origin, proposals: list[Proposal]) -> list[str]:
    count = f"{len(proposals)} {'analysis' if len(proposals) == 1 else 'analyses'}"
    rows = f"{origin.table.lines.size:,} rows of {origin.table.format}"
    lines = [f"Wrote {out}: {count} ({', '.join(proposal.name for proposal in proposals)}) from {rows}."]
    guesses = [
        f"  {key.name}: {_yaml(key.value)} ({_printable(key.comment.removeprefix(GUESS))})"
        for proposal in proposals
        for key in proposal.keys
        if key.comment.startswith(GUESS)
    ]
    if guesses:
        lines += ["Check these guesses:", *dict.fromkeys(guesses)]
    if problems := _problems(out):
        lines += ["Settle these before it can run:", *(f"  {problem}" for problem in problems)]
    return lines


def _problems(out: Path) -> list[str]:
    try:
        drafted = load_study(out)
    except InputError as error:
        return list(error.problems)
    problems: list[str] = []
    for name, analysis in drafted.study.analyses.items():
        try:
            ingest(analysis, drafted.folder, name)
        except InputError as error:
            problems += error.problems
    return list(dict.fromkeys(problems))
