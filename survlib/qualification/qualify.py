"""Run every reference case and write the qualification report."""

import platform
from collections.abc import Callable
from pathlib import Path

from survlib.documents.fitting import MOST_ROWS
from survlib.documents.formats.html import render_html
from survlib.documents.layout.numbering import numbered
from survlib.errors import InputError, RunError
from survlib.files import digest, write_atomically
from survlib.pipeline.planning.software import CITED, versions
from survlib.qualification.comparison import CASES, Outcome, run_case
from survlib.spreadsheet import write_csv
from survlib.tables.model import Block, Document, Paragraph, Section, Table
from survlib.wording.language import writing_in

_HEADERS = ("Quantity", "Source", "Expected", "Obtained", "Tolerance", "Result")


def _shown(value: str) -> str:
    try:
        return f"{float(value):.10g}"
    except ValueError:
        return value or "NE"


def _tables(case: str, outcomes: list[Outcome]) -> list[Block]:
    tables: list[Block] = []
    for start in range(0, len(outcomes), MOST_ROWS):
        table = Table(f"{digest(case)}-{start}", case, [(header,) for header in _HEADERS], stub=2, align="centre")
        for row in outcomes[start : start + MOST_ROWS]:
            quantity = row.quantity if row.case == case else f"{row.case}: {row.quantity}"
            table.add(quantity, row.source, _shown(row.expected), _shown(row.obtained), row.tolerance, row.result)
        tables.append(table)
    return tables


def _page(by_case: dict[str, list[Outcome]], failures: list[Outcome], verdict: str) -> bytes:
    installed = versions(with_pdf=False)
    software = ", ".join(f"{name} {installed[name]}" for name in CITED)
    libraries = ", ".join(f"{name} {version}" for name, version in installed.items() if name not in CITED)
    about = (
        "A value passes when it is within the absolute tolerance of the expected one. NE marks a quantity that cannot "
        'be estimated, which passes when survlib leaves it empty and gives a reason. The source "definition" is a '
        "slow, direct computation of the formula."
    )
    sections = [Section("summary", "Summary", [Paragraph(about), *_tables("Failures", failures)])]
    sections += [Section("case", case, _tables(case, outcomes)) for case, outcomes in by_case.items()]
    sections.append(Section("libraries", "Other installed libraries", [Paragraph(libraries)]))
    facts = [("Result", verdict), ("System", f"{platform.system()} {platform.machine()}"), ("Software", software)]
    with writing_in("en"):
        document = Document("en", "survlib", "Installation qualification", facts, numbered(sections))
        document.signatures = ["Reviewed by"]
        return render_html(document).encode()


def qualify(out: Path, cases: Path | None, say: Callable[[str], None]) -> None:
    by_case = {}
    for expected in sorted((cases or CASES).glob("*/expected.csv")):
        outcomes = by_case[expected.parent.name] = run_case(expected.parent)
        say(f"{expected.parent.name}: {sum(row.result == 'pass' for row in outcomes)} of {len(outcomes)} pass")
    everything = [row for outcomes in by_case.values() for row in outcomes]
    if not everything:
        raise InputError(f"{cases or CASES}: holds no case. Each is a folder with study.yaml and expected.csv.")
    failures = [row for row in everything if row.result != "pass"]
    verdict = f"{'FAIL' if failures else 'Pass'}: {len(everything) - len(failures)} of {len(everything)} values agree"
    write_atomically(out / "validation.csv", write_csv([Outcome._fields, *everything]))
    write_atomically(out / "validation.html", _page(by_case, failures, verdict))
    say(f"Made {out / 'validation.html'} and {out / 'validation.csv'}")
    if failures:
        lines = (
            f"{row.case}: {row.quantity}: expected {_shown(row.expected)}, obtained {_shown(row.obtained)}"
            for row in failures
        )
        raise RunError("\n".join([*lines, verdict]))
    say(verdict)
