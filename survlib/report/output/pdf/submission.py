"""What a submission asks of a PDF beyond what WeasyPrint gives it."""

import io
import re

import pikepdf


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


def for_submission(pdf: pikepdf.Pdf) -> bytes:
    """Conform to PDF/A, open on the bookmarks, and optimise for fast web view."""
    for item in pdf.objects:
        if isinstance(item, pikepdf.Dictionary | pikepdf.Stream):
            _conform(item)
    pdf.Root.PageMode = pikepdf.Name.UseOutlines
    result, packed = io.BytesIO(), pikepdf.ObjectStreamMode.generate
    pdf.save(result, linearize=True, deterministic_id=True, fix_metadata_version=False, object_stream_mode=packed)
    return result.getvalue()
