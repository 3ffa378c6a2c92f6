"""Drawing the site: the tools, the list of what was drawn, and the way to a place on a map without a background."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from functools import partial
from inspect import isawaitable
from typing import Any

import numpy as np
import shapely
from nicegui import ui
from pyproj import Geod

from sondage.consultation.drawing import AREA, COURSE, FRAME, HOLE, KEEP_OUT, Drawing, Figure, Tool, form_of, rings_of
from sondage.errors import InputError, SondageError
from sondage.frames.crs import Projection
from sondage.units import format_quantity
from sondage.web import widgets
from sondage.web.desk import Desk
from sondage.web.map_view import Key, Shape, from_screen, on_screen
from sondage.web.pen import Pen, Rings
from sondage.web.positions import read_positions
from sondage.web.site_layers import SiteLayers, colours, style_of

_LAYER = "Drawing"
_SITE_ZOOM = 17
#: In degrees, what the hand can hit on a map that shows a whole country.
_ROUGHEST = 0.07
_ICONS = {AREA: "pentagon", HOLE: "adjust", KEEP_OUT: "block", COURSE: "timeline"}
_KEYS = (
    "Click each corner, then Finish. With the keys: arrows move the map (finely with Shift), Space sets a corner under "
    "the cross, Backspace takes it back, Enter finishes."
)


class DrawingBoard:
    drawing: Drawing

    def __init__(self, desk: Desk, site: SiteLayers, pen: Pen) -> None:
        self.desk, self.site, self.pen = desk, site, pen
        #: The site's local grid, if it has no place on earth.
        self.grid = desk.projection if desk.projection and not desk.projection.has_earth else None
        self.colours = colours(desk.dossier.knowledge)
        self.tool: Tool | None = None
        self.editing: tuple[str, int] | None = None
        self._is_finishing = False

    async def show(self) -> None:
        self.drawing = await self.desk.run("Reading the drawing", Drawing, self.desk.dossier, bool(self.grid))
        with ui.element("div").classes("line"):
            widgets.heading("Draw the site", "title")
            ui.space()
            self.done = ui.button("Done", on_click=lambda: self.desk.go("questions")).props("unelevated no-caps")
        self.desk.map.place(self.grid)
        self._way_there()
        self.tools = ui.element("div").classes("stack tight")
        self.faults = ui.element("div").classes("stack vanishing")
        self.figures = ui.element("div").classes("stack tight")
        asked = self.desk.kept.pop("to draw", None) if self.desk.projection else None
        if tool := next((tool for tool in (KEEP_OUT, *self.drawing.places) if tool.fact == asked), None):
            return self._choose(tool)
        self._refresh()
        return widgets.focus(self.tools if self.desk.projection else self.where)

    async def after_figure(self, action: Callable[..., Any], *arguments: Any, finish: bool = True) -> None:
        """Do what ends the work in hand. That is saved first if it may and can be; else the user is asked."""
        if self._is_finishing:
            return
        if figure := self.pen.unfinished:
            self.faults.clear()
            self._is_finishing = True
            try:
                is_saved = finish and figure.enough and await self._save(figure.rings, figure.reach)
            finally:
                self._is_finishing = False
            if not is_saved:
                self._ask_to_discard(partial(action, *arguments), figure.enough)
                return
        if isawaitable(outcome := action(*arguments)):
            await outcome

    def _ask_to_discard(self, action: Callable[[], Any], enough: bool) -> None:
        async def discard() -> None:
            self._choose()
            await self.after_figure(action)

        def resume() -> None:
            self.faults.clear()
            self.desk.client.run_javascript("document.querySelector('.map-canvas').focus()")

        with self.faults, ui.element("div").classes("warning").props("role=alert") as question:
            ui.label(f"What you are drawing {'is not saved' if enough else 'has too few corners to be saved'}.")
            with ui.element("div").classes("line actions"):
                widgets.quiet("Go on drawing", resume)
                widgets.quiet("Discard it", discard)
        widgets.focus(question, scroll=True)

    def _instead(self, action: Callable[..., Any], *arguments: Any) -> Callable[..., Awaitable[None]]:
        """For a change of the drawing that would mean something else once the work in hand is part of it."""
        return partial(self.after_figure, action, *arguments, finish=False)

    def _way_there(self) -> None:
        is_new = self.desk.projection is None
        self.way = ui.expansion("Go to a position", value=is_new).props("dense")
        with self.way, ui.element("div").classes("stack tight"):
            with ui.element("div").classes("entry"):
                self.where = ui.input(self._coordinates()).props("outlined dense").on("keydown.enter", self._go_there)
                ui.button("Go", on_click=self._go_there).props("outline no-caps")
            self.crs = ui.input("Coordinate system, if you give x and y", placeholder="EPSG:28992")
            self.crs.props("outlined dense").on("keydown.enter", self._go_there).set_visibility(not self.grid)
            self.local = ui.checkbox("No position: draw in metres, without GPS files", on_change=self._unplace)
            self.local.props("dense").classes("muted").set_visibility(is_new)

    def _coordinates(self) -> str:
        return "x, y" if self.grid else "Latitude, longitude"

    def _go_there(self) -> None:
        self.faults.clear()
        try:
            x, y = self._to_screen(read_positions(self.where.value or "", self.crs.value or "", bool(self.grid)))[0]
        except SondageError as error:
            return self._refuse(error)
        self.desk.map.call("goTo", [y, x], _SITE_ZOOM)
        return widgets.focus(self.tools)

    def _unplace(self) -> None:
        self.grid = Projection() if self.local.value else None
        self.drawing.is_local, self.crs.visible = bool(self.grid), not self.grid
        self.where.label = self._coordinates()
        self.desk.map.place(self.grid)
        if self.grid:
            self.desk.map.call("goTo", [0, 0], _SITE_ZOOM)

    def _to_screen(self, xy: Any) -> Any:
        if not self.grid:
            return np.asarray(xy).tolist()
        return shapely.get_coordinates(on_screen(shapely.multipoints(self.grid.from_crs(xy)), self.grid)).tolist()

    def _from_screen(self, degrees: Any) -> Any:
        """To the centimetre, or about that."""
        if not self.grid:
            return np.round(degrees, 7).tolist()
        return self.grid.to_map(from_screen(np.array(degrees), self.grid).round(2)).tolist()

    def _refresh(self) -> None:
        drawing = self.drawing
        self.local.visible = self.local.visible and not drawing.figures
        self.site.show(but={*drawing.figures, *([FRAME] if FRAME not in self.desk.dossier.answers.facts else [])})
        self._show_figures()
        self.tools.clear()
        self.figures.clear()
        with self.tools:
            self._list_tools()
        with self.figures:
            self._list_figures()

    def _show_figures(self) -> None:
        shapes, keys = [], []
        for fact, figures in self.drawing.figures.items():
            for index, figure in enumerate(figures):
                geometry = figure.geometry
                if self.grid:
                    geometry = shapely.transform(geometry, self.grid.from_crs)
                if self.editing != (fact, index):
                    shapes.append(Shape(geometry, style_of(geometry, self.colours[fact]), label=figure.name))
            mark: Any = {"polygon": "area"}.get(form := form_of(figures[0].geometry), form)
            tools = (AREA, COURSE, KEEP_OUT, *self.drawing.places)
            name = next((tool.name for tool in tools if (tool.fact, tool.form) == (fact, form)), figures[0].name)
            keys.append(Key(widgets.sentence(name), self.colours[fact], mark))
        if self.drawing.figures:
            self.desk.map.show(_LAYER, shapes, self.grid, keys, level=35)
        else:
            self.desk.map.hide(_LAYER)

    def _list_tools(self) -> None:
        drawn = self.drawing.figures.get(FRAME)
        layer = self.site.sketch.layer if FRAME in self.desk.dossier.answers.facts else None
        form = form_of(drawn[0].geometry) if drawn else form_of(layer.geometries[0]) if layer else None
        in_metres = not self.grid or self.grid.metres_per_unit == 1  # as a new map on a local grid is read
        usable = {
            AREA: in_metres and (not drawn or form == "polygon"),
            HOLE: bool(drawn) and form == "polygon",
            KEEP_OUT: form == "polygon",
            COURSE: in_metres and (not drawn or form == "line"),
        }
        with ui.element("div").classes("tools"):
            for tool, is_usable in usable.items():
                with self._button("tool", tool, is_usable):
                    ui.icon(_ICONS[tool], size="22px")
                    ui.label(widgets.sentence(tool.name))
        if form == "polygon" and self.desk.dossier.answers.facts.get("frame.kind", "lake") == "lake":
            with ui.element("div").classes("line"):
                ui.label("On a lake:").classes("muted")
                for tool in self.drawing.places:
                    with self._button("chip", tool, True):
                        ui.label(tool.name)
        if self.tool:
            if self.drawing.replaced_by(self.tool):
                label = self.desk.dossier.knowledge.label(self.tool.fact)
                ui.label(f"What you draw takes the place of your answer for the {label}.").classes("warning")
            is_point = self.tool.form == "point"
            ui.label(
                "Click the place, or move the map with the arrows and press Space." if is_point else _KEYS
            ).classes("muted")
            with ui.expansion("Type the position instead" if is_point else "Type the corners instead").props("dense"):
                self._typed_corners("", "Add", self._instead(self._add_typed, self.tool))

    def _button(self, kind: str, tool: Tool, is_usable: bool) -> ui.element:
        button = widgets.plain_button(
            kind, partial(self.after_figure, self._choose, None if tool == self.tool else tool)
        )
        button.props.set_bool("disabled", not is_usable)
        button.props["aria-pressed"] = str(tool == self.tool).lower()
        return button

    def _typed_corners(self, text: str, action: str, on_text: Callable[[str], Any]) -> None:
        system = "" if text else (self.crs.value or "").strip()
        label = f"x, y in {system}" if system and not self.grid else self._coordinates()
        with ui.element("div").classes("stack tight"):
            field = ui.textarea(f"{label}; one on each line", value=text).props("outlined dense rows=4")
            ui.button(action, on_click=lambda: on_text(field.value or "")).props("outline no-caps")

    def _list_figures(self) -> None:
        if self.drawing.figures:
            widgets.heading("Drawn, and saved beside the case")
        for fact, figures in self.drawing.figures.items():
            for index, figure in enumerate(figures):
                with ui.element("div").classes("drawn"):
                    ui.element("i").style(f"background: {self.colours[fact]}")
                    ui.label(figure.name)
                    ui.label(self._size(figure.geometry)).classes("muted")
                    edit = partial(self.after_figure, self._edit, fact, index)
                    widgets.named(widgets.quiet("", edit, "edit"), f"Edit {figure.name}")
                    remove = self._instead(self._change, self.drawing.remove, fact, index)
                    widgets.named(widgets.quiet("", remove, "delete_outline"), f"Remove {figure.name}")
                if self.editing == (fact, index):
                    self._details(fact, index, figure)
        if self.drawing.can_undo:
            with ui.element("div").classes("line actions"):
                widgets.quiet("Undo the last change", self._instead(self._change, self.drawing.undo), "undo")

    def _details(self, fact: str, index: int, figure: Figure) -> None:
        async def rename() -> None:
            if (name.value or "").strip():
                await self.after_figure(self._change, self.drawing.rename, fact, index, name.value)

        def retype(text: str) -> None:
            rings = [read_positions(part, "", bool(self.grid)).tolist() for part in text.strip().split("\n\n")]
            self.drawing.reshape(fact, index, rings)

        rings = rings_of(figure.geometry)
        order = slice(None, None, 1 if self.grid else -1)
        text = "\n\n".join(
            "\n".join(", ".join(f"{one:.8f}".rstrip("0").rstrip(".") for one in xy[order]) for xy in ring)
            for ring in rings
        )
        with ui.element("div").classes("stack tight details"):
            ui.label("Drag a corner on the map, or a middle to add one. A click removes a corner.").classes("muted")
            with ui.element("div").classes("entry"):
                name = ui.input("Name", value=figure.name).props("outlined dense").on("keydown.enter", rename)
                ui.button("Rename", on_click=rename).props("outline no-caps")
            with ui.expansion("Type the corners instead").props("dense"):
                self._typed_corners(text, "Apply", self._instead(self._change, retype))
            if len(rings) > shapely.get_num_geometries(figure.geometry):
                fill = partial(self.after_figure, self._change, self.drawing.fill_holes, fact, index)
                ui.button("Fill its holes", on_click=fill).props("outline no-caps")

    def _size(self, geometry: shapely.Geometry) -> str:
        form = form_of(geometry)
        if self.grid:
            metres = shapely.transform(geometry, self.grid.from_crs)
            area, length = metres.area, metres.length
        else:
            earth = Geod(ellps="WGS84")
            area, length = (
                earth.geometry_area_perimeter(shapely.orient_polygons(geometry))[0],
                earth.geometry_length(geometry),
            )
        return "" if form == "point" else format_quantity(*((area, "m2") if form == "polygon" else (length, "m")), 3)

    def _choose(self, tool: Tool | None = None) -> None:
        self.tool, self.editing = tool, None
        self.pen.stop()
        self.faults.clear()
        self._refresh()
        if tool:
            self.pen.draw(tool.form, self.colours[tool.fact], self._drawn, self._choose)
        else:
            widgets.focus(self.tools)

    def _edit(self, fact: str, index: int) -> None:
        self.tool, self.editing = None, (fact, index)
        self._refresh()
        geometry = self.drawing.figures[fact][index].geometry
        rings = [self._to_screen(ring) for ring in rings_of(geometry)]
        self.pen.reshape(form_of(geometry), rings, self.colours[fact], self._save, self._choose)

    def _reach(self, degrees: float) -> float:
        return float(np.ptp(self._from_screen([[0, 0], [0, degrees]]), axis=0)[1])

    async def _save(self, rings: Rings, reach: float) -> bool:
        """What the pen holds: a new figure, or the new corners of the one that is being edited."""
        tool, editing = self.tool, self.editing

        def save() -> None:
            if editing:
                self.drawing.reshape(*editing, list(map(self._from_screen, rings)), self._reach(reach))
            elif reach > _ROUGHEST:
                raise InputError("the map is too far out to draw on", "Go to the position of your site first.")
            elif tool:
                self.drawing.add(tool, self._from_screen(rings[0]), self._reach(reach))

        return await self._change(save)

    async def _drawn(self, rings: Rings, reach: float) -> None:
        self.pen.stop()
        if not await self._save(rings, reach) and not self.tools.is_deleted:
            self.tool = None
            self._refresh()

    async def _add_typed(self, tool: Tool, text: str) -> None:
        crs = self.crs.value or ""
        if await self._change(lambda: self.drawing.add(tool, read_positions(text, crs, bool(self.grid)).tolist())):
            self.desk.map.fit()

    async def _change(self, action: Callable[..., None], *arguments: Any) -> bool:
        tool = self.tool
        try:
            await self.desk.run("Saving the drawing", action, *arguments, cancellable=False)
        except SondageError as error:
            self._refuse(error)
            return False
        if not self.tools.is_deleted:
            self.way.value = False
            self._choose() if self.tool == tool else self._refresh()  # the next tool may be in hand already
        return True

    def _refuse(self, error: SondageError) -> None:
        if self.faults.is_deleted:
            self.desk.tell(f"The drawing was not changed. {self.desk.in_words(error)}")
        else:
            self.faults.clear()
            with self.faults:
                self.desk.fault(error)
