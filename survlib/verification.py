"""`survlib verify`: check a delivery against its manifest, or rebuild it and compare."""

import math
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from survlib.delivery import manifest, transaction
from survlib.delivery.manifest import Manifest
from survlib.delivery.results_file import KEY, RESULTS_FILE
from survlib.errors import InputError, RunError
from survlib.pipeline.blinding import redacted_errors
from survlib.pipeline.blinding.screening import screened
from survlib.pipeline.planning.inputs import hashed_inputs
from survlib.pipeline.runner import Options, run
from survlib.pipeline.running.progress import Say
from survlib.spreadsheet import read_csv
from survlib.study import StudyFile, load_study
from survlib.study.disclosure import disclosed

SAME_NUMBER = 1e-9  # relative; another processor or library version may move the last digits
MOST_LISTED = 20


def _silent(line: str) -> None:
    pass


def _read(folder: Path) -> Manifest:
    path = folder / manifest.NAME
    try:
        return manifest.parse(path.read_bytes())
    except OSError as error:
        pending = " A run was stopped while publishing; the next run finishes it." * transaction.is_pending(folder)
        raise RunError(f"missing: {path} ({error.strerror}). Give the output folder of a run.{pending}") from None
    except ValueError as error:
        raise RunError(f"changed: {path} ({error}), so the delivery cannot be checked.") from None


def _check_inputs(file: StudyFile, delivered: Manifest, say: Say) -> None:
    def by_role(inputs: list[dict[str, str]]) -> dict[tuple[str, str], dict[str, str]]:
        return {(i["role"], i["path"] if i["role"] == "template" else i.get("analysis", "")): i for i in inputs}

    then, now = by_role(delivered.inputs), by_role(hashed_inputs(file))
    problems = []
    for key, entry in (then | now).items():
        if then.get(key, {}).get("sha256") == now.get(key, {}).get("sha256"):
            continue
        if key[0] == "study" and disclosed(screened(file)[0].study) == delivered.settings:
            say(f"{entry['path']} has other bytes than the delivered study file, but the same settings.")
        else:
            expected = then.get(key, {}).get("sha256", "none")
            problems.append(f"changed input: {entry['path']} ({key[0]}). Restore the file whose SHA-256 is {expected}.")
    if problems:
        raise InputError(*dict.fromkeys(problems))


def _changed_numbers(delivered: bytes, rebuilt: bytes) -> Iterator[str]:
    then, now = (
        {tuple(row.get(c, "") for c in KEY): row.get("value", "") for row in read_csv(f)} for f in (delivered, rebuilt)
    )
    for key in then | now:
        old, new = then.get(key, "no row"), now.get(key, "no row")
        try:
            same = old == new or math.isclose(float(old), float(new), rel_tol=SAME_NUMBER, abs_tol=1e-300)
        except ValueError:
            same = False
        if not same:
            yield f"changed number: {','.join(key)}: delivered {old or 'empty'}, rebuilt {new or 'empty'}"


def _rerun(folder: Path, delivered: Manifest, study: Path, cores: int | None, say: Say) -> list[str]:
    with redacted_errors(study):
        file = load_study(study).in_formats(delivered.settings["formats"])
        _check_inputs(file, delivered, say)
    say("The inputs match their hashes. Rebuilding elsewhere...")
    with TemporaryDirectory(prefix="survlib-verify-") as elsewhere:
        run(file, Path(elsewhere), Options(cores, delivered.results_only), say=_silent, alert=_silent)
        rebuilt, results = _read(Path(elsewhere)), Path(elsewhere, RESULTS_FILE).read_bytes()
    for name, then in delivered.versions.items():  # an older manifest lists fewer of the libraries that were there
        if then != (now := rebuilt.versions.get(name)):
            say(f"version differs: {name} was {then}, and is {now or 'absent'}")
    differing = [n for n in delivered.outputs | rebuilt.outputs if delivered.outputs.get(n) != rebuilt.outputs.get(n)]
    problems = [f"changed bytes: {name}" for name in differing]
    if not (folder / RESULTS_FILE).is_file():
        return problems
    numbers = list(_changed_numbers((folder / RESULTS_FILE).read_bytes(), results))
    if numbers:
        return [*problems, *numbers[:MOST_LISTED], f"Numbers that differ from the rebuild: {len(numbers)}."]
    return [*problems, "No number differs from the rebuild; only bytes do."] if problems else []


def verify(folder: Path, study: Path | None, cores: int | None, say: Say = print) -> None:
    delivered = _read(folder)
    problems = [f"{fault}: {name}" for name, fault in manifest.faults(folder, delivered).items()]
    for path in sorted([*folder.glob("report-*"), *folder.glob("tables/*"), *folder.glob("figures/*")]):
        if path.relative_to(folder).as_posix() not in delivered.outputs:
            say(f"not part of the delivery: {path.relative_to(folder).as_posix()}")
    try:
        problems += _rerun(folder, delivered, study, cores, say) if study else []
    except InputError as error:
        raise InputError(*problems, *error.problems) from None
    if problems:
        raise RunError("\n".join([*problems, f"{folder} does not verify."]))
    rebuilt = ", and a rebuild gives the same bytes" if study else ""
    say(f"{folder} verifies: every file matches the manifest ({len(delivered.outputs)} listed){rebuilt}.")
