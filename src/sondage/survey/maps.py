"""What the map itself tells, so that it need not be asked."""

from __future__ import annotations

from typing import Any

import shapely

from sondage.errors import InputError
from sondage.files.maps import MapLayer, read_map
from sondage.inference.procedure import Inputs

#: An attribute with more values than this is an identifier or a measurement, not a way to group features.
_MOST_GROUPS = 12


def read(inputs: Inputs) -> dict[str, Any]:
    kind = inputs.get("frame.kind")
    layer = read_map(
        inputs["frame.file"],
        layer=inputs.get("frame.layer"),
        crs=inputs.get("frame.crs"),
        where=inputs.get("frame.where"),
        kind=None if kind is None else "lines" if kind == "network" else "polygons",
    )
    if layer.kind == "points":
        raise inputs.error(
            "frame.file",
            "the map holds points, which enclose no area",
            "Give the outline as polygons, or water courses as lines. Earlier samples go under prior.data.file.",
        )
    for note in layer.notes:
        inputs.warn(note)
    return {
        "work.map": layer,
        "map.geometry": layer.kind,
        "map.features": len(layer.geometries),
        "map.area": float(shapely.area(layer.geometries).sum()) if layer.kind == "polygons" else None,
        "map.groupings": [name for name in layer.attributes if _groups(layer, name)] or None,
    }


def _groups(layer: MapLayer, attribute: str) -> bool:
    try:
        return 2 <= len(set(layer.labels(attribute))) <= _MOST_GROUPS
    except InputError:
        return False
