"""Text, JSON and progress on the terminal. Users' text is never read as markup or control codes."""

from __future__ import annotations

import shutil
import sys
import textwrap
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import typer

from sondage.files.text import printable
from sondage.progress import Advance

#: Seconds that a job may take before it shows its progress.
_PATIENCE = 1.5
_showing = threading.Lock()


def width() -> int:
    return max(40, min(shutil.get_terminal_size((110, 24)).columns - 1, 120))


def say(text: str = "", *, bold: bool = False, colour: str | None = None, error: bool = False) -> None:
    typer.secho("\n".join(map(printable, text.split("\n"))), bold=bold or None, fg=colour, err=error)


def say_json(data: Any) -> None:
    from sondage.files.json import to_json

    sys.stdout.write(to_json(data))


def wrapped(paragraphs: Iterable[str], indent: int = 11) -> list[str]:
    """The lines of these paragraphs in a column; with a dash before each paragraph if there are several."""
    texts = list(paragraphs)
    dash = "- " * (len(texts) > 1)
    wrapper = textwrap.TextWrapper(
        width() - indent, dash, " " * len(dash), break_long_words=False, break_on_hyphens=False
    )
    return [line for text in texts for line in wrapper.wrap(printable(text))]


def labelled(label: str, paragraphs: Iterable[str], *, colour: str | None = None, indent: int = 11) -> None:
    """Paragraphs in a column beside a label."""
    for number, line in enumerate(wrapped(paragraphs, indent)):
        typer.echo(typer.style(("" if number else label).ljust(indent), bold=True, fg=colour) + line)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns as wide as their cells."""
    cells = [[printable(str(cell)) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for number, row in enumerate(cells):
        say("  ".join(cell.ljust(size) for cell, size in zip(row, widths, strict=True)).rstrip(), bold=number == 0)


@contextmanager
def show_progress(label: str, total: int | None) -> Iterator[Advance]:
    """A bar on standard error once the job has taken a while; in a log, one line. Jobs within a job show nothing."""
    if not _showing.acquire(blocking=False):
        yield lambda steps: None
        return
    done, bars = 0, []

    def start() -> None:
        if not sys.stderr.isatty():
            say(f"{label}...", error=True)
            return
        from rich.console import Console
        from rich.markup import escape
        from rich.progress import Progress

        bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False)
        bars.append((bar, bar.add_task(escape(printable(label)), total=total, completed=done)))
        bar.start()

    def advance(steps: int) -> None:
        nonlocal done
        done += steps
        for bar, job in bars:
            bar.update(job, completed=done)

    timer = threading.Timer(_PATIENCE, start)
    timer.start()
    try:
        yield advance
    finally:
        timer.cancel()
        timer.join()
        for bar, _ in bars:
            bar.stop()
        _showing.release()
