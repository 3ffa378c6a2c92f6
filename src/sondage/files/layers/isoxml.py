"""The fields in the task data of farm machinery (ISO 11783-10, versions 3 and 4)."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, fromstring

import numpy as np
import shapely

from sondage.errors import InputError
from sondage.files.layers.layer import RawLayer
from sondage.files.layers.repair import curls, filled, of_kind, valid_polygons
from sondage.files.limits import FEATURES, VERTICES
from sondage.files.text import tidy
from sondage.frames.crs import LONLAT
from sondage.hints import hinted

ROOT, MAIN_FILE = "iso11783_taskdata", "taskdata.xml"
#: Files beside the main one that hold fields, farms and customers.
EXTERNAL_FILE = re.compile(r"(PFD|FRM|CTR)\w{1,20}", re.IGNORECASE | re.ASCII)

_BOUNDARY, _OUTER_RING, _INNER_RING = "1", "1", "2"
#: The types of polygon that lie in a field but are not its soil.
_NO_SOIL = {"3": "water", "4": "a building", "5": "a road", "6": "an obstacle"}
_OBSTACLE_LINE, _OBSTACLE_POINT = "9", "5"
_METRES_IN_A_DEGREE = 111_250
_EXPORT_AGAIN = "Export the task data again with the field boundaries, or save the field as a shapefile."


def main_file(folder: Path) -> Path | None:
    """TASKDATA.XML in this folder, or in its folder TASKDATA."""
    inner = [one for one in sorted(folder.iterdir()) if one.name.lower() == "taskdata" and one.is_dir()]
    found = (file for place in (folder, *inner) for file in sorted(place.iterdir()) if file.name.lower() == MAIN_FILE)
    return next(found, None)


def joined(text: str, external: Callable[[str], str]) -> Element:
    """The task data with its external files filled in. All text has been vetted; `external` gives it by name."""
    root = _parsed(text)
    for name in dict.fromkeys(reference.get("A", "") for reference in root.findall("XFR")):
        name = re.sub(r"\.xml$", "", name, flags=re.IGNORECASE)
        if not re.fullmatch(r"\w+", name):
            raise InputError("this map refers to files outside its folder, which are never opened", _EXPORT_AGAIN)
        if EXTERNAL_FILE.fullmatch(name):
            content = _parsed(external(name))
            root.extend(content if content.tag == "XFC" else [content])
    return root


def read_fields(file: Path) -> RawLayer:
    """A feature for each partfield that has a boundary."""
    root = _parsed(file.read_text("utf-8"))
    fields = root.findall("PFD")
    FEATURES.check(len(fields))
    VERTICES.check(sum(1 for _ in root.iter("PNT")))
    owners = {one.get("A"): one.get("B", "") for tag in ("FRM", "CTR") for one in root.findall(tag)}
    rows, shapes, bare, notes = [], [], [], []
    for field in fields:
        name = tidy(field.get("C") or field.get("A", ""))
        try:
            shape, remarks = _field(field)
        except InputError as error:
            raise InputError(error.cause, error.mend, place=f"field '{name}'") from None
        if shape is None:
            bare.append(name)
            continue
        shapes.append(shape)
        notes += [f"Field '{name}': {remark}" for remark in remarks]
        farm, customer = (owners.get(field.get(key, ""), "") for key in "FE")
        rows.append((name, field.get("A", ""), field.get("B", ""), farm, customer))
    if not shapes:
        raise InputError("the task data holds no field with a boundary", _EXPORT_AGAIN)
    if bare:
        notes.append(f"Left out for having no boundary: {', '.join(bare[:5])}{', ...' * (len(bare) > 5)}.")
    columns = zip(("name", "id", "code", "farm", "customer"), np.array(rows, dtype=object).T, strict=True)
    attributes = {name: column for name, column in columns if any(column)}
    return RawLayer(np.array(shapes, dtype=object), attributes, LONLAT, notes=tuple(notes))


def _parsed(text: str) -> Element:
    try:
        root = fromstring(text)
    except ParseError as error:
        raise InputError(f"the XML is damaged or incomplete ({error})", _EXPORT_AGAIN) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _field(field: Element) -> tuple[shapely.Geometry | None, list[str]]:
    polygons = field.findall("PLN")
    # Some terminals put the rings straight under the field.
    boundaries = [polygon for polygon in polygons if polygon.get("A") == _BOUNDARY] or [field]
    outer, inner = ([ring for one in boundaries for ring in _rings(one, kind)] for kind in (_OUTER_RING, _INNER_RING))
    if not outer:
        return None, []
    rings, crossed = valid_polygons(np.array([*outer, *inner], dtype=object))
    remarks = ["repaired, as its outline crossed itself"] * bool(crossed.any())
    holes = [hole for hole in rings[len(outer) :] if hole is not None]
    # A hole does not cut a part of the field that lies within it.
    parts = [
        part.difference(shapely.union_all([hole for hole in holes if hole.area < part.area]))
        for part in filter(None, rings[: len(outer)])
    ]
    shape = shapely.union_all(parts)
    whole = shape
    for what, obstacle in _obstacles(field):
        if whole.intersection(obstacle).area > 0:
            shape = shape.difference(obstacle)
            remarks.append(f"what the file marks as {what} is left out.")
        elif not obstacle.area and whole.intersects(obstacle):
            remarks.append(
                hinted(
                    f"the file marks {what} by a line or point without a width, which is not left out. Say how far "
                    "to keep away from it.",
                    "Give it under frame.exclude with a distance.",
                )
            )
    return of_kind(np.array([shape], dtype=object), "polygons")[0], list(dict.fromkeys(remarks))


def _obstacles(field: Element) -> Iterator[tuple[str, shapely.Geometry]]:
    """What lies in a field and is not its soil. An obstacle may also be a line or a point, wherever it is listed."""
    for holder in (field, *field.findall("PLN")):
        what = None if holder is field else _NO_SOIL.get(holder.get("A", ""))
        for line in holder.findall("LSG"):
            kind = line.get("A")
            if (kind == _OBSTACLE_LINE or (what and kind not in (_OUTER_RING, _INNER_RING))) and line.findall("PNT"):
                yield what or "an obstacle", _along(line, is_ring=bool(what))
        if what:
            around, within = (_area(holder, kind) for kind in (_OUTER_RING, _INNER_RING))
            yield what, within if around.is_empty else around.difference(within)
    for point in field.findall("PNT"):
        if point.get("A") == _OBSTACLE_POINT:
            yield "an obstacle", shapely.Point(_position(point))


def _along(line: Element, is_ring: bool) -> shapely.Geometry:
    """The ground under a line, by its width in mm, and within it if it turns back: a ring need not repeat its start."""
    corners = np.array([_position(point) for point in line.findall("PNT")])
    metres = _METRES_IN_A_DEGREE * np.array([math.cos(math.radians(corners[0, 1])), 1])
    xy, width = corners * metres, line.get("C", "")
    shape = shapely.LineString(xy) if np.ptp(xy, axis=0).any() else shapely.Point(xy[0])
    if len(xy) > 2 and (is_ring or curls(shape)):
        shape = filled(np.array([shapely.Polygon(xy)], dtype=object))[0] or shape
    if width.isdecimal() and int(width):
        shape = shape.buffer(int(width) / 2000)
    return shapely.transform(shape, lambda points: points / metres)


def _area(polygon: Element, kind: str) -> shapely.Geometry:
    return shapely.union_all(valid_polygons(np.array(list(_rings(polygon, kind)), dtype=object))[0])


def _rings(polygon: Element, kind: str) -> Iterator[shapely.Polygon]:
    """Version 3 does not repeat the first point of a ring."""
    for line in polygon.findall("LSG"):
        if line.get("A") == kind and (corners := [_position(point) for point in line.findall("PNT")]):
            if len(set(corners)) < 3:
                raise InputError("a boundary has fewer than three corners", _EXPORT_AGAIN)
            yield shapely.Polygon(corners)


def _position(point: Element) -> tuple[float, float]:
    if point.get("J"):
        raise InputError("the boundary is kept in a binary file, which is not read", "Save the field as a shapefile.")
    try:
        east, north = (float(point.get(key, "").replace(",", ".")) for key in "DC")
    except ValueError:
        raise InputError("a point of the boundary has no latitude and longitude", _EXPORT_AGAIN) from None
    if not (abs(east) <= 180 and abs(north) <= 90) or east == north == 0:
        raise InputError(f"a point of the boundary lies at latitude {north:g}, longitude {east:g}", _EXPORT_AGAIN)
    return east, north
