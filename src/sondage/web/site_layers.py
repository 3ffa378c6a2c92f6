"""The layers that follow from the answers alone: the area, what is left out of it, and the places on a lake."""

from __future__ import annotations

from collections.abc import Collection, Hashable
from itertools import cycle

import shapely

from sondage.consultation.drawing import EXCLUDE, FRAME
from sondage.consultation.sketch import Sketch, influences, signature, sketch_of
from sondage.errors import SondageError
from sondage.files.cells import label
from sondage.inference.knowledge import Knowledge
from sondage.web.desk import Desk
from sondage.web.map_view import Key, Shape
from sondage.web.widgets import sentence

_AREA, _LEFT_OUT = "#2a6f97", "#a4262c"
_PLACES = ("#7b4fa3", "#8a6d3b", "#4d5d68", "#c2571a", "#1b8a6b", "#b0387b")
#: Beyond these a browser slows down, so the map is thinned or goes without pop-ups. The plan uses all of it.
_MOST_CORNERS, _MOST_POPUPS, _MOST_ROWS = 100_000, 2_000, 12


def colours(knowledge: Knowledge) -> dict[str, str]:
    return {FRAME: _AREA, EXCLUDE: _LEFT_OUT, **dict(zip(influences(knowledge), cycle(_PLACES)))}


def style_of(geometry: shapely.Geometry, colour: str, fill: float = 0.12) -> dict[str, object]:
    if shapely.get_dimensions(geometry) == 0:
        return {"color": "#fff", "weight": 2, "fillColor": colour, "fillOpacity": 1, "radius": 8}
    return {"color": colour, "weight": 2 if geometry.area else 2.5, "fillOpacity": fill}


class SiteLayers:
    def __init__(self, desk: Desk) -> None:
        self.desk, self.sketch = desk, Sketch()
        self._signature: Hashable = None
        self._shown: tuple[Sketch | None, Collection[str]] = None, ()
        self._names: list[str] = []
        self._in_view: object = None

    def read(self) -> SondageError | None:
        """For the worker. Gives what is wrong with the map."""
        now = self.desk.dossier, signature(self.desk.dossier.answers)
        if now != self._signature:
            self.sketch, self._signature = sketch_of(self.desk.dossier), now
        return self.sketch.error

    def clear(self) -> None:
        self.sketch, self._signature = Sketch(), None
        self.show()
        self.desk.map.place(None)
        self.desk.map.call("showWorld")

    def hide(self) -> None:
        self.desk.map.hide(*self._names)
        self._names, self._shown, self._in_view = [], (None, ()), None

    def show(self, but: Collection[str] = ()) -> None:
        """`but` are the facts whose maps are being drawn."""
        sketch, view = self.sketch, self.desk.map
        if self._shown[0] is sketch and self._shown[1] == but:
            return
        self._shown = sketch, but
        view.hide(*self._names)
        self._names = []
        if sketch.layer is None:
            if not but:
                self.desk.projection = self._in_view = None
                view.place(None)
            return
        projection = self.desk.projection = sketch.layer.projection
        view.place(projection)
        knowledge = self.desk.dossier.knowledge
        colour = colours(knowledge)
        layers = [(FRAME, "Area" if sketch.layer.kind == "polygons" else "Water courses", self._frame(), 10)]
        if sketch.left_out is not None:
            layers.append(
                (EXCLUDE, "Kept out", [Shape(sketch.left_out, style_of(sketch.left_out, _LEFT_OUT, 0.25))], 25)
            )
        for fact, places in sketch.places.items():
            kind = sentence(influences(knowledge)[fact][0])
            shapes = [Shape(one, style_of(one, colour[fact]), kind) for one in places]
            layers.append((fact, sentence(knowledge.label(fact)), shapes, 30))
        for fact, name, shapes, level in layers:
            if fact not in but and shapes and not shapes[0].geometry.is_empty:
                key = Key(name, colour[fact], ("point", "line", "area")[shapely.get_dimensions(shapes[0].geometry)])
                view.show(name, shapes, projection, [key], level=level, keep=True)
                self._names.append(name)
        if not but and self._in_view != (place := (projection.bounds, projection.centre, projection.own_crs)):
            self._in_view = place
            view.fit(layers[0][1])

    def _frame(self) -> list[Shape]:
        layer = self.sketch.layer
        assert layer is not None
        geometries = layer.geometries
        if shapely.get_num_coordinates(geometries).sum() > _MOST_CORNERS:
            west, south, east, north = shapely.total_bounds(geometries)
            geometries = shapely.simplify(geometries, max(east - west, north - south) / 4000)
        style = style_of(geometries[0], _AREA, 0.08)
        if len(geometries) > _MOST_POPUPS:
            gather = shapely.multipolygons if layer.kind == "polygons" else shapely.multilinestrings
            return [Shape(gather(shapely.get_parts(geometries)), style)]
        attributes = list(layer.attributes.items())[:_MOST_ROWS]
        return [
            Shape(geometry, style, rows=[(name, label(values[index])) for name, values in attributes])
            for index, geometry in enumerate(geometries)
        ]
