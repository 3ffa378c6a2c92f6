"""The page: a side panel with the steps, and the map."""

from __future__ import annotations

import time
from collections.abc import Awaitable, Callable
from importlib import import_module
from inspect import isawaitable
from pathlib import Path

from nicegui import ui

from sondage.consultation.dossier import Dossier
from sondage.errors import SondageError
from sondage.survey.loading import packs_for, rule_base_of
from sondage.web.desk import Desk, Step
from sondage.web.map_view import MapView
from sondage.web.work import Cancelled

_STEPS: dict[Step, str] = {"questions": "Questions", "advice": "Advice", "results": "Results"}
_PATIENCE = 0.5


def page_for(folder: Path) -> Callable[..., Awaitable[None]]:
    async def page(case: str = "", step: str = "questions") -> None:
        ui.add_css(Path(__file__).with_name("page.css"))
        ui.colors(primary="#2a6f97")
        with ui.element("div").classes("desk"):
            with ui.element("main").classes("side"):
                steps = ui.element("nav").classes("steps")
                panel = ui.element("div").classes("panel")
                with ui.element("div").classes("busy") as busy:
                    label = ui.label()
                    ui.button("Cancel", on_click=lambda: desk.cancel()).props("flat no-caps")
            desk = Desk(folder, MapView())

        async def go(name: Step) -> None:
            desk.cancel()
            desk.map.hide_passing()
            panel.clear()
            with panel, ui.element("div").classes("stack"):
                try:
                    if name != "questions" and isawaitable(
                        shown := import_module(f"sondage.web.{name}.panel").show(desk)
                    ):
                        await shown
                except SondageError as error:
                    desk.fault(error)
                except Cancelled:
                    pass

        def watch() -> None:
            job = next((job for job in desk.jobs if time.monotonic() - job.asked_at > _PATIENCE), None)
            busy.visible, label.text = bool(job), job.progress[0] if job else ""

        desk.go = go
        with steps:
            for name, text in _STEPS.items():
                ui.button(text, on_click=lambda name=name: go(name)).props("flat no-caps role=tab")
        ui.timer(0.2, watch)
        await ui.context.client.connected(30)
        path = folder / (case or "survey.yaml")
        desk.dossier = await desk.run("Opening", lambda: Dossier(path, rule_base_of(packs_for(path, ()))))
        await go(next((name for name in _STEPS if name == step), "questions"))

    return page
