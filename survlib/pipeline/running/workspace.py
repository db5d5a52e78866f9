"""An output folder and its work folder, held by one run at a time."""

import datetime
import json
import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from filelock import FileLock, Timeout

from survlib.delivery import holding, manifest, outbox, transaction
from survlib.delivery.history import holds_unblinded_results
from survlib.delivery.looks.stored import folders_in
from survlib.errors import HeldBack, InputError, RunError
from survlib.files import digest, file_sha256
from survlib.pipeline.blinding import redacted, redacted_reason
from survlib.pipeline.blinding.screening import screened
from survlib.pipeline.planning import software
from survlib.pipeline.planning.plan import Plan
from survlib.pipeline.planning.planner import make_plan
from survlib.pipeline.work import bundles
from survlib.pipeline.work.task import SCRATCH, STATUS, UNBLINDED
from survlib.study import StudyFile

RUN_LOG = "run.log"
# Members of the publishing job's receipt.
NOTES = "notes.txt"
BESIDE = "beside.json"  # the hashes of the files that stand beside the delivery
_LOGGED_UNBLINDED = re.compile(rb"(?m)^\S+ (started|publishing), unblinded")
_OURS = re.compile(r"[a-z0-9_-]+\.[0-9a-f]{20}\.(zip|log)|\.[0-9a-f]{16}\.partial")


class Workspace:
    def __init__(self, out: Path, work: Path | None = None) -> None:
        self.out = out.resolve()
        # A folder of our own within the user's, which may hold other files or serve other deliveries.
        self.work = self.out / ".work" if work is None else work.resolve() / f"survlib-{digest(str(self.out))[:12]}"

    @contextmanager
    def held(self) -> Iterator[None]:
        """The system frees the lock when its holder dies, so there is never anything to unlock by hand."""
        if self.out.is_file():
            raise RunError(f"{self.out} is a file. Give --out a folder.")
        self.out.mkdir(parents=True, exist_ok=True)
        try:
            lock = FileLock(self.out / ".lock").acquire(timeout=0)
        except Timeout:
            raise RunError(
                f"Another run is writing to {self.out}. Wait for it to end, or give another --out."
            ) from None
        with lock:
            transaction.recover(self.out)
            yield

    def log(self, message: str) -> None:
        now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
        with (self.out / RUN_LOG).open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.writelines(f"{now} {line}\n" for line in message.splitlines())

    def log_unblinded(self) -> None:
        """From here on the log may name arms."""
        self.log("publishing, unblinded")

    def log_failure(self, exit_status: int) -> None:
        """Without the message, which may quote subjects and arms."""
        self.log(f"{'held back' if exit_status == HeldBack.exit_status else 'failed'}, exit status {exit_status}")

    def tell_alerts(self, tell: Callable[[str], None]) -> None:
        with transaction.publishing(self.out):
            for line in outbox.waiting(self.out):
                tell(line)
                self.log(line)
            outbox.clear(self.out)

    def _keep_the_blind(self, file: StudyFile, accept: bool | str) -> None:
        if not file.study.blinded:
            holding.hold_if_unblinding(self.out, accept)
            return
        log = self.out / RUN_LOG
        logged = log.exists() and _LOGGED_UNBLINDED.search(log.read_bytes())
        marked = any((work / UNBLINDED).exists() for work in (self.work, self.out / ".work"))
        if logged or marked or holds_unblinded_results(self.out):
            raise InputError(
                f"{file.path}: blinded: {self.out} holds unblinded results, or traces of an unblinded run. "
                "Give a blinded report a folder of its own with --out."
            )

    def plan(
        self,
        file: StudyFile,
        results_only: bool,
        accept: bool | str = False,
        amend: str | None = None,
        rebuilding: manifest.Manifest | None = None,
    ) -> Plan:
        """Plan the run, and leave the work folder holding nothing that could mislead Snakemake."""
        self._keep_the_blind(file, accept)
        file, withheld = screened(file)
        blinded = file.study.blinded
        amend, accept = amend and redacted(amend, file.path, blinded), redacted_reason(accept, file.path, blinded)
        plan = make_plan(file, self.out, self.work, results_only, amend, rebuilding)
        plan = replace(plan, blinded=blinded, accept=accept, withheld=withheld)
        self.log(f"started{', blinded' * plan.blinded}: {file.name} {file.flags.as_typed()}".rstrip())
        for leftover in (SCRATCH, STATUS, ".snakemake/locks", ".snakemake/incomplete"):
            shutil.rmtree(self.work / leftover, ignore_errors=True)
        (self.work / SCRATCH).mkdir(parents=True, exist_ok=True)
        with transaction.publishing(self.out):  # once the plan is saved, no job of an earlier run can publish
            if self.is_delivered(plan):
                holding.discard(self.out)  # the data are as they were before any update that was held
            else:
                for output in (job.output for job in plan.jobs if (self.work / job.output).exists()):
                    if output == plan.target or not bundles.intact(self.work / output):
                        (self.work / output).unlink()
                        plan.lost.append(output)
            plan.save()
        return plan

    def is_delivered(self, plan: Plan) -> bool:
        """Whether the output folder holds, undamaged, what this plan would publish."""
        receipt = self.work / plan.target
        if not bundles.intact(receipt):
            return False
        members = bundles.read(receipt)
        expected = manifest.parse(members[manifest.NAME])
        if "look" in expected.flags and expected.flags["look"] not in folders_in(self.out):
            return False
        beside = {self.out / name: sha256 for name, sha256 in json.loads(members[BESIDE]).items()}
        if not all(path.is_file() and file_sha256(path) == sha256 for path, sha256 in beside.items()):
            return False
        return manifest.read_if_valid(self.out / manifest.NAME) == expected and not manifest.faults(self.out, expected)


def prune(plan: Plan) -> None:
    """Drop what earlier plans left in the work folder."""
    wanted = {Path(job.output).with_suffix("").as_posix() for job in plan.jobs}
    for root in (Path(plan.work), Path(plan.work, "logs")):
        for path in (path for stage in software.STAGES for path in (root / stage).glob("*")):
            if _OURS.fullmatch(path.name) and path.relative_to(root).with_suffix("").as_posix() not in wanted:
                path.unlink(missing_ok=True)
