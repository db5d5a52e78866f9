"""What a running job can reach: the study, its inputs, and a way to say how it is getting on."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from survlib.errors import RunError
from survlib.files import write_atomically
from survlib.pipeline.planning.plan import Job, Plan
from survlib.pipeline.work import bundles
from survlib.pipeline.work.bundles import Members

if TYPE_CHECKING:
    from survlib.results.looks import Trial
    from survlib.study import StudyFile

STATUS = "status"
SCRATCH = "scratch"
UNBLINDED = "unblinded"


def changed_during_the_run(name: str) -> RunError:
    return RunError(f"{name} changed during the run, so nothing was published. Run again once it is complete.")


@dataclass
class Task:
    plan: Plan
    job: Job

    @property
    def work(self) -> Path:
        return Path(self.plan.work)

    @cached_property
    def file(self) -> "StudyFile":
        from survlib.keys.flags import Flags
        from survlib.study import load_study  # the PDF job does without it
        from survlib.study.disclosure import withhold

        file = load_study(Path(self.plan.study_path), Flags(**self.plan.flags))
        if file.sha256 not in self.plan.hashes("study").values():
            raise changed_during_the_run(file.path.name)
        return withhold(file, self.plan.withheld).in_formats(self.plan.formats)

    @cached_property
    def trial(self) -> "Trial":
        from survlib.results.looks import Trial, from_plain

        return from_plain(Trial, self.plan.trial) if self.plan.trial else Trial()

    def inputs(self, *stages: str, name: str | None = None) -> list[Members]:
        """The outputs of the jobs of these stages that this one depends on, for one analysis or for all."""
        jobs = (self.plan.by_output[output] for output in self.job.inputs)
        wanted = (job for job in jobs if job.stage in stages and name in (None, job.arguments.get("name")))
        return [bundles.read(self.work / job.output) for job in wanted]

    def report(self, state: str, **details: Any) -> None:
        """A file per job, since appending to a shared one is not safe on a cluster's file system."""
        status = {"output": self.job.output, "state": state, **details}
        write_atomically(self.work / STATUS / f"{self.job.stage}.{self.job.slot}.json", json.dumps(status).encode())
