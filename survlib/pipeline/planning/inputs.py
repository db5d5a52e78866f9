"""The files that a study names, read by content."""

import io
from functools import cache
from pathlib import Path, PurePath

from survlib.delivery import manifest
from survlib.errors import InputError, nearest
from survlib.files import file_sha256, sha256
from survlib.ingest.formats.limits import MOST_BYTES
from survlib.ingest.formats.paths import locate
from survlib.keys.fields import shown_path
from survlib.study import StudyFile

TEMPLATE_SUFFIXES = (".j2", ".css", ".html")
MOST_LOGO_BYTES = 5_000_000


def _unreadable(study: StudyFile, key: str, given: str, why: str) -> str:
    path = study.folder / given
    try:
        similar = nearest(path.name, (file.name for file in path.parent.iterdir() if file.suffix == path.suffix))
    except OSError:
        similar = None
    hint = f" Did you mean {similar!r}?" if similar and similar != path.name else ""
    return f"{study.path}: {key}: cannot read {given!r} ({why}). Paths are relative to the study file.{hint}"


def template_overrides(study: StudyFile) -> dict[str, bytes]:
    given = study.study.templates
    if given is None:
        return {}
    try:
        files = sorted(file for file in locate(study.folder, given).iterdir() if file.suffix in TEMPLATE_SUFFIXES)
        overrides = {file.name: file.read_bytes() for file in files}
        for content in overrides.values():
            content.decode()
    except (OSError, UnicodeDecodeError) as error:
        raise InputError(_unreadable(study, "templates", given, getattr(error, "strerror", "not UTF-8"))) from None
    if not overrides.keys() & {"report.html.j2", "blocks.html.j2", "style.css", "page.css"}:
        raise InputError(f"{study.path}: templates: {given!r} overrides nothing. Put a report.html.j2 in it.")
    return overrides


def logo(study: StudyFile) -> bytes | None:
    given = study.study.sponsor.logo
    if given is None:
        return None
    from PIL import Image

    try:
        with locate(study.folder, given).open("rb") as file:
            content = file.read(MOST_LOGO_BYTES + 1)
    except OSError as error:
        raise InputError(_unreadable(study, "sponsor.logo", given, str(error.strerror))) from None
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
            image.load()
            usable = image.mode != "CMYK" and len(content) <= MOST_LOGO_BYTES
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        usable = False
    if not usable:
        raise InputError(f"{study.path}: sponsor.logo: {given!r} will not do. Give an RGB PNG or JPEG of up to 5 MB.")
    return content


def hashed_inputs(study: StudyFile) -> list[dict[str, str]]:
    """Every input with its role and SHA-256, as the manifest lists them."""
    inputs, problems = [{"role": "study", "path": study.name, "sha256": study.sha256}], dict[Path, str]()
    hashed = cache(file_sha256)
    for name, source in study.study.sources().items():
        for role, file in source.files().items():
            path = locate(study.folder, file.data)
            try:
                if path.stat().st_size > MOST_BYTES or not path.is_file():
                    raise OSError(0, f"it is not a file of at most {MOST_BYTES:,} bytes")
                inputs.append({"role": role, "analysis": name, "path": shown_path(file.data), "sha256": hashed(path)})
            except OSError as error:
                key = f"{'characteristics' if name in study.study.characteristics else 'analyses'}.{name}.{role}"
                problems.setdefault(path, _unreadable(study, key, file.data, str(error.strerror)))
    if problems:
        raise InputError(*problems.values())
    for name, look in study.study.looks.items():
        if look.delivery:
            try:
                inputs.append(
                    {"role": "look", "path": name, "sha256": hashed(study.folder / look.delivery / manifest.NAME)}
                )
            except OSError as error:
                raise InputError(
                    _unreadable(study, f"looks.{name}.delivery", look.delivery, str(error.strerror))
                ) from None
    for name, content in template_overrides(study).items():
        inputs.append({"role": "template", "path": name, "sha256": sha256(content)})
    if picture := logo(study):
        inputs.append(
            {
                "role": "logo",
                "path": PurePath(shown_path(study.study.sponsor.logo or "")).name,
                "sha256": sha256(picture),
            }
        )
    return inputs
