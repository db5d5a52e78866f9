"""Where the boxes and arrows of a graph of hypotheses go. Lengths are in points, and y runs down the page.

The boxes stand in one column, which leaves room for long labels. Neighbours are joined across the gap between them.
Longer passes leave by a lane of their own, downwards on the right and upwards on the left, and enter each box at a
port of their own, so that no two arrows share a line unless they share a source.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

PORT = 10.0  # between the arrows on one side of a box: a line of type
LANE = 9.0
LABEL_ROOM = 40.0  # between a box and the first lane
GAP, BARE_GAP = 18.0, 8.0
LEFT, RIGHT = -1, 1

Point = tuple[float, float]
Edge = tuple[int, int]  # the places of its source and its target in the column


@dataclass(frozen=True)
class Arrow:
    """It runs through `points`. Its label stands beside `label_at`, on the side that `align` gives."""

    edge: Edge
    points: list[Point]
    label_at: Point
    align: str
    branches: bool = False  # off a lane that goes on


@dataclass
class _Side:
    """The long passes on one side of the column."""

    sign: int
    edges: list[Edge]
    lanes: dict[int, int] = field(default_factory=dict)  # by source, counted from the boxes

    def __post_init__(self) -> None:
        """The shortest take the inner lanes, and two share a lane if they do not meet."""
        spans: dict[int, set[int]] = {}
        for source, target in self.edges:
            spans[source] = spans.get(source, {source}) | set(range(min(source, target), max(source, target) + 1))
        for source in sorted(spans, key=lambda source: (len(spans[source]), -self.sign * source)):
            taken = {lane for other, lane in self.lanes.items() if spans[other] & spans[source]}
            self.lanes[source] = min(set(range(len(taken) + 1)) - taken)

    @property
    def width(self) -> float:
        return LABEL_ROOM + LANE * max(self.lanes.values()) if self.lanes else 0.0

    def ports(self, box: int) -> list[int]:
        """From the top down, the source of each arrow at this box; its own number stands for the one that leaves."""
        arriving = sorted((source for source, target in self.edges if target == box), key=self.lanes.__getitem__)
        return [*arriving, *([box] if box in self.lanes else [])][:: self.sign]


class Routes:
    def __init__(self, edges: Collection[Edge]) -> None:
        self.short = sorted(edge for edge in edges if abs(edge[0] - edge[1]) == 1)
        self.sides = [
            _Side(sign, sorted(edge for edge in edges if sign * (edge[1] - edge[0]) > 1)) for sign in (LEFT, RIGHT)
        ]

    @property
    def margins(self) -> tuple[float, float]:
        return self.sides[0].width, self.sides[1].width

    def stack(self, heights: Sequence[float], top: float) -> list[tuple[float, float]]:
        """The top and bottom of boxes that hold text of these heights, and their ports."""
        boxes = []
        for box, height in enumerate(heights):
            bottom = top + max(height, *(PORT * (len(side.ports(box)) + 0.5) for side in self.sides))
            boxes.append((top, bottom))
            top = bottom + (GAP if {(box, box + 1), (box + 1, box)} & set(self.short) else BARE_GAP)
        return boxes

    def arrows(self, boxes: Sequence[tuple[float, float]], left: float, right: float) -> list[Arrow]:
        arrows = [self._across(edge, boxes, (left + right) / 2) for edge in self.short]
        for side, wall in zip(self.sides, (left, right), strict=True):
            arrows += [self._around(edge, boxes, side, wall) for edge in side.edges]
        return arrows

    def _across(self, edge: Edge, boxes: Sequence[tuple[float, float]], middle: float) -> Arrow:
        source, target = edge
        sign = target - source
        x = middle + sign * 14 * ((target, source) in self.short)
        start, end = (boxes[source][1], boxes[target][0]) if sign > 0 else (boxes[source][0], boxes[target][1])
        return Arrow(edge, [(x, start), (x, end)], (x + 6 * sign, (start + end) / 2), "left" if sign > 0 else "right")

    def _around(self, edge: Edge, boxes: Sequence[tuple[float, float]], side: _Side, wall: float) -> Arrow:
        source, target = edge

        def port(box: int) -> float:
            ports = side.ports(box)
            return sum(boxes[box]) / 2 + PORT * (ports.index(source) - (len(ports) - 1) / 2)

        lane, start, end = wall + side.sign * (LABEL_ROOM + LANE * side.lanes[source]), port(source), port(target)
        goes_on = any(other == source and side.sign * (further - target) > 0 for other, further in side.edges)
        points = [(wall, start), (lane, start), (lane, end), (wall, end)]
        return Arrow(edge, points, (wall + side.sign * 8, end - 5), "left" if side.sign > 0 else "right", goes_on)
