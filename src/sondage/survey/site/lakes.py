"""From a lake's outline, layers and answers to its subareas, which become the strata of the frame."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
import shapely

from sondage.errors import InputError, did_you_mean
from sondage.files.maps.features import MapLayer, read_map
from sondage.frames.crs import Projection
from sondage.frames.region import Region
from sondage.frames.strata import Frame, Stratum
from sondage.frames.subareas import (
    Character,
    Classifier,
    Conditions,
    Influence,
    Layer,
    Limits,
    divide_lake,
    shore_towards,
)
from sondage.inference.condition_reader import ConditionReader
from sondage.inference.problems import Problems
from sondage.inference.procedure import Inputs
from sondage.inference.specs import NUMERIC_TYPES, Spec
from sondage.survey.site.frame import WHOLE, site_facts
from sondage.survey.site.lakes_groups import Proposal, cut_out, group_facts
from sondage.units import canonical_unit, unit_size

_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


def bearing(direction: str | float) -> float:
    """Degrees clockwise from north.

    >>> bearing("south-west"), bearing(200.0)
    (225.0, 200.0)
    """
    return 45.0 * _COMPASS.index(direction) if isinstance(direction, str) else direction


def note(inputs: Inputs) -> dict[str, Any]:
    """Whether anything is stated by which a lake is divided."""
    return {"lake.described": bool(inputs) or None}


def divide(inputs: Inputs) -> dict[str, Any]:
    outline: MapLayer = inputs["work.map"]
    lake, projection = Region(shapely.union_all(outline.geometries)), outline.projection
    libraries = inputs.knowledge.libraries
    influences = {
        entry["fact"]: _influence(inputs, kind, entry, lake, projection)
        for kind, entry in sorted(libraries["lake_influences"].items(), key=lambda item: item[1]["rank"])
        if inputs.get(entry["fact"])
    }
    conditions = Conditions(
        [
            _classifier(inputs, name, entry, lake, projection)
            for name, entry in libraries["lake_classifiers"].items()
            if entry["fact"] in inputs
        ],
        wind_from=bearing(inputs["lake.wind"]) if "lake.wind" in inputs else None,
        influences=list(influences.values()),
    )
    limits = Limits(
        sheltered_fetch=inputs.get("lake.sheltered_fetch", 0.0),
        wind_sector=inputs.threshold("wind_sector"),
        least_width=inputs.threshold("narrowest_subarea"),
        least_share=inputs.threshold("smallest_subarea"),
    )
    trimmed = inputs.get("work.trimmed")
    bed = Region(trimmed.remaining) if trimmed else lake
    subareas = divide_lake(lake, conditions, limits, bed)
    left_out = " or left out" * bool(trimmed)
    for kind in sorted({one.kind for one in influences.values()} - {one.character.influence for one in subareas}):
        inputs.warn(
            f"The {kind} makes no subarea of its own: another influence covers it, or it is too small{left_out}."
        )
    accepted: list[Proposal] = []
    if inputs.get("lake.accept_groups"):
        proposed = inputs.if_refused("lake.accept_groups", "work.groups")
        subareas, accepted = cut_out(subareas, [one for own in proposed for one in own])
    strata = tuple(Stratum(subarea.name, subarea.region.area, region=subarea.region) for subarea in subareas)
    whole = strata[0] if len(strata) == 1 else Stratum(WHOLE, bed.area, region=bed)
    return {
        **site_facts(Frame(strata, whole, projection, trimmed)),
        **group_facts(accepted),
        "work.subareas": subareas,
        "lake.current_direction": inputs.get("lake.current_direction", _flow(influences)),
    }


def describe(inputs: Inputs) -> dict[str, Any]:
    """Each subarea, with what the rules have made of it."""
    rows = {}
    for subarea in inputs["work.subareas"]:
        character = subarea.character
        row = {
            "description": _in_words(character, inputs.knowledge.libraries["lake_classifiers"]),
            "area": subarea.region.area,
            "length": subarea.length,
            "width": subarea.width,
            "azimuth": subarea.azimuth,
            "sheltered": character.exposure == "sheltered",
            **{key: inputs.get(f"stratum.{key}", {}).get(subarea.name, False) for key in ("deep", "disturbed")},
            **dict(character.classes),
            "influence": character.influence,
            "mean_fetch": subarea.mean_fetch,
        }
        rows[subarea.name] = {key: value for key, value in row.items() if value is not None}
    return {"lake.subareas": rows}


def mapped_values(inputs: Inputs) -> dict[str, Any]:
    """For the rules that test a property which a map holds: its extremes in the lake, or its names."""
    (fact,) = (name for name in inputs if name != "work.map")
    outline: MapLayer = inputs["work.map"]
    entries = inputs.knowledge.libraries["lake_classifiers"].values()
    entry = next((one for one in entries if one["fact"] == fact), {"fact": fact})
    layer = _mapped(inputs, entry, outline.projection, quiet=True)
    inside = shapely.intersects(list(layer.shapes), shapely.union_all(outline.geometries))
    values = sorted({value for value, within in zip(layer.values, inside, strict=True) if within and value is not None})
    return {inputs.knowledge.facts[fact].values_in: values[:1] + values[-1:] if _is_numeric(inputs, fact) else values}


def _in_words(character: Character, classifiers: Mapping[str, Mapping[str, Any]]) -> str:
    classes = (
        f"{name.replace('-', ' ') if 'table' in classifiers[key] else name} {classifiers[key].get('noun', '')}".strip()
        for key, name in character.classes
    )
    setting = character.influence or ", ".join(filter(None, (character.exposure, *classes))) or "open water"
    return f"{character.trait}, {setting}" if character.trait else setting


def _flow(influences: Mapping[str, Influence]) -> float | None:
    """The bearing from the inlets to the outlets."""
    if not {"lake.inlets", "lake.outlets"} <= influences.keys():
        return None
    start, end = (
        shapely.get_coordinates(shapely.centroid(list(influences[fact].shapes))).mean(axis=0)
        for fact in ("lake.inlets", "lake.outlets")
    )
    return math.degrees(math.atan2(*(end - start))) % 360


def map_of(source: Mapping[str, Any], projection: Projection) -> MapLayer:
    """The map that an answer such as `{file, layer}` names."""
    options = {name: source.get(name) for name in ("layer", "crs", "where", "drawing_unit")}
    return read_map(source["file"], **options, projection=projection)


def _read(inputs: Inputs, source: Mapping[str, Any], projection: Projection, quiet: bool = False) -> MapLayer:
    layer = map_of(source, projection)
    for remark in () if quiet else layer.notes:
        inputs.warn(f"{layer.path.name}: {remark}")
    return layer


def _classifier(
    inputs: Inputs, name: str, entry: Mapping[str, Any], lake: Region, projection: Projection
) -> Classifier:
    """One answer holds for the whole lake; answers by part, or a map, make a layer. A table turns values to classes."""
    fact, given = entry["fact"], inputs[entry["fact"]]
    reader = ConditionReader(inputs.knowledge, Problems())
    table = reader.table(entry["table"], Spec("text"), f"a class of {fact}") if "table" in entry else None
    if table and [one.name for one in table.references] != [fact]:
        raise table.node.error(f"{table.name} divides a lake by {fact}, so it can go by nothing else", "Correct 'by'.")
    if not table and _is_numeric(inputs, fact):
        raise inputs.error(fact, f"no table gives the classes of {fact}", "Name one in the library lake_classifiers.")

    @cache
    def classify(value: Any) -> Any:
        return table.value({fact: value}) if table else value and str(value)

    if not isinstance(given, Mapping):
        return Classifier(name, classify(given), entry.get("calm", ()))
    if "file" in given:
        layer = _mapped(inputs, entry, projection)
    else:
        layer = Layer([_anchor(inputs, fact, part, lake) for part in given], list(given.values()))
    return Classifier(name, Layer(layer.shapes, list(map(classify, layer.values))), entry.get("calm", ()))


def _is_numeric(inputs: Inputs, fact: str) -> bool:
    return any(one.type in NUMERIC_TYPES for one in inputs.knowledge.facts[fact].variants())


def _mapped(inputs: Inputs, entry: Mapping[str, Any], projection: Projection, quiet: bool = False) -> Layer:
    """The values of a property's map, with None for an empty one."""
    fact, given = entry["fact"], inputs[entry["fact"]]
    if "attribute" not in given:
        raise inputs.error(fact, f"{fact} names a map but no attribute", "Add the attribute that holds the values.")
    layer = _read(inputs, given, projection, quiet)
    if not _is_numeric(inputs, fact):
        return Layer(list(layer.geometries), [name or None for name in layer.labels(given["attribute"], missing="")])
    values = layer.numbers(given["attribute"], missing=math.nan)
    signed = not any(one.bounds for one in inputs.knowledge.facts[fact].variants())
    if (values < 0).any() and not signed:
        raise InputError(
            f"'{given['attribute']}' is negative",
            "Give depths below the water surface, not heights; and speeds without a sign.",
            layer.path,
            f"feature {layer.rows[np.argmax(values < 0)]}",
        )
    if (unit := entry.get("map_unit", "m")) and not canonical_unit(unit):
        raise inputs.error(
            fact, f"unknown map_unit '{unit}' in the library lake_classifiers", "Write it like m/s or %."
        )
    return Layer(
        list(layer.geometries), [None if math.isnan(one) else one * unit_size(unit) for one in values.tolist()]
    )


def _anchor(inputs: Inputs, fact: str, part: str, lake: Region) -> shapely.Point:
    """The place that a part of the lake is named after; the part is all that lies nearest to it."""
    name = part.lower().replace(" ", "-")
    if name in ("centre", "center"):
        return shapely.Point(lake.centroid)
    if name not in _COMPASS:
        raise inputs.error(fact, f"a lake has no part '{part}'", did_you_mean(name, [*_COMPASS, "centre", "file"]))
    return shore_towards(lake, bearing(name))


def _influence(inputs: Inputs, kind: str, entry: Mapping[str, Any], lake: Region, projection: Projection) -> Influence:
    fact, given = entry["fact"], inputs[entry["fact"]]
    reach = inputs.threshold(entry["reach"]) if isinstance(entry["reach"], str) else entry["reach"]
    if not isinstance(given, Mapping | list):
        raise inputs.error(fact, f"{fact} marks a {kind}, but holds no places", "Give that fact the type 'places'.")
    if isinstance(given, Mapping):
        layer = _read(inputs, given, projection)
        drawn_whole = layer.kind == "polygons" and entry.get("outline_is_extent")
        return Influence(kind, list(layer.geometries), 0.0 if drawn_whole else reach)
    places = places_on_shore(given, lake, projection)
    if not entry.get("route"):
        for place, written in zip(places, given, strict=True):
            if (gap := place.distance(lake.geometry)) >= reach:
                raise inputs.error(
                    fact,
                    f"the {kind} at x {written['x']:g}, y {written['y']:g} lies {gap:,.0f} m from the lake",
                    "Give its position in the map's own coordinate system.",
                )
        return Influence(kind, places, reach)
    if len(places) < 2:
        raise inputs.error(fact, f"a {kind} has only one end", "Give two places or more, such as [east, west].")
    return Influence(kind, [shapely.LineString(places)], reach)


def places_on_shore(given: Sequence[Any], lake: Region, projection: Projection) -> list[shapely.Point]:
    return [
        shapely.Point(projection.from_crs([[place["x"], place["y"]]])[0])
        if isinstance(place, Mapping)
        else shore_towards(lake, bearing(place))
        for place in given
    ]
