"""What the steps of one open page share: the folder, the case, the map, and the ways to work and to pass files."""

from __future__ import annotations

import os
import re
from collections.abc import Awaitable, Callable
from contextvars import ContextVar
from functools import partial
from inspect import isawaitable
from pathlib import Path
from typing import Any, Literal, TypeVar
from urllib.parse import quote

from nicegui import background_tasks, ui

from sondage.consultation.alternatives import for_the_page
from sondage.consultation.answers import COMPLETING
from sondage.consultation.dossier import Dossier
from sondage.errors import InputError, SondageError
from sondage.files.inputs import check_reach
from sondage.frames.crs import Projection
from sondage.web.map_view import MapView
from sondage.web.transfer import Drop
from sondage.web.work import Job

Result = TypeVar("Result")
Step = Literal["start", "drawing", "questions", "advice", "results", "stopped"]
_is_listening = ContextVar("is_listening", default=False)


class Desk:
    #: There from the moment that a case is open, and so in every step.
    dossier: Dossier
    #: Opens a step, or shows it afresh.
    go: Callable[[Step], Awaitable[None]]
    #: Puts the site as the case has it now on the map, or takes it off.
    show_site: Callable[[bool], None]

    def __init__(self, folder: Path, map_view: MapView) -> None:
        self.folder, self.map, self.client = folder, map_view, map_view.client
        #: The work that is running or waiting, and its name if a later request is to replace it.
        self.jobs: dict[Job, str | None] = {}
        #: What a step wants to find again when it is opened the next time.
        self.kept: dict[str, Any] = {}
        #: That of the site, once its map has been read.
        self.projection: Projection | None = None
        self._lasting: set[Job] = set()
        self._listeners: list[Callable[[], Any]] = []
        self.client.on_delete(self.cancel)

    async def run(
        self, label: str, function: Callable[..., Result], *arguments: Any, replaces: str = "", cancellable: bool = True
    ) -> Result:
        """Do work beside the page, which shows its progress. Raises a `SondageError`, or `Cancelled`.

        Earlier work with the same name in `replaces` is cancelled.
        """
        for job in [job for job, name in self.jobs.items() if name == replaces]:
            job.cancel()
        job = Job(label, partial(function, *arguments), cancellable)
        self.jobs[job] = replaces or None
        if _is_listening.get():
            self._lasting.add(job)
        try:
            return await job.result()
        finally:
            del self.jobs[job]
            self._lasting.discard(job)
            for notice in job.notices:
                self.tell(notice.replace(f"{self.folder}{os.sep}", ""))

    def cancel(self) -> None:
        for job in self.jobs:
            job.cancel()

    def leave_step(self) -> None:
        """Drop the work and the layers of the step, but not what listeners do for the whole page."""
        for job in self.jobs.keys() - self._lasting:
            job.cancel()
        self.map.hide_passing()

    def tell(self, text: str) -> None:
        with self.client:
            ui.notify(self.plain(text), position="bottom", multi_line=True, close_button="Close", timeout=8000)

    def on_change(self, listener: Callable[[], Any]) -> None:
        """Hear of every change of the case, made on this page or elsewhere, as long as the page lives."""
        self._listeners.append(listener)

    def changed(self) -> None:
        """To be called after a change of the case."""

        async def notify(listener: Callable[[], Any]) -> None:
            _is_listening.set(True)
            with self.map:
                if isawaitable(outcome := listener()):
                    await outcome

        for listener in self._listeners:
            background_tasks.create(notify(listener))

    def upload(self, label: str, on_files: Callable[[list[Path]], Any], multiple: bool = True) -> Drop:
        """Put a place to drop files on the page. `on_files` gets their paths in the folder, and may be async."""
        return Drop(self.folder, label, on_files, multiple)

    def link(self, file: Path) -> str:
        """The address of a file in the folder, key included. A page opens in the browser; all else is saved."""
        return f"{self.client.request.scope['app_root_path']}/files/{quote(self.name_of(file))}"

    def download(self, file: Path | bytes, name: str = "") -> None:
        """Have the browser save a file of the folder, or this content under a name."""
        with self.client:
            if isinstance(file, bytes):
                ui.download.content(file, name)
            else:
                ui.download.from_url(f"/files/{quote(self.name_of(file))}?save=true", name or file.name)

    def name_of(self, file: Path) -> str:
        """The path as seen from the folder."""
        check_reach(file, writing=True)
        return Path(os.path.relpath(file, self.folder)).as_posix()

    def plain(self, text: str) -> str:
        """Without what only the terminal's user needs: hints, the names of facts, and the way to the folder."""
        text = text.replace(f"{self.folder}{os.sep}", "")
        return for_the_page(text, self.dossier.knowledge) if hasattr(self, "dossier") else text

    def in_words(self, error: SondageError, with_line: bool = False) -> str:
        """An error for the page. The line of the case file is left out: the user is talking, not editing."""
        case = self.dossier.path if hasattr(self, "dossier") else None
        if isinstance(error, InputError) and not with_line and error.file in (None, case):
            error = InputError(re.sub(r"^[a-z_]+(\.[\w-]+)+: ", "", error.cause), error.mend)
        text = str(error).replace(f"{self.folder}{os.sep}", "").replace("`", "").removesuffix(f" {COMPLETING}")
        text = text if with_line else self.plain(text)
        first, space, rest = text.partition(" ")
        return (first.capitalize() if first.isalpha() else first) + space + rest

    def fault(self, error: SondageError, with_line: bool = False) -> ui.label:
        """Put an error on the page."""
        return ui.label(self.in_words(error, with_line)).classes("fault").props("role=alert")
