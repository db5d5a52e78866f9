"""What a submission asks of a PDF beyond what WeasyPrint gives it."""

import io
import re
import zlib

import pikepdf

_EFFORT = 4  # zlib's most takes five times as long, for a file a few percent smaller


def _conform(item: pikepdf.Object) -> None:
    """Fonts are whole, so their names mark no subset. PDF/A forbids smoothing an image, and needs no empty list."""
    for key in ("/BaseFont", "/FontName"):
        if key in item:
            item[key] = pikepdf.Name(re.sub(r"^/[A-Z]{6}\+", "/", str(item[key])))
    if "/Interpolate" in item:
        del item["/Interpolate"]
    for key in ("/Pattern", "/Shading"):
        if key in item and not item[key].keys():
            del item[key]


def _compress(stream: pikepdf.Stream) -> None:
    """Saving would do it twice, since a linearised file is written twice. PDF/A wants its metadata plain."""
    if "/Filter" not in stream and stream.get("/Type") != "/Metadata":
        stream.write(zlib.compress(stream.read_raw_bytes(), _EFFORT), filter=pikepdf.Name.FlateDecode)


def for_submission(pdf: pikepdf.Pdf) -> bytes:
    """Conform to PDF/A, open on the bookmarks, and optimise for fast web view."""
    for item in pdf.objects:
        if isinstance(item, pikepdf.Dictionary | pikepdf.Stream):
            _conform(item)
        if isinstance(item, pikepdf.Stream):
            _compress(item)
    pdf.Root.PageMode = pikepdf.Name.UseOutlines
    result, packed = io.BytesIO(), pikepdf.ObjectStreamMode.generate
    pdf.save(result, linearize=True, deterministic_id=True, fix_metadata_version=False, object_stream_mode=packed)
    return result.getvalue()
