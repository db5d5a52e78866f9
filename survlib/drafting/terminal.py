"""Putting a draft's questions to whoever sits at the terminal."""

import shutil
import signal
import sys
import textwrap
from dataclasses import dataclass, field

from survlib.drafting.writing import printable
from survlib.errors import RunError
from survlib.ingest.drafting.proposal import Choice, Question


def nobody(question: Question) -> None:
    """Leave every question open."""


@dataclass
class Terminal:
    """Asks each question once. Ctrl-C or the end of input ends the asking, and keeps the answers so far."""

    listening: bool = field(default_factory=lambda: all(each and each.isatty() for each in (sys.stdin, sys.stdout)))
    answers: dict[tuple[str, ...], int | None] = field(default_factory=dict)

    def __call__(self, question: Question) -> Choice | None:
        # Several endpoints share their arms and rows, though each has its own number of events.
        asked = (question.text, *(repr([(key.name, key.value) for key in each.keys]) for each in question.choices))
        if asked not in self.answers and self.listening:
            try:
                self.answers[asked] = _put(question)
            except (EOFError, KeyboardInterrupt, RunError):  # the command turns Ctrl-C into a RunError
                self.listening = False
                print("\nNo more questions. The open ones are kept in the study file.")
        position = self.answers.get(asked)
        return None if position is None else question.choices[position]


def _put(question: Question) -> int | None:
    width = min(shutil.get_terminal_size().columns, 120) - 1

    def show(text: str, start: str = "") -> None:
        indent = " " * len(start)
        print(textwrap.fill(printable(text), width, initial_indent=start, subsequent_indent=indent))

    if sys.platform != "win32":
        signal.siginterrupt(signal.SIGINT, True)  # polars has reads resume, so that Ctrl-C would wait for Enter
    print()
    for paragraph in question.text.split("\n"):
        show(paragraph)
    numbers = [str(number) for number in range(1, len(question.choices) + 1)]
    for number, choice in zip(numbers, question.choices, strict=True):
        show(choice.text, f"{number:>3}. ")
    allowed = "1" if len(numbers) == 1 else f"1 {'or' if len(numbers) == 2 else 'to'} {len(numbers)}"
    while True:
        # `input` would write its prompt to stderr, which may not be the terminal.
        print(f"Type {allowed}, or only Enter to settle it later in the file: ", end="", flush=True)
        try:
            answer = input().strip().rstrip(".")
        except UnicodeDecodeError:
            continue
        if answer in numbers:
            return numbers.index(answer)
        if not answer:
            return None
