"""Draw the formulas that the package ships: `python -m survlib.outputs.methods.typesetting`."""

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

from survlib.outputs.methods.formulas import FOLDER, FORMULAS
from survlib.plotting.canvas import export, house_style
from survlib.tables.model import Image


def typeset(source: str) -> Image:
    """As one outline, since neither WeasyPrint nor every browser sets MathML."""
    with house_style(), rc_context({"text.parse_math": True}):
        outline = TextPath((0, 0), f"${source}$", prop=FontProperties(size=10.5))
        points = np.asarray(outline.vertices)[outline.codes != outline.CLOSEPOLY]
        (left, bottom), (right, top) = points.min(axis=0) - 1, points.max(axis=0) + 1
        figure = Figure(((right - left) / 72, (top - bottom) / 72), dpi=72)
        placed = Affine2D().translate(-left, -bottom).scale(1 / 72) + figure.dpi_scale_trans
        figure.add_artist(PathPatch(outline, transform=placed, facecolor="black", linewidth=0))
        return export(figure, with_png=True)


def main() -> None:
    for stale in FOLDER.iterdir():
        stale.unlink()
    for name, source in FORMULAS.items():
        image = typeset(source)
        (FOLDER / f"{name}.svg").write_bytes(image.svg)
        (FOLDER / f"{name}.png").write_bytes(image.png or b"")


if __name__ == "__main__":
    main()
