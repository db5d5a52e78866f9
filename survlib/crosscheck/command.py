"""Write the folder beside a delivery, run R in it, and tell what R found."""

import shutil
import subprocess
from pathlib import Path

from survlib.crosscheck.folder import PROGRAM, contents
from survlib.delivery import manifest
from survlib.delivery.results_file import RESULTS_FILE
from survlib.errors import InputError, RunError
from survlib.files import write_atomically
from survlib.pipeline.running.progress import Say
from survlib.verification import read_manifest, study_as_delivered

FOLDER = "crosscheck"
COMPARED = "crosscheck.csv"
_OF_AN_EARLIER_CHECK = (COMPARED, "not-checked.csv", "subjects-*.csv", "events-*.csv")
_DIFFERS, _LACKS_A_PACKAGE = 1, 2  # the exit statuses of check.R


def _delivered(out: Path) -> manifest.Manifest:
    if not (out / manifest.NAME).exists():
        raise InputError(f"{out} holds no delivery. Make one with `survlib run`, and give the same `--out` here.")
    delivered = read_manifest(out)
    if delivered.settings.get("blinded"):
        raise InputError(
            f"{out} is a blinded report, and the crosscheck's tables list each subject. Check the closed report "
            "instead, which is made without `blinded`."
        )
    return delivered


def _write(folder: Path, files: dict[str, bytes]) -> None:
    """Nothing of an earlier check may pass for this one's. The study team's own files there are left alone."""
    for pattern in _OF_AN_EARLIER_CHECK:
        for path in folder.glob(pattern):
            path.unlink()
    for name, content in files.items():
        write_atomically(folder / name, content)


def _run_r(folder: Path, say: Say) -> None:
    if not (rscript := shutil.which("Rscript")):
        raise InputError(
            f"R is missing: there is no Rscript on the PATH. Install R (Debian or Ubuntu: `apt install r-base-core "
            f"r-cran-survival`), or take {folder} to a machine that has it and run `Rscript {PROGRAM}` there."
        )
    done = subprocess.run(
        [rscript, "--no-init-file", PROGRAM],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    for line in done.stdout.splitlines():
        say(line)
    if done.returncode == _LACKS_A_PACKAGE:
        raise InputError(done.stderr.strip())
    if done.returncode == _DIFFERS and (folder / COMPARED).exists():
        raise RunError(f"R does not agree with the delivery. See the lines of {folder / COMPARED} that are FALSE.")
    if done.returncode:
        raise RunError(f"{folder / PROGRAM} stopped, so nothing was checked. R said:\n{done.stderr.strip()}")


def crosscheck(study: Path, out: Path, write_only: bool, say: Say = print) -> None:
    """It is the delivery that is checked, so the study and the data must still be those that it was made from."""
    delivered, folder = _delivered(out), out / FOLDER
    amended = {name for amendment in delivered.amendments for name in amendment.get("boundaries", ())}
    files = contents(study_as_delivered(study, delivered, say), amended)
    _write(folder, files | {RESULTS_FILE: (out / RESULTS_FILE).read_bytes()})
    if write_only:
        say(f"Wrote {folder}. To make the check, run `Rscript {PROGRAM}` in that folder.")
    else:
        _run_r(folder, say)
        say(f"Every number that was checked is in {folder / COMPARED}.")
    if RESULTS_FILE in manifest.faults(out, delivered):
        raise RunError(f"{out / RESULTS_FILE} has been changed since it was delivered. Make the delivery again.")
