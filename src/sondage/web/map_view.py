"""The map of a page: named layers of shapes or images, with their legend. All text on it stays text."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from inspect import getfile
from pathlib import Path
from typing import Any, Literal

import numpy as np
import shapely
from nicegui import ui
from nicegui.events import GenericEventArguments
from shapely.geometry import mapping

from sondage.arrays import Floats
from sondage.frames.crs import Projection

#: On Leaflet's sphere. A local grid is shown near 0 N 0 E, where the map is true to scale.
_METRES_PER_DEGREE = 111_194.93


@dataclass(frozen=True)
class Shape:
    """`style` has Leaflet's path options, and `radius` for a point. `label` is always in view; a click shows `title`
    and `rows`."""

    geometry: shapely.Geometry
    style: Mapping[str, Any] = field(default_factory=dict)
    title: str = ""
    rows: Sequence[tuple[str, str]] = ()
    label: str = ""
    id: str = ""


@dataclass(frozen=True)
class Key:
    """A line of the legend."""

    label: str
    colour: str
    mark: Literal["area", "line", "point", "ring"] = "area"


class MapView(ui.element, component="map_view.js"):
    """A layer goes when another step is opened, unless it is to `keep`. One with a higher `level` lies on top."""

    def __init__(self) -> None:
        super().__init__()
        self.add_resource(Path(getfile(ui.leaflet)).parent / "dist")
        self.classes("map")
        self._layers: dict[str, dict[str, Any]] = {}
        self._clicks: dict[str, Callable[[str], Any]] = {}
        self._early: list[tuple[Any, ...]] | None = []
        self.on("ready", self._start)
        self.on("picked", self._picked)

    def show(
        self,
        name: str,
        shapes: Iterable[Shape],
        projection: Projection | None,
        legend: Sequence[Key] = (),
        *,
        level: int = 20,
        visible: bool = True,
        keep: bool = False,
        on_click: Callable[[str], Any] | None = None,
    ) -> None:
        """Set a layer from shapes in working metres; without a projection, in longitude and latitude."""
        shapes = [shape for shape in shapes if not shape.geometry.is_empty]
        geometries = on_screen(np.array([shape.geometry for shape in shapes], dtype=object), projection)
        features = [
            {
                "type": "Feature",
                "geometry": mapping(geometry),
                "properties": {key: getattr(shape, key) for key in ("style", "title", "rows", "label", "id")},
            }
            for shape, geometry in zip(shapes, geometries, strict=True)
        ]
        self._clicks.pop(name, None)
        if on_click:
            self._clicks[name] = on_click
        self._set(name, legend, level, visible, keep, features=features)

    def show_image(
        self,
        name: str,
        png: bytes,
        bounds: Sequence[float],
        legend: Sequence[Key] = (),
        *,
        level: int = 5,
        opacity: float = 1.0,
        visible: bool = True,
        keep: bool = False,
    ) -> None:
        """`bounds` are west, south, east and north as `on_screen` gives them. The rows are even in Web Mercator."""
        west, south, east, north = map(float, bounds)
        image = f"data:image/png;base64,{base64.b64encode(png).decode()}"
        self._set(
            name, legend, level, visible, keep, image=image, bounds=[[south, west], [north, east]], opacity=opacity
        )

    def show_tiles(self, name: str, url: str, attribution: str, max_zoom: int = 19) -> None:
        """The service is told this server's origin, as usage policies ask, but never the key."""
        self._set(name, (), 0, True, True, tiles=url, attribution=attribution, maxZoom=max_zoom)

    def hide(self, *names: str) -> None:
        for name in names:
            if self._layers.pop(name, None):
                self.call("removeLayer", name)

    def hide_passing(self) -> None:
        self.hide(*[name for name, layer in self._layers.items() if not layer["keep"]])

    def hide_all(self) -> None:
        """All but the tiles, which belong to no case."""
        self.hide(*[name for name, layer in self._layers.items() if not layer["is_tiles"]])

    def place(self, projection: Projection | None) -> None:
        """Say what the map's degrees stand for. A local grid has its own coordinates, and no tiles."""
        grid = None
        if projection and not projection.has_earth:
            grid = [_METRES_PER_DEGREE, *_middle(projection).tolist(), projection.metres_per_unit]
        self.call("setGrid", grid)

    def fit(self, *names: str) -> None:
        """Bring these layers into view, or else all shapes."""
        self.call("fit", names)

    def open_popup(self, name: str, shape_id: str) -> None:
        self.call("openPopup", name, shape_id)

    def call(self, method: str, *arguments: Any) -> None:
        """A method of the map in the browser, as soon as that is there."""
        if self._early is None:
            self.run_method(method, *arguments)
        else:
            self._early.append((method, *arguments))

    def _set(self, name: str, legend: Sequence[Key], level: int, visible: bool, keep: bool, **content: Any) -> None:
        self._layers[name] = {"keep": keep, "is_tiles": "tiles" in content}
        keys = [asdict(key) for key in legend]
        self.call("setLayer", {"name": name, "legend": keys, "level": level, "visible": visible, **content})

    def _start(self) -> None:
        early, self._early = self._early or [], None
        for call in early:
            self.call(*call)

    def _picked(self, event: GenericEventArguments) -> Any:
        handler = self._clicks.get(event.args["layer"])
        return handler(event.args["id"]) if handler else None


def on_screen(geometry: Any, projection: Projection | None) -> Any:
    """A geometry in working metres, or an array of them, in the degrees of the map."""
    if projection is None or not np.size(geometry):
        return geometry
    if projection.has_earth:
        return projection.geometry_to_lonlat(geometry)
    return shapely.transform(geometry, lambda xy: (xy - _middle(projection)) / _METRES_PER_DEGREE)


def from_screen(degrees: Floats, projection: Projection) -> Floats:
    """Working metres of positions on the map."""
    if projection.has_earth:
        return projection.from_crs(degrees, "EPSG:4326")
    return np.asarray(degrees, dtype=float) * _METRES_PER_DEGREE + _middle(projection)


def _middle(projection: Projection) -> Floats:
    """To the nearest 100 km, so that it stays put while a site is being drawn."""
    return np.reshape(projection.bounds or (0.0, 0.0, 0.0, 0.0), (2, 2)).mean(axis=0).round(-5)
