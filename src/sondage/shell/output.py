"""Text, JSON and progress on the terminal. Users' text is never read as markup or control codes."""

from __future__ import annotations

import shutil
import sys
import textwrap
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import typer

from sondage.files.text import printable
from sondage.progress import Advance

if TYPE_CHECKING:
    from rich.console import RenderableType
    from rich.live import Live

#: Seconds that a job may take before it shows its progress. Two short jobs in a row stay within two seconds.
_PATIENCE, _PATIENCE_IN_A_LOG = 0.6, 2.0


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


@dataclass(eq=False)
class _Job:
    label: str
    total: int | None
    done: int = 0


class _Bar:
    """One bar for jobs within jobs. It shows the outermost that knows its length, or else the innermost."""

    def __init__(self) -> None:
        self.jobs: list[_Job] = []
        self.live: Live | None = None

    @property
    def job(self) -> _Job:
        jobs = list(self.jobs) or [_Job("", None)]  # another thread draws
        return next((job for job in jobs if job.total is not None), jobs[-1])

    def start(self) -> None:
        if not sys.stderr.isatty():
            say(f"{self.job.label}...", error=True)
            return
        from rich.console import Console
        from rich.live import Live

        console = Console(stderr=True)
        self.live = Live(
            console=console, get_renderable=self.draw, transient=True, redirect_stdout=False, redirect_stderr=False
        )
        self.live.start(refresh=True)

    def draw(self) -> RenderableType:
        from rich.progress_bar import ProgressBar
        from rich.table import Table
        from rich.text import Text

        job, row = self.job, Table.grid(padding=(0, 1))
        share = f"{job.done / job.total:.0%}" if job.total else ""
        row.add_row(Text(printable(job.label)), ProgressBar(job.total, job.done, width=30), share)
        return row

    @contextmanager
    def shown(self) -> Iterator[None]:
        timer = threading.Timer(_PATIENCE if sys.stderr.isatty() else _PATIENCE_IN_A_LOG, self.start)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
            if self.live:
                self.live.stop()
                self.live = None


_bar = _Bar()


@contextmanager
def show_progress(label: str, total: int | None) -> Iterator[Advance]:
    """A bar on standard error once the job has taken a while; in a log, one line."""
    job = _Job(label, total)

    def advance(steps: int) -> None:
        job.done += steps

    _bar.jobs.append(job)
    try:
        with _bar.shown() if len(_bar.jobs) == 1 else nullcontext():
            yield advance
    finally:
        _bar.jobs.remove(job)
