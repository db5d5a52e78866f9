"""The command line. Each command imports what it needs, so that `--help` is quick."""

import atexit
import gc
import signal
import sys
from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from typer.core import TyperCommand

import survlib
from survlib import system
from survlib.errors import RunError, explained, harmless

app = typer.Typer(
    help="From a clinical trial's time-to-event data to its statistical report.\n\n"
    "Exit status: 0 done; 2 the study file or the data is wrong; 3 an alert held the update back; 1 anything else.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
StudyPath = Annotated[Path, typer.Argument(metavar="STUDY", help="The study file.")]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The output folder.")]
Cores = Annotated[int | None, typer.Option(min=1, metavar="N", help="How many cores to use; by default, all.")]
Blinded = Annotated[bool, typer.Option("--blinded", help="Pool the arms, whatever the study file says.")]


def _say(line: str) -> None:
    print(harmless(line), flush=True)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"survlib {survlib.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
) -> None:
    pass


@app.command()
def demo(
    out: Out = Path("results"),
    cores: Cores = None,
    html_only: Annotated[bool, typer.Option("--html-only", help="Make no PDF, and so do without Pango.")] = False,
    example: Annotated[
        Literal["default", "plan", "outcomes"],
        typer.Option(help="Published trials; an oncology trial through its looks; or a heart-failure trial."),
    ] = "default",
) -> None:
    """Build an example study, in three languages."""
    from survlib.pipeline import demo

    demo.demo(example, out, cores, html_only, _say)


@app.command()
def init(
    data: Annotated[Path, typer.Argument(metavar="DATA", help="The data file.")],
    out: Annotated[Path, typer.Option(metavar="STUDY", help="The study file to write.")] = Path("study.yaml"),
) -> None:
    """Draft a study file from a data file."""
    from survlib.drafting.command import write_draft

    for line in write_draft(data, out):
        _say(line)


@app.command()
def check(study: StudyPath, blinded: Blinded = False) -> None:
    """Read and validate everything; compute nothing."""
    from survlib.pipeline import checking

    for line in [*checking.overview(study, blinded), f"{study} is ready to run."]:
        _say(line)


class _WithOptionalReason(TyperCommand):
    """Typer has no option whose value may be left out, so the word after --accept is handed to a hidden one."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ours = args[: args.index("--")] if "--" in args else args
        with_values = {name for each in self.params if not getattr(each, "is_flag", True) for name in each.opts}
        after_a_word = zip(["", *ours], ours, strict=False)
        arguments = [
            n for n, (before, word) in enumerate(after_a_word) if word[:1] != "-" and before not in with_values
        ]
        words = []
        for position, word in enumerate(ours):
            if word.startswith("--accept="):
                words += ["--accept", "--reason", word.removeprefix("--accept=")]
            elif word == "--accept" and position + 1 in arguments and len(arguments) > 1:  # or else it is the study
                words += ["--accept", "--reason"]
            else:
                words.append(word)
        return super().parse_args(ctx, [*words, *args[len(ours) :]])


@app.command(cls=_WithOptionalReason)
def run(
    study: StudyPath,
    snakemake: Annotated[list[str] | None, typer.Argument(metavar="[-- SNAKEMAKE OPTIONS]", help="Passed on.")] = None,
    out: Out = Path("results"),
    cores: Cores = None,
    results_only: Annotated[bool, typer.Option("--results-only", help="Make results.csv and no report.")] = False,
    work: Annotated[Path | None, typer.Option(metavar="DIR", help="Keep the disposable work files here.")] = None,
    slurm: Annotated[bool, typer.Option("--slurm", help="Submit the jobs to Slurm.")] = False,
    accept: Annotated[
        bool, typer.Option("--accept", help='Publish the update that an alert held back. A "REASON" may follow.')
    ] = False,
    reason: Annotated[str, typer.Option(hidden=True)] = "",
    look: Annotated[
        str | None, typer.Option(metavar="NAME", help="Make this look. Without it, nothing is tested.")
    ] = None,
    cutoff: Annotated[str | None, typer.Option(metavar="DATE", help="Cut every analysis at this date.")] = None,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="The date of the data, printed on every page.")
    ] = None,
    amend: Annotated[
        str | None, typer.Option(metavar="REASON", help="Allow a changed plan, or the latest look on corrected data.")
    ] = None,
    blinded: Blinded = False,
) -> None:
    """Build a study's delivery, or bring it up to date."""
    from survlib.keys.flags import Flags
    from survlib.pipeline import runner

    options = [*(runner.slurm_options() if slurm else []), *(snakemake or [])]
    flags, accepted = Flags(look, cutoff, as_of, blinded), accept and (reason or True)
    runner.run(study, out, runner.Options(cores, results_only, work, options, accepted, flags, amend), _say)


@app.command()
def verify(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A delivery.")],
    rerun: Annotated[Path | None, typer.Option(metavar="STUDY", help="Also rebuild this study and compare.")] = None,
    cores: Cores = None,
) -> None:
    """Check a delivery against its manifest."""
    from survlib import verification

    verification.verify(folder, rerun, cores, _say)


@app.command()
def crosscheck(
    study: StudyPath,
    out: Out = Path("results"),
    write_only: Annotated[bool, typer.Option("--write-only", help="Write check.R, and do not run it.")] = False,
) -> None:
    """Have R compute a delivery's main numbers again."""
    from survlib.crosscheck import command

    command.crosscheck(study, out, write_only, _say)


@app.command()
def validate(
    out: Out = Path("validation"),
    cases: Annotated[Path | None, typer.Option(metavar="DIR", help="Run the cases in this folder instead.")] = None,
) -> None:
    """Qualify this installation on the reference cases."""
    from survlib.qualification import qualify

    qualify.qualify(out, cases, _say)


def _interrupt(*_: object) -> None:
    raise RunError("Interrupted. The last complete delivery is intact.")


def main() -> None:
    gc.set_threshold(100_000)  # most of a short run is imports, which make no garbage
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    for number in system.stop_signals():
        signal.signal(number, _interrupt)
    try:
        with explained():
            app(prog_name="survlib")
    except RunError as error:
        print(harmless(str(error)), file=sys.stderr)
        sys.exit(error.exit_status)
