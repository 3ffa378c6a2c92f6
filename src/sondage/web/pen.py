"""Drawing and reshaping on the map, with a mouse, a finger or the keys. Positions are the map's degrees, x first."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Sequence
from typing import Any

from nicegui import ui
from nicegui.events import GenericEventArguments

from sondage.web.map_view import MapView

Rings = list[list[list[float]]]
#: Gets the corners, and the degrees of latitude within which the hand is taken to have hit something.
Handler = Callable[[Rings, float], Awaitable[None]]


class Pen(ui.element, component="pen.js"):
    def __init__(self, view: MapView) -> None:
        super().__init__()
        self._props["map-id"] = view.id
        self._on_done: Handler | None = None
        self._on_cancel: Callable[[], Any] | None = None
        self.on("done", self._done)
        self.on("cancelled", lambda: self._on_cancel and self._on_cancel())

    def draw(self, form: str, colour: str, on_done: Handler, on_cancel: Callable[[], Any]) -> None:
        self._on_done, self._on_cancel = on_done, on_cancel
        self.run_method("draw", form, colour)

    def reshape(
        self, form: str, rings: Sequence[Any], colour: str, on_done: Handler, on_cancel: Callable[[], Any]
    ) -> None:
        self._on_done, self._on_cancel = on_done, on_cancel
        self.run_method("reshape", form, colour, rings)

    def stop(self) -> None:
        if self._on_done:
            self._on_done = self._on_cancel = None
            self.run_method("stop")

    async def _done(self, event: GenericEventArguments) -> None:
        if self._on_done:
            await self._on_done(event.args["rings"], event.args["reach"])
