import itertools
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

from survlib.drafting.command import write_draft
from survlib.endpoints.kinds import read_any
from survlib.errors import InputError
from survlib.study import load_study
from tests.ingest.conftest import outside, trial

__all__ = ["outside", "trial"]  # fixtures


@dataclass
class Drafted:
    """A study file as `init` wrote it, and what it printed."""

    path: Path
    told: str

    @property
    def analyses(self):
        return load_study(self.path).study.analyses

    def subjects(self, name=None):
        [name] = [name] if name else self.analyses
        return read_any(self.analyses[name], self.path.parent, name)[0]

    def outcomes(self, name=None):
        """The times of the events, and those of the censorings."""
        subjects = self.subjects(name)
        events = np.isfinite(subjects.right)
        return sorted(subjects.right[events].tolist()), sorted(subjects.left[~events].tolist())

    @property
    def stop(self):
        with pytest.raises(InputError, match="is not settled") as raised:
            load_study(self.path)
        return str(raised.value)

    def choose(self, topic, words):
        """Edit the file as its message says: take the first choice that holds these words."""
        lines = self.path.read_text(encoding="utf-8").split("\n")
        question = next(at for at, line in enumerate(lines) if line.startswith(f"    unsettled_{topic}:"))
        at = next(at for at in range(question + 1, len(lines)) if lines[at].startswith("    # ") and words in lines[at])
        while lines[at + 1].startswith("    #") and not lines[at + 1].startswith("    # "):
            at += 1
            lines[at] = lines[at].replace("#", "", 1)
        del lines[question]
        self.path.write_text("\n".join(lines), encoding="utf-8")
        return self


@pytest.fixture
def draft(tmp_path):
    """Drafts a file, or CSV text in which ` / ` may separate the lines."""
    numbers = itertools.count()

    def drafted(data, asker=None, name="data.csv"):
        if not isinstance(data, Path):
            (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.replace(" / ", "\n").encode())
            data = tmp_path / name
        out = tmp_path / "plans" / f"study{next(numbers)}.yaml"
        return Drafted(out, "\n".join(write_draft(data, out, asker)))

    return drafted
