"""A document as one self-contained HTML page."""

import re
from base64 import b64encode
from collections.abc import Mapping
from functools import partial

from jinja2 import BytecodeCache, ChoiceLoader, DictLoader, FileSystemLoader, PrefixLoader, StrictUndefined
from jinja2.bccache import Bucket
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from survlib.documents.fitting import MOST_ROWS, lay_out
from survlib.documents.fitting.footnotes import run_together
from survlib.documents.fitting.parts import NOTE_SIZE
from survlib.documents.formats import images, outline, trace
from survlib.errors import InputError
from survlib.resources import TEMPLATES
from survlib.tables import fonts
from survlib.tables.model import Document, Image, Printed, Symbol
from survlib.wording.language import _, current, writing_in

_SIGNATURES = {b"\x89PNG": "image/png", b"\xff\xd8": "image/jpeg", b"": "image/svg+xml"}

# "N = 200", "p-value", "(95% CI)"
_BOUND = re.compile(r"([^\s=]{1,20} = [^\s=]{1,20}|\bp-\w{1,12}|\((?=[^()]*%)[^()]{2,14}\))")


class _Compiled(BytecodeCache):
    """Compiling the templates takes longer than filling them in. Jinja checks that the source is still the same."""

    def __init__(self) -> None:
        self.code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self.code.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self.code[bucket.key] = bucket.bytecode_to_string()


_COMPILED = _Compiled()


def _data_url(content: bytes) -> str:
    media_type = next(name for start, name in _SIGNATURES.items() if content.startswith(start))
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def _drawing_url(image: Image, paged: bool) -> str:
    return _data_url((images.for_weasyprint if paged else images.for_browsers)(image.svg))


def _rich(text: str) -> str:
    if isinstance(text, Symbol):
        return Markup().join(Markup("<sub>{}</sub>").format(run) if low else run for run, low in text.runs())
    return text


def _unbroken(text: str) -> str:
    """As `_rich`, and no line ends within a short equation or a confidence level, or after the p of a p-value."""
    if isinstance(text, Symbol):
        return _rich(text)
    pieces = _BOUND.split(text)
    bound = Markup('<span class="bound">{}</span>')
    return Markup().join(bound.format(piece) if at % 2 else piece for at, piece in enumerate(pieces))


def _tooltip(numbers: tuple[Printed, ...]) -> str:
    """The attribute, or nothing."""
    text = trace.tooltip(numbers)
    return Markup(' title="{}"').format(text) if text else ""


def _css_string(text: str) -> str:
    """Nothing in it can end the string or the style sheet."""
    return Markup('"{}"'.format(re.sub(r"""[\\"<\x00-\x1f]""", lambda found: f"\\{ord(found[0]):06x} ", text)))


def _status_height(document: Document) -> int:
    """The points that the status takes at the foot of each page, where it leaves room for the page's number."""
    lines = fonts.wrapped(document.status, 0.84 * fonts.TEXT_WIDTH / NOTE_SIZE, bold=True) if document.status else []
    return 10 * len(lines)


def _render(document: Document, overrides: Mapping[str, str], paged: bool) -> str:
    built_in = FileSystemLoader(TEMPLATES)
    environment = SandboxedEnvironment(
        loader=ChoiceLoader([DictLoader(overrides), built_in, PrefixLoader({"survlib": built_in})]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        bytecode_cache=_COMPILED,
    )
    entries = outline.contents(document)
    environment.filters.update(
        css_string=_css_string,
        data_url=_data_url,
        drawing_url=partial(_drawing_url, paged=paged),
        description=images.description,
        rich=_rich,
        tooltip=_tooltip,
        prose=_unbroken if paged else _rich,
        run_together=run_together,
    )
    environment.globals.update(
        _=_,
        paged=paged,
        status_height=_status_height(document),
        lay_out=lay_out,
        anchor=outline.anchor,
        caption_above=outline.caption_above,
        printed_blocks=outline.printed_blocks,
        entries=entries,
        listed={entry.anchor: entry for top in entries for entry in top.children},
        captions_below=current().captions_below,
        # For users' own blocks.html.j2.
        drawn=lambda layout, part: None,
        most_rows=MOST_ROWS,
        moved_to_file=lambda table: outline.delivered_as_files([table]),
    )
    return environment.get_template("report.html.j2").render(document=document)


def check_templates(overrides: Mapping[str, str]) -> None:
    with writing_in("en"):
        render_html(Document("en", "", "", [], []), overrides)


def render_html(document: Document, overrides: Mapping[str, str] | None = None, *, paged: bool = False) -> str:
    """`overrides` are the user's templates by name; they reach the built-in ones as `survlib/NAME`.

    A `paged` page is the one that the PDF is made from.
    """
    if not overrides:
        return _render(document, {}, paged)
    try:
        return _render(document, overrides, paged)
    except Exception as error:
        _render(document, {}, paged)  # if this fails too, the fault is ours
        name = getattr(error, "name", None) or ", ".join(overrides)
        line = f", line {error.lineno}" if hasattr(error, "lineno") else ""
        raise InputError(
            f"templates: {name}{line}: {type(error).__name__}: {error}. "
            'Correct the template; it should begin with {% extends "survlib/report.html.j2" %}.'
        ) from None
