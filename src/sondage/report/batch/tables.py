"""The table and the GeoPackage of a run over many parcels, written in parts so that any number fits in memory."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

from sondage.files.layers.repair import is_usable
from sondage.files.writers import write_csv_in_parts, write_geopackage_in_parts
from sondage.frames.crs import LONLAT, is_degrees, is_local, parse_crs
from sondage.report.batch.rows import Rows
from sondage.survey.batch.job import FACTS, Result
from sondage.survey.batch.parcels import Parcel, Register
from sondage.survey.planning.draw import COLUMNS

TABLES = ("parcels.csv", "parcels.gpkg")
#: A GeoPackage keeps these names for itself.
_RESERVED = ("fid", "geom")
#: A part ends once it has so many parcels, or points.
_MOST_PARCELS, _MOST_POINTS = 200, 5000

Columns = Mapping[str, list[Any]]


@dataclass
class _Layer:
    """What all parts of a layer must agree on: the types of its shapes, and a value of each type in each column."""

    shapes: set[str] = field(default_factory=set)
    samples: dict[str, dict[type, Any]] = field(default_factory=lambda: defaultdict(dict))

    def note(self, shapes: Iterable[Any], columns: Columns) -> None:
        self.shapes.update(shape.geom_type for shape in shapes if shape is not None)
        for name, values in columns.items():
            self.samples[name].update((type(value), _cell(value)) for value in values if value is not None)

    def table(self, columns: Columns, other: Any = object) -> pd.DataFrame:
        """Whole numbers stay whole, also where some are missing. `other` is the type of what is not all numbers."""
        typed = {}
        for name, samples in self.samples.items():
            dtype = pd.array([None, *samples.values()]).dtype
            typed[name] = pd.array([*map(_cell, columns[name])], dtype=dtype if dtype.kind in "biuf" else other)
        return pd.DataFrame(typed)


def write_tables(
    folder: Path, register: Register, result_of: Callable[[str], Result], reports: Mapping[str, str]
) -> Sequence[dict[str, Any]]:
    """`reports` has the folder of each parcel. Gives the table's rows."""
    crs, rows = _crs(register), Rows()
    layers: dict[str, _Layer] = defaultdict(_Layer)

    def parts() -> Iterator[tuple[str, Any, Columns]]:
        for part in _in_parts(register.parcels, result_of):
            own = [_row(register, parcel, result, reports.get(parcel.name)) for parcel, result in part]
            outlines = [shapely.from_wkb(one.outline) if one.outline else _as_drawn(parcel) for parcel, one in part]
            yield "parcels", outlines, {name: [row[name] for row in own] for name in own[0]}
            yield from _points_and_strata([result for _, result in part], crs == LONLAT)

    for name, shapes, columns in parts():
        layers[name].note(shapes, columns)
    main = layers["parcels"]
    main.samples = {name: found for name, found in main.samples.items() if found or name not in FACTS}

    def tables() -> Iterator[tuple[str, Any, pd.DataFrame]]:
        for name, shapes, columns in parts():
            if name == "parcels":
                for values in zip(*(columns[kept] for kept in main.samples), strict=True):
                    rows.append(dict(zip(main.samples, values, strict=True)))
            yield name, shapes, layers[name].table(columns, "string")

    types = {name: layer.shapes for name, layer in layers.items()}
    write_geopackage_in_parts(folder / "parcels.gpkg", tables(), types, crs)
    chunks = (rows[first : first + _MOST_PARCELS] for first in range(0, len(rows), _MOST_PARCELS))
    columns_of_each = ({name: [row[name] for row in chunk] for name in main.samples} for chunk in chunks)
    write_csv_in_parts(folder / "parcels.csv", map(main.table, columns_of_each))
    return rows


def _in_parts(parcels: Iterable[Parcel], result_of: Callable[[str], Result]) -> Iterator[list[tuple[Parcel, Result]]]:
    part: list[tuple[Parcel, Result]] = []
    points = 0
    for parcel in parcels:
        if len(part) >= _MOST_PARCELS or points >= _MOST_POINTS:
            yield part
            part, points = [], 0
        part.append((parcel, result := result_of(parcel.name)))
        points += len(result.points.get("id", ()))
    yield part


def _points_and_strata(results: Sequence[Result], in_degrees: bool) -> Iterator[tuple[str, Any, Columns]]:
    if drawn := [result for result in results if result.points]:
        points = {"parcel": [one.parcel for one in drawn for _ in one.points["id"]]}
        points |= {name: [value for one in drawn for value in one.points[name]] for name in COLUMNS}
        xy = np.array([points[name] for name in (("lon", "lat") if in_degrees else ("x", "y"))], dtype=float).T
        if in_degrees:  # then x and y are in a grid of each parcel's own
            del points["x"], points["y"]
        yield "points", shapely.points(xy), points
    if strata := [(one.parcel, *stratum) for one in results for stratum in one.strata.items()]:
        parcels, names, shapes = map(list, zip(*strata, strict=True))
        yield "strata", shapely.from_wkb(shapes), {"parcel": parcels, "stratum": names}


def _row(register: Register, parcel: Parcel, result: Result, report: str | None) -> dict[str, Any]:
    planned = result.status == "planned"
    instructed = any(rule.user and rule.instruct for rule in register.template.case.rule_base.rules)
    row = {
        "parcel": parcel.name,
        "status": "planned" if planned else "failed",
        **{fact: result.facts.get(fact) for fact in (*register.template.sources, *FACTS, "seed")},
        "error": result.error,
        "warnings": " | ".join(result.warnings),
        "assumptions": "; ".join(result.assumptions),
        **({"instructions": " | ".join(result.instructions)} if instructed else {}),
        **({"report": report if planned else ""} if report else {}),
    }
    taken = {name.lower() for name in (*row, *_RESERVED)}
    for attribute in parcel.features.raw.attributes:
        if attribute != register.key:
            name = f"map.{attribute}" if attribute.lower() in taken else attribute
            row[name] = "; ".join(sorted(parcel.labels(attribute)))
    return row


def _cell(value: Any) -> Any:
    return json.dumps(value) if isinstance(value, dict | list) else value


def _as_drawn(parcel: Parcel) -> Any:
    """A parcel without a plan is still shown, so that it can be found on the map."""
    geometries = parcel.features.raw.geometries
    parts = shapely.get_parts(geometries[is_usable(geometries)])
    if len(parts) < 2:
        return next(iter(parts), None)
    polygons = np.all(shapely.get_type_id(parts) == shapely.GeometryType.POLYGON)
    return shapely.multipolygons(parts) if polygons else shapely.geometrycollections(parts)


def _crs(register: Register) -> str | None:
    crs = register.template.case.answers.facts.get("frame.crs", register.features.raw.crs)
    if crs is None or is_local(crs) or parse_crs(crs).is_engineering:
        return None
    return LONLAT if is_degrees(crs) else parse_crs(crs).to_wkt()
