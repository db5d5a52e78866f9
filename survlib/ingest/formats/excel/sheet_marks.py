"""What a sheet holds and calamine does not tell: its merged ranges, its error cells and its uncalculated formulas.

Rows and columns count from 0.
"""

from dataclasses import dataclass, field

Place = tuple[int, int]  # row, column


@dataclass
class Marks:
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # the first and last cell of each range
    errors: dict[Place, str] = field(default_factory=dict)
    uncalculated: list[Place] = field(default_factory=list)


def cell_name(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        letters = chr(ord("A") + column % 26) + letters
        column = column // 26 - 1
    return f"{letters}{row + 1}"
