"""`survlib verify`: check a delivery against its manifest, or rebuild it and compare."""

import math
import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from survlib.delivery import manifest, transaction
from survlib.delivery.history import HISTORY
from survlib.delivery.looks.stored import LOOKS, Damaged, folders_in, read_look
from survlib.delivery.manifest import Manifest
from survlib.delivery.results_file import KEY, RESULTS_FILE
from survlib.errors import InputError, RunError
from survlib.keys.flags import Flags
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


def read_manifest(folder: Path) -> Manifest:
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
        return {
            (i["role"], i["path"] if i["role"] in ("template", "look") else i.get("analysis", "")): i for i in inputs
        }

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


def study_as_delivered(study: Path, delivered: Manifest, say: Say) -> StudyFile:
    """With the flags of the delivery's run. Raises InputError if it, or any of its inputs, is no longer the same."""
    with redacted_errors(study, delivered.settings["blinded"]):
        file = load_study(study, Flags(**delivered.flags)).in_formats(delivered.settings["formats"])
        _check_inputs(file, delivered, say)
    return file


def _folder_of_looks(folder: Path) -> Path:
    """Of an output folder, of one of its looks, or of a delivery in its history."""
    above = folder.resolve().parent
    return above.parent / LOOKS if above.name in (LOOKS, HISTORY) and not (folder / LOOKS).exists() else folder / LOOKS


def _look_built_on(folder: Path, delivered: Manifest, name: str) -> Path:
    """A delivery in the history may have built on a look that has been replaced since, and is in the history too."""
    looks = _folder_of_looks(folder)
    replaced = (looks.parent / HISTORY).glob(f"look-{name}-*") if looks != folder / LOOKS else ()
    for path in replaced:
        found = manifest.read_if_valid(path / manifest.NAME)
        if found and found.identity == delivered.looks.get(name):
            return path
    return looks / name


def _faults_of_the_looks(folder: Path, delivered: Manifest, say: Say) -> Iterator[str]:
    looks = _folder_of_looks(folder)
    on_record = folders_in(folder) if looks == folder / LOOKS else {}
    its_own = [delivered.flags["look"]] if "look" in delivered.flags and (folder / HISTORY).exists() else []
    for name in dict.fromkeys([*delivered.looks, *its_own, *on_record]):
        if not (looks.exists() or (folder / HISTORY).exists()):  # a report that was sent on alone
            say(f"not checked: {LOOKS}/{name}, which is not beside this delivery")
            continue
        try:
            found = read_look(_look_built_on(folder, delivered, name)).manifest.identity
        except Damaged as error:
            yield f"{LOOKS}/{name}: {error}"
        else:
            if delivered.looks.get(name, found) != found:
                yield f"changed: {LOOKS}/{name} is not the look that this delivery built on"


def _rerun(folder: Path, delivered: Manifest, study: Path, cores: int | None, say: Say) -> list[str]:
    file = study_as_delivered(study, delivered, say)
    say("The inputs match their hashes. Rebuilding elsewhere...")
    with TemporaryDirectory(prefix="survlib-verify-") as elsewhere:
        for name in delivered.looks:
            if (look := _look_built_on(folder, delivered, name)).is_dir():
                shutil.copytree(look, Path(elsewhere, LOOKS, name))
        options = Options(cores, delivered.results_only, rebuilding=delivered)
        run(file, Path(elsewhere), options, say=_silent, alert=_silent)
        rebuilt, results = read_manifest(Path(elsewhere)), Path(elsewhere, RESULTS_FILE).read_bytes()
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
    delivered = read_manifest(folder)
    problems = [f"{fault}: {name}" for name, fault in manifest.faults(folder, delivered).items()]
    problems += _faults_of_the_looks(folder, delivered, say)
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
    if looks := folders_in(folder):
        say(f"So do its looks: {', '.join(looks)}.")
