"""Drawing and reshaping on the map, with a mouse, a finger or the keys. Positions are the map's degrees, x first."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Sequence
from typing import Any, NamedTuple

from nicegui import ui
from nicegui.events import GenericEventArguments

from sondage.web.map_view import MapView

Rings = list[list[list[float]]]
#: Gets the corners, and the degrees of latitude within which the hand is taken to have hit something.
Handler = Callable[[Rings, float], Awaitable[object]]


class Unfinished(NamedTuple):
    rings: Rings
    reach: float
    enough: bool  #: whether it has the corners that its form takes


class Pen(ui.element, component="pen.js"):
    def __init__(self, view: MapView) -> None:
        super().__init__()
        self._props["map-id"] = view.id
        self._on_done: Handler | None = None
        self._on_cancel: Callable[[], Any] | None = None
        #: The corners that were set or moved, and not yet saved.
        self.unfinished: Unfinished | None = None
        self._turn = 0
        self.on("changed", self._changed)
        self.on("done", self._done)
        self.on("cancelled", lambda: self._on_cancel and self._on_cancel())

    def draw(self, form: str, colour: str, on_done: Handler, on_cancel: Callable[[], Any]) -> None:
        self._take(on_done, on_cancel)
        self.run_method("draw", form, colour, self._turn)

    def reshape(
        self, form: str, rings: Sequence[Any], colour: str, on_done: Handler, on_cancel: Callable[[], Any]
    ) -> None:
        self._take(on_done, on_cancel)
        self.run_method("reshape", form, colour, rings, self._turn)

    def stop(self) -> None:
        if self._on_done:
            self._take(None, None)
            self.run_method("stop")

    def _take(self, on_done: Handler | None, on_cancel: Callable[[], Any] | None) -> None:
        self._on_done, self._on_cancel, self.unfinished = on_done, on_cancel, None
        self._turn += 1

    def _changed(self, event: GenericEventArguments) -> None:
        if event.args["turn"] == self._turn:
            self.unfinished = Unfinished(**figure) if (figure := event.args["figure"]) else None

    async def _done(self, event: GenericEventArguments) -> None:
        if self._on_done:
            await self._on_done(event.args["rings"], event.args["reach"])
