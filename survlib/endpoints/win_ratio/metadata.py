"""What a win ratio's results say beyond their numbers."""

from dataclasses import dataclass, field

from survlib.results.effect import Measure
from survlib.results.metadata import Metadata
from survlib.wording.language import N_

WIN_RATIO = Measure("win_ratio", N_("Win ratio"), is_ratio=True, benefit_sign=1)


@dataclass
class WinMetadata(Metadata):
    components: dict[str, str] = field(default_factory=dict)  # the form of each: time, count or response
