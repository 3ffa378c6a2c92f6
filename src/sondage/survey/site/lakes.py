"""From a lake's outline, layers and answers to its subareas, which become the strata of the frame."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from sondage.errors import InputError, did_you_mean
from sondage.files.maps.features import MapLayer, read_map
from sondage.frames.crs import Projection
from sondage.frames.region import Region
from sondage.frames.strata import Frame, Stratum
from sondage.frames.subareas import Conditions, Influence, Layer, Limits, Subarea, divide_lake, shore_towards
from sondage.inference.procedure import Inputs
from sondage.survey.site.frame import WHOLE, site_facts

_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")
_SECONDS_PER_HOUR = 3600
#: For each fact: what its subareas are called, and the threshold that holds its reach. The first lie on top.
_INFLUENCES = {
    "lake.harbours": ("harbour", "harbour_reach"),
    "lake.dredging": ("dredged area", "dredging_reach"),
    "lake.shipping_routes": ("shipping route", "route_reach"),
    "lake.sources": ("source", "source_reach"),
    "lake.inlets": ("inlet", "inlet_reach"),
    "lake.outlets": ("outlet", "outlet_reach"),
}
#: Where ships and dredgers turn the bed over, as against where only the load of sediment differs.
_DISTURBING = ("harbour", "dredged area", "shipping route")


def bearing(direction: str | float) -> float:
    """Degrees clockwise from north.

    >>> bearing("south-west"), bearing(200.0)
    (225.0, 200.0)
    """
    return 45.0 * _COMPASS.index(direction) if isinstance(direction, str) else direction


def divide(inputs: Inputs) -> dict[str, Any]:
    outline: MapLayer = inputs["work.map"]
    lake, projection = Region(shapely.union_all(outline.geometries)), outline.projection
    influences = {fact: _influence(inputs, fact, lake, projection) for fact in _INFLUENCES if inputs.get(fact)}
    conditions = Conditions(
        depth=_property(inputs, "lake.depth", lake, projection),
        sediment=_property(inputs, "lake.sediment", lake, projection),
        current=_property(inputs, "lake.current", lake, projection),
        wind_from=bearing(inputs["lake.wind"]) if "lake.wind" in inputs else None,
        influences=list(influences.values()),
    )
    limits = Limits(
        very_shallow=inputs.threshold("very_shallow_water"),
        deep=inputs.threshold("deep_water"),
        strong_current=inputs.threshold("strong_current"),
        sheltered_fetch=inputs.get("lake.sheltered_fetch", 0.0),
        wind_sector=inputs.threshold("wind_sector"),
        least_width=inputs.threshold("narrowest_subarea"),
        least_share=inputs.threshold("smallest_subarea"),
    )
    subareas = divide_lake(lake, conditions, limits)
    strata = tuple(Stratum(subarea.name, subarea.region.area, region=subarea.region) for subarea in subareas)
    whole = strata[0] if len(strata) == 1 else Stratum(WHOLE, lake.area, region=lake)
    return {
        **site_facts(Frame(strata, whole, projection)),
        "work.subareas": subareas,
        "lake.subareas": {subarea.name: _row(subarea) for subarea in subareas},
        "lake.current_direction": inputs.get("lake.current_direction", _flow(influences)),
    }


def _row(subarea: Subarea) -> dict[str, Any]:
    character = subarea.character
    row = {
        "description": character.describe(),
        "area": subarea.region.area,
        "length": subarea.length,
        "width": subarea.width,
        "azimuth": subarea.azimuth,
        "sheltered": character.exposure == "sheltered",
        "deep": character.depth == "deep",
        "disturbed": character.influence in _DISTURBING,
        "depth": character.depth,
        "sediment": character.sediment,
        "current": character.current,
        "influence": character.influence,
        "mean_fetch": subarea.mean_fetch,
    }
    return {key: value for key, value in row.items() if value is not None}


def _flow(influences: Mapping[str, Influence]) -> float | None:
    """The bearing from the inlets to the outlets."""
    if not {"lake.inlets", "lake.outlets"} <= influences.keys():
        return None
    start, end = (
        shapely.get_coordinates(shapely.centroid(list(influences[fact].shapes))).mean(axis=0)
        for fact in ("lake.inlets", "lake.outlets")
    )
    return math.degrees(math.atan2(*(end - start))) % 360


def _read(inputs: Inputs, source: Mapping[str, Any], projection: Projection) -> MapLayer:
    layer = read_map(
        source["file"],
        layer=source.get("layer"),
        crs=source.get("crs"),
        where=source.get("where"),
        projection=projection,
    )
    for note in layer.notes:
        inputs.warn(f"{layer.path.name}: {note}")
    return layer


def _property(inputs: Inputs, fact: str, lake: Region, projection: Projection) -> Any:
    """One answer as it is; answers by part of the lake, or a map, as a layer."""
    given = inputs.get(fact)
    if not isinstance(given, Mapping):
        return given
    if "file" not in given:
        return Layer([_anchor(inputs, fact, part, lake) for part in given], list(given.values()))
    if "attribute" not in given:
        raise inputs.error(fact, f"{fact} names a map but no attribute", "Add the attribute that holds the values.")
    layer = _read(inputs, given, projection)
    if fact == "lake.sediment":
        return Layer(list(layer.geometries), [name or None for name in layer.labels(given["attribute"], missing="")])
    values = layer.numbers(given["attribute"], missing=math.nan)
    if (values < 0).any():
        raise InputError(
            f"'{given['attribute']}' is negative",
            "Give depths below the water surface, not heights; and speeds without a sign.",
            layer.path,
            f"feature {layer.rows[np.argmax(values < 0)]}",
        )
    return Layer(list(layer.geometries), list(values * (_SECONDS_PER_HOUR if fact == "lake.current" else 1)))


def _anchor(inputs: Inputs, fact: str, part: str, lake: Region) -> shapely.Point:
    """The place that a part of the lake is named after; the part is all that lies nearest to it."""
    name = part.lower().replace(" ", "-")
    if name in ("centre", "center"):
        return shapely.Point(lake.centroid)
    if name not in _COMPASS:
        raise inputs.error(fact, f"a lake has no part '{part}'", did_you_mean(name, [*_COMPASS, "centre", "file"]))
    return shore_towards(lake, bearing(name))


def _influence(inputs: Inputs, fact: str, lake: Region, projection: Projection) -> Influence:
    kind, threshold = _INFLUENCES[fact]
    given, reach = inputs[fact], inputs.threshold(threshold)
    if isinstance(given, Mapping):
        layer = _read(inputs, given, projection)
        # The outline of a channel or a pit is its extent, whereas a harbour or an outfall works beyond its own.
        drawn_whole = layer.kind == "polygons" and fact in ("lake.dredging", "lake.shipping_routes")
        return Influence(kind, list(layer.geometries), 0.0 if drawn_whole else reach)
    places = _places(given, lake, projection)
    if fact != "lake.shipping_routes":
        for place, written in zip(places, given, strict=True):
            if (gap := place.distance(lake.geometry)) >= reach:
                raise inputs.error(
                    fact,
                    f"the {kind} at x {written['x']:g}, y {written['y']:g} lies {gap:,.0f} m from the lake",
                    "Give its position in the map's own coordinate system.",
                )
        return Influence(kind, places, reach)
    if len(places) < 2:
        raise inputs.error(fact, "a shipping route has only one end", "Give two places or more, such as [east, west].")
    return Influence(kind, [shapely.LineString(places)], reach)


def _places(given: Sequence[Any], lake: Region, projection: Projection) -> list[shapely.Point]:
    return [
        shapely.Point(projection.from_crs([[place["x"], place["y"]]])[0])
        if isinstance(place, Mapping)
        else shore_towards(lake, bearing(place))
        for place in given
    ]
