"""The table and the GeoPackage of a run over many parcels."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

from sondage.files.layers.repair import is_usable
from sondage.files.writers import write_csv, write_geopackage
from sondage.frames.crs import LONLAT, is_degrees, is_local, parse_crs
from sondage.survey.batch.job import FACTS, Result
from sondage.survey.batch.parcels import Parcel, Register
from sondage.survey.planning.draw import COLUMNS

TABLES = ("parcels.csv", "parcels.gpkg")
#: A GeoPackage keeps these names for itself.
_RESERVED = ("fid", "geom")


def write_tables(
    folder: Path, register: Register, results: Iterable[Result], reports: Mapping[str, str]
) -> list[dict[str, Any]]:
    """`results` are in the order of the parcels, and `reports` has the folder of each. Gives the table's rows."""
    rows, outlines, strata = [], [], []
    points: dict[str, list[Any]] = defaultdict(list)
    for parcel, result in zip(register.parcels, results, strict=True):
        rows.append(_row(register, parcel, result, reports.get(parcel.name)))
        outlines.append(shapely.from_wkb(result.outline) if result.outline else _as_drawn(parcel))
        strata += [(parcel.name, name, shape) for name, shape in result.strata.items()]
        for name, column in {"parcel": [parcel.name] * len(result.points.get("id", ())), **result.points}.items():
            points[name] += column
    unused = [fact for fact in FACTS if all(row[fact] is None for row in rows)]
    rows = [{name: value for name, value in row.items() if name not in unused} for row in rows]
    table = _table({name: [row[name] for row in rows] for name in rows[0]})
    write_csv(folder / "parcels.csv", table)

    crs, layers = _crs(register), {"parcels": (outlines, table)}
    if strata:
        located = _table({name: points[name] for name in ("parcel", *COLUMNS)})
        xy = located[["lon", "lat"] if crs == LONLAT else ["x", "y"]].to_numpy(dtype=float)
        # On a map in degrees, x and y are in a grid of each parcel's own.
        layers["points"] = shapely.points(xy), located.drop(columns=["x", "y"] if crs == LONLAT else [])
        names = pd.DataFrame(strata, columns=["parcel", "stratum", "shape"])
        layers["strata"] = shapely.from_wkb(names.pop("shape")), names
    write_geopackage(folder / "parcels.gpkg", layers, crs)
    return rows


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


def _table(columns: Mapping[str, list[Any]]) -> pd.DataFrame:
    """Whole numbers stay whole, also where some are missing."""
    return pd.DataFrame({name: pd.array([*map(_cell, values)]) for name, values in columns.items()})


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
