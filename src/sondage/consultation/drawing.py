"""What the user draws, kept as ordinary GeoJSON maps beside the case, one for each fact that takes a map.

Coordinates are longitude and latitude, or those of the site's local grid. A map can be edited again as long as it
bears our mark; once a GIS has saved it, it is the user's own and is never written to.
"""

from __future__ import annotations

import json
import math
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any, Literal

import numpy as np
import shapely
from shapely.geometry import mapping, shape

from sondage.consultation.answers import as_typed, from_here, relative
from sondage.consultation.dossier import Dossier
from sondage.consultation.shelf import unused
from sondage.consultation.sketch import influences
from sondage.errors import InputError
from sondage.files.atomic import write_text
from sondage.files.inputs import stamp
from sondage.files.text import read_text
from sondage.files.yaml import Node
from sondage.inference.case import Case

FRAME, EXCLUDE = "frame.file", "frame.exclude"
_MARK = "drawn_with_sondage"
Form = Literal["polygon", "line", "point"]


@dataclass(frozen=True)
class Tool:
    name: str
    fact: str
    form: Form


AREA, HOLE = Tool("area", FRAME, "polygon"), Tool("hole", FRAME, "polygon")
COURSE, KEEP_OUT = Tool("water course", FRAME, "line"), Tool("keep out", EXCLUDE, "polygon")


@dataclass(frozen=True)
class Figure:
    name: str
    geometry: shapely.Geometry


class Drawing:
    def __init__(self, dossier: Dossier, is_local: bool) -> None:
        self.dossier, self.is_local = dossier, is_local
        self.places = [
            Tool(kind, fact, "line" if entry.get("route") else "polygon" if entry.get("outline_is_extent") else "point")
            for fact, (kind, entry) in influences(dossier.knowledge).items()
        ]
        self.figures: dict[str, list[Figure]] = {}
        self._files: dict[str, tuple[Path, Hashable]] = {}
        #: What undoes each change: the figures before it, and the answers then.
        self._history: list[tuple[str, list[Figure], Case]] = []
        for fact in (FRAME, EXCLUDE, *(tool.fact for tool in self.places)):
            self._load(fact)

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def replaced_by(self, tool: Tool) -> bool:
        """Whether drawing with this would take the place of an answer that was not drawn."""
        return tool.fact != EXCLUDE and tool.fact in self.dossier.answers.facts and tool.fact not in self.figures

    def add(self, tool: Tool, corners: Sequence[Sequence[float]], reach: float = 0.0) -> None:
        """The ends of a water course join another within `reach`, in units of the second coordinate."""
        geometry, figures = _made(tool.form, [corners]), list(self.figures.get(tool.fact, []))
        if tool.fact == FRAME and any(form_of(one.geometry) != tool.form for one in figures):
            raise InputError("a map holds either areas or water courses", "Remove the others first.")
        if tool == HOLE:
            if not any(one.geometry.intersection(geometry).area for one in figures):
                raise InputError("the hole lies outside every area that was drawn", "Draw it within one.")
            cut = [replace(one, geometry=one.geometry.difference(geometry)) for one in figures]
            if any(one.geometry.is_empty for one in cut):
                raise InputError("the hole covers a whole area", "Draw it within one.")
            return self._set(FRAME, cut)
        if tool == AREA:
            geometry = _beside(geometry, figures)
        if tool == COURSE:
            geometry, figures = self._joined(geometry, figures, reach)
        names = (f"{tool.name.capitalize()} {number}" for number in count(1))
        name = next(name for name in names if name not in {one.name for one in figures})
        return self._set(tool.fact, [*figures, Figure(name, geometry)])

    def reshape(self, fact: str, index: int, rings: Sequence[Sequence[Sequence[float]]], reach: float = 0.0) -> None:
        """`rings` are those of `rings_of`, with their corners moved."""
        others = list(self.figures[fact])
        old = others.pop(index)
        sizes = [1 + shapely.get_num_interior_rings(part) for part in shapely.get_parts(old.geometry)]
        if len(rings) != sum(sizes):
            raise InputError("the number of outlines and holes has changed", "Keep one empty line between each two.")
        parts = [
            _made(form_of(old.geometry), rings[end - size : end])
            for size, end in zip(sizes, np.cumsum(sizes), strict=True)
        ]
        geometry = shapely.union_all(parts) if parts[1:] else parts[0]
        if fact == FRAME and form_of(geometry) == "line":
            geometry, others = self._joined(geometry, others, reach)
        elif fact == FRAME:
            geometry = _beside(geometry, others)
        self._set(fact, [*others[:index], Figure(old.name, geometry), *others[index:]])

    def rename(self, fact: str, index: int, name: str) -> None:
        self._replace(fact, index, replace(self.figures[fact][index], name=name.strip()))

    def fill_holes(self, fact: str, index: int) -> None:
        figures = list(self.figures[fact])
        old = figures.pop(index)
        whole = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(old.geometry))))
        self._replace(fact, index, replace(old, geometry=_beside(whole, figures)))

    def remove(self, fact: str, index: int) -> None:
        self._replace(fact, index)

    def undo(self) -> None:
        """Undoing the first figure also brings back the answers that made way for it."""
        fact, figures, before = self._history[-1]
        self._save(fact, figures)
        self._history.pop()
        for name in () if figures else before.nodes:
            if name not in self.dossier.answers.nodes:
                self.dossier.answer(name, as_typed(from_here(before, before.nodes[name])))

    def _replace(self, fact: str, index: int, *new: Figure) -> None:
        self._set(fact, [*self.figures[fact][:index], *new, *self.figures[fact][index + 1 :]])

    def _set(self, fact: str, figures: list[Figure]) -> None:
        before = fact, self.figures.get(fact, []), self.dossier.answers
        self._save(fact, figures)
        self._history.append(before)

    def _save(self, fact: str, figures: list[Figure]) -> None:
        case, is_new = self.dossier.path, fact not in self._files
        ending = (
            "map" if fact == FRAME else "keep-out" if fact == EXCLUDE else fact.rpartition(".")[2].replace("_", "-")
        )
        file, seen = self._files.get(fact) or (unused(case.parent, f"{case.stem}-{ending}", ".geojson"), None)
        if stamp(file) != seen:
            raise InputError("this map has meanwhile been changed elsewhere, and is left so", "Draw it again.", file)
        if figures:
            write_text(file, self._as_geojson(figures))
        self.dossier.forget(file)
        if is_new or not figures:
            try:
                self._name_in_case(fact, file, bool(figures))
            except InputError:
                if is_new:
                    file.unlink()
                    self.dossier.forget(file)
                raise
        if figures:
            self.figures[fact], self._files[fact] = figures, (file, stamp(file))
        else:  # the file stays, since a copy of the case may name it
            del self.figures[fact], self._files[fact]

    def _name_in_case(self, fact: str, file: Path, is_named: bool) -> None:
        """Maps of what is left out add up; any other answer makes way."""
        dossier, name = self.dossier, Node(relative(file, Path.cwd()))
        answers, system = dossier.answers, {"crs": Node("local")} if self.is_local else {}
        entries = [name if fact == FRAME else Node({"file": name, **system})] if is_named else []
        if fact == EXCLUDE and fact in answers.facts:
            node, given = answers.nodes[fact], answers.facts[fact]
            pairs = zip(node.value, given, strict=True) if isinstance(node.value, list) else [(node, given)]
            entries[:0] = [from_here(answers, one) for one, value in pairs if _file_of(value) != file]
        if entries:
            dossier.change(fact, as_typed(Node(entries) if entries[1:] else entries[0]))
        else:
            dossier.withdraw(fact)
        if fact == FRAME and self.is_local and is_named:
            dossier.answer("frame.crs", "local")
        if fact not in (FRAME, EXCLUDE) and is_named and "frame.kind" not in answers.facts:
            dossier.answer("frame.kind", "lake")  # or a small one would pass for a field

    def _as_geojson(self, figures: list[Figure]) -> str:
        features = [
            json.dumps(
                {
                    "type": "Feature",
                    "properties": {"name": one.name},
                    "geometry": mapping(shapely.orient_polygons(one.geometry)),
                }
            )
            for one in figures
        ]
        head = json.dumps({"type": "FeatureCollection", _MARK: self._mark})[:-1]
        return f'{head}, "features": [\n' + ",\n".join(features) + "\n]}\n"

    @property
    def _mark(self) -> dict[str, str]:
        return {"case": self.dossier.path.name, "coordinates": "local" if self.is_local else "degrees"}

    def _load(self, fact: str) -> None:
        given = self.dossier.answers.facts.get(fact)
        for file in filter(None, map(_file_of, given if isinstance(given, list) else [given])):
            if file.suffix != ".geojson" or file.parent != self.dossier.path.parent.resolve():
                continue
            with suppress(ValueError, LookupError, TypeError, AttributeError, shapely.errors.ShapelyError):
                seen, content = stamp(file), json.loads(read_text(file).text)
                features = content["features"]
                if (
                    content[_MARK] == self._mark
                    and features
                    and all(list(one["properties"]) == ["name"] for one in features)
                ):
                    self.figures[fact] = [
                        Figure(str(one["properties"]["name"]), shape(one["geometry"])) for one in features
                    ]
                    self._files[fact] = file, seen

    def _joined(
        self, line: shapely.Geometry, others: list[Figure], reach: float
    ) -> tuple[shapely.Geometry, list[Figure]]:
        """A hand does not end a line exactly on another, and a gap would part the network."""
        xy, others = shapely.get_coordinates(line), list(others)
        scale = np.array([1.0 if self.is_local else math.cos(math.radians(xy[0, 1])), 1.0])
        for end in (0, -1) if others else ():
            point = shapely.Point(xy[end] * scale)
            lines = [shapely.transform(one.geometry, lambda corners: corners * scale) for one in others]
            nearest = int(np.argmin(shapely.distance(lines, point)))
            if lines[nearest].distance(point) > reach:
                continue
            corners = shapely.get_coordinates(others[nearest].geometry)
            gaps = np.hypot(*((corners - xy[end]) * scale).T)
            if gaps.min() <= reach:
                xy[end] = corners[gaps.argmin()]
                continue
            along = lines[nearest].project(point)
            xy[end] = shapely.get_coordinates(lines[nearest].interpolate(along))[0] / scale
            after = np.searchsorted(np.cumsum(np.hypot(*(np.diff(corners, axis=0) * scale).T)), along) + 1
            others[nearest] = replace(
                others[nearest], geometry=shapely.LineString(np.insert(corners, after, xy[end], 0))
            )
        return _made("line", [xy.tolist()]), others


def rings_of(geometry: shapely.Geometry) -> list[list[list[float]]]:
    """The corners of each outline and hole, or of the line or point."""
    if form_of(geometry) != "polygon":
        return [shapely.get_coordinates(geometry).tolist()]
    return [shapely.get_coordinates(ring)[:-1].tolist() for ring in shapely.get_rings(shapely.get_parts(geometry))]


def form_of(geometry: shapely.Geometry) -> Form:
    forms: tuple[Form, ...] = ("point", "line", "polygon")
    return forms[shapely.get_dimensions(geometry)]


def _made(form: Form, rings: Sequence[Sequence[Sequence[float]]]) -> shapely.Geometry:
    least = {"point": 1, "line": 2, "polygon": 3}[form]
    if not rings or any(len(set(map(tuple, ring))) < least or not np.isfinite(ring).all() for ring in rings):
        raise InputError(f"this takes at least {least} different position{'s' * (least > 1)}", "Add more.")
    if form == "point":
        if rings[0][1:]:
            raise InputError("this is one place", "Give one position at a time.")
        return shapely.Point(rings[0][0])
    if form == "line":
        return shapely.remove_repeated_points(shapely.LineString(rings[0]))
    polygon = shapely.Polygon(rings[0], rings[1:])
    if not polygon.is_valid:
        raise InputError(
            "the edges cross each other", "Go round the outline in one direction, with any holes inside it."
        )
    return shapely.remove_repeated_points(polygon)


def _beside(area: shapely.Geometry, others: Sequence[Figure]) -> shapely.Geometry:
    """Neighbours share a border, so that no ground lies in two."""
    for other in others:
        area = area.difference(other.geometry) if area.intersects(other.geometry) else area
    if not area.area:
        raise InputError(
            "this lies wholly within another area", "Draw a hole there first, or draw the small one first."
        )
    return area


def _file_of(value: Any) -> Path | None:
    file = value.get("file") if isinstance(value, dict) else value
    return file if isinstance(file, Path) else None
