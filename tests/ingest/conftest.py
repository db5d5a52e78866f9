from dataclasses import dataclass
from pathlib import Path

import pytest

from survlib.endpoints.time_to_event.keys.methods import TimeToEvent
from survlib.endpoints.time_to_event.reading.table import read_event_times
from survlib.errors import InputError


@dataclass
class Trial:
    """Writes a data file and reads it. Without other keys, its columns are `time` and `event`."""

    folder: Path

    def write(self, content, name="data.csv"):
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return self.folder / name

    def read(self, content=None, **keys):
        keys = {"data": "data.csv"} | keys
        if content is not None:
            self.write(content, keys["data"])
        if "left" not in keys:
            keys = {"time": "time"} | ({} if "censor" in keys else {"event": "event"}) | keys
        return read_event_times(TimeToEvent.model_validate(keys), self.folder, "os")

    def rows(self, content=None, **keys):
        """Each subject as (arm, left, right)."""
        subjects, _ = self.read(content, **keys)
        arms = [subjects.arm.levels[code] for code in subjects.arm.codes]
        return list(zip(arms, subjects.left.tolist(), subjects.right.tolist(), strict=True))

    def times(self, content=None, **keys):
        return self.read(content, **keys)[0].left.tolist()

    def refusal(self, content=None, **keys):
        with pytest.raises(InputError) as raised:
            self.read(content, **keys)
        return str(raised.value)


@pytest.fixture
def trial(tmp_path):
    return Trial(tmp_path)


@pytest.fixture
def outside():
    """Published data that the repository may not carry."""
    folder = Path(__file__).parents[3] / "shared" / "outside"
    if not folder.is_dir():
        pytest.skip("the real data files are not beside this checkout")
    return folder
