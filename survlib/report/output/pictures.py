"""The sizes of figures and logos, in points."""

import io
import re

from survlib.report.model import Image

LOGO_WIDTH, LOGO_HEIGHT = 200.0, 45.0


def height_of(image: Image) -> float:
    box = re.search(rb'viewBox="0 0 ([\d.]+) ([\d.]+)"', image.svg)
    assert box is not None
    return image.width * float(box[2]) / float(box[1])


def pixels(content: bytes) -> tuple[int, int]:
    from PIL import Image as Bitmap

    with Bitmap.open(io.BytesIO(content)) as bitmap:
        return bitmap.size


def fitted(content: bytes, widest: float, tallest: float) -> tuple[float, float]:
    """The largest width and height within these bounds that keep a PNG's or a JPEG's shape."""
    across, down = pixels(content)
    scale = min(widest / across, tallest / down)
    return scale * across, scale * down
