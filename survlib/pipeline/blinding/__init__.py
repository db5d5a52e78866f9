"""What keeps subjects' names out of a delivery, and the arms out of everything that a blinded run writes or says.

The study file's words are checked by `screening.screened`, the data as `pipeline.reading` reads them, and every
message by the functions below. The analysis and the report never see an arm, and so cannot leak one.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from survlib.errors import InputError, RunError, explained


def redacted(text: str, study: Path, blinded: bool = False) -> str:
    """A message about this study, less whatever could unblind its reader. `blinded` is the run's flag."""
    from survlib.pipeline.blinding.messages import redactor_for  # only a run that has something to say needs it

    return redactor_for(study, blinded)(text)


def redacted_reason(accept: bool | str, study: Path, blinded: bool = False) -> bool | str:
    """The reason given with --accept is written to the output folder."""
    return redacted(accept, study, blinded) if isinstance(accept, str) else accept


@contextmanager
def redacted_errors(study: Path, blinded: bool = False) -> Iterator[None]:
    """The exit for every error about a study, whether or not its file could be loaded."""
    try:
        with explained():
            yield
    except InputError as error:
        raise InputError(*redacted(str(error), study, blinded).splitlines()) from None
    except RunError as error:
        raise type(error)(redacted(str(error), study, blinded)) from None
    except Exception as bug:
        told = "\n".join(str(each) for each in (bug, bug.__cause__ or bug.__context__) if each)
        if (shown := redacted(told, study, blinded)) == told:
            raise
        raise RuntimeError(f"{type(bug).__name__}: {shown}").with_traceback(bug.__traceback__) from None
