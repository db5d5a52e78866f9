"""The jobs of one run, as the Snakefile and the jobs read them."""

import json
import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from survlib.files import digest, write_atomically

PLAN_FILE = "plan.json"
_URGENCY = {"ingest": 26, "analyse": 25, "sensitivity": 24, "decide": 23, "describe": 22, "simulate": 20}
_URGENCY |= {"figures": 4, "html": 3, "pdf": 2, "docx": 1, "rtf": 1}


def needs_png(formats: Sequence[str]) -> bool:
    return "docx" in formats or "rtf" in formats


@dataclass(frozen=True)
class Job:
    """`inputs` are other jobs' outputs. If `reads` is set, only their members that begin with it matter."""

    stage: str
    slot: str
    title: str
    recipe: dict[str, str]
    inputs: list[str] = field(default_factory=list)
    arguments: dict[str, Any] = field(default_factory=dict)
    reads: str = ""
    megabytes: int = 600
    minutes: int = 10

    @cached_property
    def output(self) -> str:
        return f"{self.stage}/{self.slot}.{digest([self.recipe, self.inputs])}.zip"


@dataclass(frozen=True)
class Plan:
    """`inputs` are the files that were hashed, as the manifest lists them; `slugs` name analyses in file names."""

    study_path: str
    out: str
    work: str
    results_only: bool
    formats: Sequence[str]
    inputs: list[dict[str, str]]
    versions: dict[str, str]
    slugs: dict[str, str]
    jobs: list[Job]
    lost: list[str] = field(default_factory=list)  # outputs that had been built, and were found damaged
    flags: dict[str, Any] = field(default_factory=dict)
    trial: dict[str, Any] = field(default_factory=dict)  # what the run knows of those before it
    blinded: bool = False
    accept: bool | str = False  # publish although there are alerts; a text is the reason
    withheld: list[Any] = field(default_factory=list)  # what study.disclosure.withhold takes out of the study

    @property
    def target(self) -> str:
        return self.jobs[-1].output

    def priority(self, job: Job) -> int:
        """Earlier stages first, which leaves the long PDF jobs to end in pairs. With an odd number of languages,
        the first goes ahead of the others' figures, so that no PDF is left to run alone."""
        languages = [other.arguments["language"] for other in self.jobs if other.stage == "html"]
        ahead = len(languages) % 2 and job.arguments.get("language") == languages[0]
        return _URGENCY[job.stage] + 10 * ahead

    @cached_property
    def by_output(self) -> dict[str, Job]:
        return {job.output: job for job in self.jobs}

    def job(self, stage: str, name: str) -> Job:
        return self.by_output[f"{stage}/{name}.zip"]

    def hashes(self, role: str, analysis: str | None = None) -> dict[str, str]:
        return {f["path"]: f["sha256"] for f in self.inputs if f["role"] == role and f.get("analysis") == analysis}

    def save(self) -> None:
        """The study file's name may hold an arm's, which a search of a blinded folder should not find."""
        stored = asdict(self) | {"study_path": os.fsencode(self.study_path).hex()}
        write_atomically(Path(self.work, PLAN_FILE), json.dumps(stored).encode())

    @classmethod
    def load(cls, work: Path) -> "Plan":
        stored = json.loads((work / PLAN_FILE).read_bytes())
        stored["study_path"] = os.fsdecode(bytes.fromhex(stored["study_path"]))
        return cls(**stored | {"jobs": [Job(**job) for job in stored["jobs"]]})
