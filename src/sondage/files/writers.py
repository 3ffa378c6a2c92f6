"""Tables, maps and GPS files: written whole, the same bytes for the same content, with users' text kept as text."""

from __future__ import annotations

import codecs
import csv
import io
import math
import re
import shutil
import warnings
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np
import shapely

from sondage.files.atomic import write_bytes, write_text
from sondage.files.cells import escape
from sondage.files.layers.sources import gdal_options
from sondage.files.text import FilePath, printable

if TYPE_CHECKING:
    from pandas import DataFrame

# Formats that insist on a date get this one, so that a plan made twice gives identical files.
_FIXED_DATE = datetime(2000, 1, 1)
#: Many handheld receivers cut a longer route short, or refuse it.
_MOST_IN_A_ROUTE = 250
# KML colours are alpha, blue, green, red.
_MAIN_COLOUR, _RESERVE_COLOUR, _LINE_COLOUR = "ff1e5ed5", "ffb0b0b0", "ff00d7ff"


def write_csv(path: FilePath, table: DataFrame) -> None:
    """Commas and decimal points, in UTF-8. Text that a spreadsheet would run gets an apostrophe in front."""
    write_csv_in_parts(path, [table])


def write_csv_in_parts(path: FilePath, parts: Iterable[DataFrame]) -> None:
    """As `write_csv`, of tables with the same columns. Only one of them is in memory at a time."""
    with TemporaryDirectory() as scratch:
        plain, marked, is_ascii = Path(scratch, "plain"), Path(scratch, "marked"), True
        with plain.open("wb") as file:
            for number, table in enumerate(parts):
                stream, rows = io.StringIO(), _rows(table)[1 if number else 0 :]
                cells = ([escape(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
                csv.writer(stream, lineterminator="\n").writerows(cells)
                is_ascii &= stream.getvalue().isascii()
                file.write(stream.getvalue().encode("utf-8", "replace"))
        if not is_ascii:
            # Without a byte-order mark Excel garbles accents; with one, some other programs garble the first name.
            with plain.open("rb") as source, marked.open("wb") as target:
                target.write(codecs.BOM_UTF8)
                shutil.copyfileobj(source, target)
        write_bytes(path, plain if is_ascii else marked)


def write_xlsx(path: FilePath, sheets: Mapping[str, DataFrame]) -> None:
    """A workbook with a bold, frozen header and fitting column widths on each sheet."""
    from openpyxl import Workbook
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "Sondage"
    book.properties.created = book.properties.modified = _FIXED_DATE
    for name, table in sheets.items():
        title = re.sub(r"[\\/*?:\[\]]", "-", printable(name))[:31].strip("'")
        _fill_sheet(book.create_sheet(title or "sheet"), _rows(table))
    packed, repacked = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(packed, "w")).save()
    with zipfile.ZipFile(packed) as source, zipfile.ZipFile(repacked, "w") as target:
        for member in source.namelist():
            target.writestr(zipfile.ZipInfo(member), source.read(member), zipfile.ZIP_DEFLATED)
    write_bytes(path, repacked.getvalue())


def write_geopackage(path: FilePath, layers: Mapping[str, tuple[Any, DataFrame]], crs_wkt: str | None) -> None:
    """A GeoPackage with, for each layer, its geometries and a row of attributes for each."""
    types = {name: {shape.geom_type for shape in shapes if shape is not None} for name, (shapes, _) in layers.items()}
    write_geopackage_in_parts(path, ((name, *layer) for name, layer in layers.items()), types, crs_wkt)


def write_geopackage_in_parts(
    path: FilePath, parts: Iterable[tuple[str, Any, DataFrame]], types: Mapping[str, set[str]], crs_wkt: str | None
) -> None:
    """Each part adds geometries and rows to the layer that it names. `types` has all those of each layer's shapes."""
    from pyogrio import raw

    date = {"OGR_CURRENT_DATE": f"{_FIXED_DATE.isoformat()}.000Z"}
    # pyogrio reads '!' and the like in a path as instructions, so it gets to see only a path of our own making.
    with TemporaryDirectory() as scratch, gdal_options(date), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'crs' was not provided")
        # GDAL and pyproj each have a register of systems. Where they differ, the file keeps our definition.
        warnings.filterwarnings("ignore", "Passed SRS uses .* identification", RuntimeWarning)
        package, begun = Path(scratch, "plan.gpkg"), set()
        for name, geometries, table in parts:
            shapes = np.array(list(geometries), dtype=object)
            geometry_type = _geometry_type(types[name])
            columns = [_field(table[column]) for column in table.columns]
            raw.write(
                str(package),
                shapely.to_wkb(shapes),
                [values for values, _ in columns],
                [str(column) for column in table.columns],
                field_mask=[missing for _, missing in columns],
                layer=name,
                driver="GPKG",
                geometry_type=geometry_type,
                promote_to_multi=geometry_type.startswith("Multi"),
                crs=crs_wkt,
                # Older versions of QGIS warn about anything newer.
                dataset_options={"VERSION": "1.2"},
                append=name in begun,
            )
            begun.add(name)
        write_bytes(path, package)


def write_gpx(path: FilePath, title: str, waypoints: DataFrame, route: Sequence[str] | None = None) -> None:
    """GPX 1.1. `waypoints` has the columns id, lon, lat, description and role; `route` lists ids in visiting order."""
    root = Element("gpx", version="1.1", creator="Sondage", xmlns="http://www.topografix.com/GPX/1/1")
    _add(SubElement(root, "metadata"), name=title)
    points = _waypoints(waypoints)
    for point in points:
        symbol = "Flag, Blue" if point["role"] == "reserve" else "Flag, Red"
        element = SubElement(root, "wpt", lat=point["lat"], lon=point["lon"])
        # Many handheld receivers show the comment and not the description.
        description = point["description"]
        _add(element, name=point["id"], cmt=description, desc=description, sym=symbol, type=point["role"])
    stops = _stops(points, route)
    legs = [stops[start : start + _MOST_IN_A_ROUTE] for start in range(0, len(stops), _MOST_IN_A_ROUTE)]
    for number, leg in enumerate(legs, 1):
        # The number comes first, since a receiver shortens names and keeps one route of each.
        element = _add(SubElement(root, "rte"), name=f"{number}/{len(legs)} {title}" if len(legs) > 1 else title)
        for point in leg:
            _add(SubElement(element, "rtept", lat=point["lat"], lon=point["lon"]), name=point["id"])
    _write_xml(path, root)


def write_kml(
    path: FilePath,
    title: str,
    waypoints: DataFrame,
    outlines: Iterable[tuple[str, shapely.Geometry]] = (),
    route: Sequence[str] | None = None,
) -> None:
    """KML 2.2, with a folder for the points of each role, the outlines (in longitude and latitude) and the route."""
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _add(SubElement(root, "Document"), name=_no_markup(title))
    for name, colour in (("main", _MAIN_COLOUR), ("reserve", _RESERVE_COLOUR)):
        _add(SubElement(SubElement(document, "Style", id=name), "IconStyle"), color=colour)
    style = SubElement(document, "Style", id="line")
    _add(SubElement(style, "LineStyle"), color=_LINE_COLOUR, width="2")
    _add(SubElement(style, "PolyStyle"), fill="0")

    points = _waypoints(waypoints)
    for role in dict.fromkeys(point["role"] for point in points):
        folder = _add(SubElement(document, "Folder"), name=_no_markup(f"{role} points".strip().capitalize()))
        for point in (point for point in points if point["role"] == role):
            mark = _placemark(folder, point["id"], "reserve" if role == "reserve" else "main", point["description"])
            _add(SubElement(mark, "Point"), coordinates=f"{point['lon']},{point['lat']}")
    if shapes := [(name, shape) for name, shape in outlines if not shape.is_empty]:
        folder = _add(SubElement(document, "Folder"), name="Outlines")
        for name, shape in shapes:
            _add_geometry(_placemark(folder, str(name), "line"), shapely.orient_polygons(shape))
    if len(stops := _stops(points, route)) > 1:
        folder = _add(SubElement(document, "Folder"), name="Route")
        line = shapely.LineString([(float(point["lon"]), float(point["lat"])) for point in stops])
        _add_geometry(_placemark(folder, "Route", "line"), line)
    _write_xml(path, root)


def _rows(table: DataFrame) -> list[list[Any]]:
    """The header and the rows as plain Python values, with None for what is missing."""
    cells = table.astype(object).where(table.notna(), None).to_numpy().tolist()
    return [[_plain(cell) for cell in row] for row in [[str(name) for name in table.columns], *cells]]


def _plain(cell: Any) -> Any:
    cell = cell.item() if isinstance(cell, np.generic) else cell
    if cell is None or isinstance(cell, int) or (isinstance(cell, float) and math.isfinite(cell)):
        return cell
    return printable(str(cell))


def _fill_sheet(sheet: Any, rows: list[list[Any]]) -> None:
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    for row_number, row in enumerate(rows, 1):
        for column_number, value in enumerate(row, 1):
            cell = sheet.cell(row_number, column_number)
            if not isinstance(value, str):
                cell.value = value
            elif value:
                # The cell's type keeps text from running. Only an apostrophe that the reader would drop is doubled.
                cell.value = escape(value) if value.startswith("'") else value
                cell.data_type, cell.number_format = "s", "@"
            if row_number == 1:
                cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E8E8E8")
    for column_number, column in enumerate(zip(*rows, strict=True), 1):
        longest = max(len(f"{value:.10g}" if isinstance(value, float) else str(value or "")) for value in column)
        sheet.column_dimensions[get_column_letter(column_number)].width = min(max(longest + 3, 10), 80)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"


def _geometry_type(types: set[str]) -> str:
    if len({name.removeprefix("Multi") for name in types}) != 1:
        return "Unknown"
    return max(types, key=len)


def _field(column: Any) -> tuple[np.ndarray, np.ndarray]:
    """A column as an array that GDAL can store, and which of its values are missing."""
    column = column.infer_objects()
    missing = column.isna().to_numpy()
    dtypes = {"b": bool, "i": np.int64, "u": np.int64, "f": float}
    if dtype := dtypes.get(column.dtype.kind):
        return column.to_numpy(dtype=dtype, na_value=dtype(0)), missing
    return np.array([printable(str(value)) for value in column], dtype=object), missing


def _waypoints(table: DataFrame) -> list[dict[str, str]]:
    header, *rows = _rows(table)
    points = []
    for row in (dict(zip(header, row, strict=True)) for row in rows):
        texts = {name: "" if row.get(name) is None else str(row[name]) for name in ("id", "description", "role")}
        # GPX admits longitudes from -180 up to, but not including, 180. Seven decimals are a centimetre.
        lon = (round(row["lon"], 7) + 180) % 360 - 180
        points.append({**texts, "lon": f"{lon:.7f}", "lat": f"{row['lat']:.7f}"})
    return points


def _stops(points: list[dict[str, str]], route: Sequence[str] | None) -> list[dict[str, str]]:
    by_id = {point["id"]: point for point in points}
    return [] if route is None else [by_id[printable(str(name))] for name in route]


def _add(parent: Element, **children: str) -> Element:
    """Add an element for each text that is not empty. The schemas prescribe their order."""
    for tag, text in children.items():
        if text:
            SubElement(parent, tag).text = printable(text)
    return parent


def _no_markup(text: str) -> str:
    """Map viewers show names and descriptions as HTML, after the XML has been read."""
    return re.sub(r"<(?=[A-Za-z/!?])", "&lt;", printable(text))


def _placemark(folder: Element, name: str, style: str, description: str = "") -> Element:
    mark = SubElement(folder, "Placemark")
    return _add(mark, name=_no_markup(name), description=_no_markup(description), styleUrl=f"#{style}")


def _add_geometry(parent: Element, shape: shapely.Geometry) -> None:
    if shape.geom_type == "Point":
        _add(SubElement(parent, "Point"), coordinates=_coordinates(shape))
    elif shape.geom_type in ("LineString", "LinearRing"):
        _add(SubElement(parent, "LineString"), tessellate="1", coordinates=_coordinates(shape))
    elif shape.geom_type == "Polygon":
        polygon = _add(SubElement(parent, "Polygon"), tessellate="1")
        for index, ring in enumerate(shapely.get_rings(shape)):
            boundary = SubElement(polygon, "innerBoundaryIs" if index else "outerBoundaryIs")
            _add(SubElement(boundary, "LinearRing"), coordinates=_coordinates(ring))
    else:
        collection = SubElement(parent, "MultiGeometry")
        for part in shapely.get_parts(shape):
            _add_geometry(collection, part)


def _coordinates(shape: shapely.Geometry) -> str:
    return " ".join(f"{lon:.7f},{lat:.7f}" for lon, lat in shapely.get_coordinates(shape).tolist())


def _write_xml(path: FilePath, root: Element) -> None:
    indent(root)
    write_text(path, f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n')
