"""The page: a side panel with the steps, and the map. Its address names the case and the step, so a reload is safe."""

from __future__ import annotations

import asyncio
import json
import os
import time
from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import get_args

from nicegui import background_tasks, ui

from sondage.consultation.answers import as_typed
from sondage.consultation.dossier import Dossier
from sondage.consultation.drawing import FRAME
from sondage.consultation.mending import Remedies
from sondage.consultation.shelf import CASE_SUFFIXES
from sondage.consultation.standing import Standing
from sondage.errors import InputError, SondageError
from sondage.files.inputs import check_reach, stamp
from sondage.files.yaml import Node
from sondage.survey.loading import packs_for, rule_base_of
from sondage.web import background, start, widgets
from sondage.web.desk import Desk, Step
from sondage.web.drawing_board import DrawingBoard
from sondage.web.map_view import MapView
from sondage.web.pen import Pen
from sondage.web.questions import Questions, look
from sondage.web.site_layers import SiteLayers
from sondage.web.work import Cancelled

_TABS: dict[Step, str] = {"questions": "Questions", "advice": "Advice", "results": "Results"}
#: Seconds that work may take before its progress shows, and between looks at the files.
_PATIENCE, _WATCH = 0.5, 1.0
_STYLE = Path(__file__).with_name("page.css")


def page_for(folder: Path) -> Callable[..., Awaitable[None]]:
    async def page(case: str = "", step: str = "questions") -> None:
        shown = Page(folder)
        await ui.context.client.connected(60)
        if case:
            await shown.open_case(folder / case, next((one for one in get_args(Step) if one == step), "questions"))
        else:
            await shown.go("start")

    return page


class Page:
    def __init__(self, folder: Path) -> None:
        ui.add_css(_STYLE)
        ui.colors(primary="#2a6f97")
        self.path: Path | None = None
        self.step: Step = "start"
        self._task: asyncio.Task[None] | None = None
        self._board: DrawingBoard | None = None
        self._is_open = False
        #: Of a case that cannot be opened, the state of its file then. It is tried again when that changes.
        self._unreadable: object = None
        with ui.element("div").classes("desk"):
            with ui.element("main").classes("side"):
                self._head(folder)
                self.panel = ui.element("div").classes("panel")
                with ui.element("div").classes("busy").props("role=status") as self.busy:
                    self.bar = ui.linear_progress(show_value=False, size="3px").props("instant-feedback")
                    self.doing = ui.label()
                    self.stop = widgets.quiet("Cancel", lambda: self.desk.cancel())
                self.busy.visible = False
            self.desk = Desk(folder, MapView())
        self.desk.go = self.go
        self.site = SiteLayers(self.desk)
        self.desk.show_site = lambda shown: self.site.show() if shown else self.site.hide()
        with self.desk.map:
            self.pen = Pen(self.desk.map)
            background.control(self.desk)
        ui.timer(0.2, self._show_progress)
        ui.timer(_WATCH, self._watch)

    def _head(self, folder: Path) -> None:
        with ui.element("header").classes("head"):
            ui.label("Sondage").classes("brand").props("role=heading aria-level=1")
            self.name = ui.label(folder.name).classes("muted case-name")
            self.home = widgets.quiet("All cases", lambda: self.go("start"))
        with ui.element("nav").classes("steps").props("role=tablist aria-label=Steps") as self.steps:
            self.tabs = {step: widgets.plain_button("step", partial(self.go, step)) for step in _TABS}
        for step, tab in self.tabs.items():
            with tab.props("role=tab"):
                ui.label(_TABS[step])
        self.steps.visible = self.home.visible = False

    async def open_case(self, path: Path, step: Step = "questions", map_file: Path | None = None) -> None:
        self.path, self._is_open = Path(os.path.abspath(path)), False
        self.desk.kept.clear()
        self._begin(step, map_file)

    async def go(self, step: Step) -> None:
        if self._board:
            await self._board.after_figure(self._go, step)
        else:
            self._go(step)

    def _go(self, step: Step) -> None:
        if step == "start":
            self.path, self._is_open = None, False
        self._begin(step)

    def _begin(self, step: Step, map_file: Path | None = None) -> None:
        if self._task:
            self._task.cancel()
        self.desk.leave_step()
        self.pen.stop()
        self._board = None
        self.panel.clear()
        with self.panel:
            column = ui.element("div").classes("stack")
        self._task = background_tasks.create(self._show(column, step, map_file))

    async def _show(self, column: ui.element, step: Step, map_file: Path | None) -> None:
        with column:
            try:
                if step == "stopped":
                    raise Cancelled
                self._mark(step)
                if self.path is None or step == "start":
                    self.site.clear()
                    self.desk.map.hide_all()
                    return await start.show(self.desk, self.open_case)
                return await self._show_step(column, step, self.path, map_file)
            except SondageError as error:
                self.desk.fault(error, with_line=not self._is_open)
                if not self._is_open and self.path:
                    self._unreadable = [stamp(self.path)]
                    ui.label("Mend the file in an editor; this page follows.").classes("muted")
            except Cancelled:
                if not column.is_deleted:
                    column.clear()
                    ui.label("The work was cancelled. Your answers are saved.").classes("note")
                    widgets.focus(ui.button("Go on", on_click=lambda: self.go(self.step)).props("outline no-caps"))
                    if self._is_open:
                        await Questions(self.desk, self.site, self._note).show_answers()
        return None

    async def _show_step(self, column: ui.element, step: Step, path: Path, map_file: Path | None) -> None:
        desk, is_new = self.desk, not self._is_open or self.desk.dossier.is_stale
        if is_new:
            self._is_open, self._unreadable = False, None
            desk.dossier = await desk.run("Opening the case", _opened, desk, path, map_file)
            self._is_open = True
        standing = await desk.run("Reading the case", look, desk, self.site)
        self._note(standing)
        self.site.show()
        if is_new or step == "questions":
            desk.changed()
        if step == "drawing":
            self._board = DrawingBoard(desk, self.site, self.pen)
            return await self._board.show()
        if step in ("advice", "results"):
            try:
                return await self._show_outcome(step, standing)
            except SondageError as error:
                column.clear()
                self.desk.leave_step()
                suspects = Remedies.of(desk.dossier.answers, error).facts
                if standing.prompt and not any(fact in desk.dossier.answers.facts for fact in suspects):
                    ui.label(f"There is no advice yet. {desk.in_words(error)}").classes("warning")
                elif not standing.error:
                    standing = replace(standing, prompt=None, error=error)
        self._mark("questions")
        return await Questions(desk, self.site, self._note).show(standing)

    async def _show_outcome(self, step: Step, standing: Standing) -> None:
        """Results come back for a stored plan, whatever has become of the case since."""
        panel = await self.desk.run("Loading", import_module, f"sondage.web.{step}.panel")
        if step == "advice" and standing.prompt:
            with ui.element("div").classes("note remark"):
                ui.label("Some questions are still open. They count as not known.")
                widgets.quiet("Answer them", lambda: self.go("questions"))
        await panel.show(self.desk)

    def _note(self, standing: Standing) -> None:
        for step in ("advice", "results"):
            self.tabs[step].props.set_bool("disabled", not standing.answers)

    def _mark(self, step: Step) -> None:
        self.step = step
        name = os.path.relpath(self.path, self.desk.folder).replace(os.sep, "/") if self.path else ""
        self.name.text = name or self.desk.folder.name
        self.steps.visible = self.home.visible = bool(self.path)
        for own, tab in self.tabs.items():
            tab.props["aria-selected"] = str(own == step or (own, step) == ("questions", "drawing")).lower()
        query = json.dumps({"case": name, "step": step} if self.path else {})
        self.desk.client.run_javascript(
            f"history.replaceState(null, '', '/?' + new URLSearchParams({{key: path_prefix.slice(1), ...{query}}}))"
        )

    def _show_progress(self) -> None:
        jobs = [job for job in self.desk.jobs if time.monotonic() - job.asked_at > _PATIENCE]
        self.busy.visible = bool(jobs)
        if jobs:
            label, share = jobs[0].progress
            self.doing.text = (
                "Stopping" if jobs[0].is_cancelled else label + f", {share or 0:.0%}" * (share is not None)
            )
            self.bar.props.set_bool("indeterminate", share is None)
            self.bar.value, self.stop.visible = share or 0, jobs[0].cancellable

    async def _watch(self) -> None:
        """Show what was changed at the terminal, in an editor or on another page; but not over a figure in hand."""
        if self.pen.unfinished:
            return
        if self._is_open and self.desk.dossier.is_stale:
            self.desk.tell("The case or one of its files was changed elsewhere. This page now shows that.")
        elif not (self.path and self._unreadable and self._unreadable != [stamp(self.path)]):
            return
        self._is_open, self._unreadable = False, None
        await self.go(self.step)


def _opened(desk: Desk, path: Path, map_file: Path | None) -> Dossier:
    check_reach(path, writing=True)
    if path.suffix.lower() not in CASE_SUFFIXES:
        raise InputError("this is not a case file", "The name of one ends in .yaml.", path)
    dossier = Dossier(path, rule_base_of(packs_for(path, ())))
    if map_file:
        dossier.answer(FRAME, as_typed(Node(desk.name_of(map_file))))
    return dossier
