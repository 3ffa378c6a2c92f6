"""The strata as items, for the rules that go through them one by one."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import shapely

from sondage.errors import InputError
from sondage.files.maps.features import MapLayer
from sondage.frames.strata import Frame, Stratum
from sondage.inference.procedure import Inputs
from sondage.survey.site.frame import check_strata


def list_strata(inputs: Inputs) -> dict[str, Any]:
    frame: Frame = inputs["work.frame"]
    rows: dict[str, dict[str, Any]] = {
        one.name: {
            "name": one.name,
            "area": one.area,
            "share": frame.area and one.area / frame.area,
            "domain": one.domain,
        }
        for one in frame.strata
    }
    if (wanted := inputs.parts_read("stratum.attributes")) and "work.map" in inputs:
        for one in frame.strata:
            rows[one.name]["attributes"] = _attributes(inputs["work.map"], one, wanted) or None
    for subarea in inputs.get("work.subareas", ()):
        character, classes = subarea.character, dict(subarea.character.classes)
        rows[subarea.name] |= {
            "classes": classes,
            "sediment": classes.get("sediment"),
            "sheltered": character.exposure == "sheltered",
            "influence": character.influence,
            "mean_fetch": subarea.mean_fetch,
        }
    keys = dict.fromkeys(key for row in rows.values() for key in row)
    return {f"stratum.{key}": {name: row.get(key) for name, row in rows.items()} for key in keys}


def _attributes(layer: MapLayer, stratum: Stratum, names: tuple[str, ...]) -> dict[str, Any]:
    """Of the features in a stratum: the mean of a number by their size, or the text that they share."""
    if stratum.network is not None and stratum.lines is not None:
        network = stratum.network
        sizes = np.bincount(network.source[stratum.lines], network.areas[stratum.lines], len(layer.geometries))
    else:
        sizes = shapely.area(shapely.intersection(layer.geometries, stratum.geometry))
    own, found = sizes > 1e-6 * sizes.sum(), dict[str, Any]()
    for name in names:
        if name.casefold() not in map(str.casefold, layer.attributes):
            continue
        found[name] = None  # on the map, though perhaps not one value in this stratum
        try:
            numbers = layer.numbers(name, missing=math.nan)[own]
            found |= {name: float(np.average(numbers, weights=sizes[own]))} if np.isfinite(numbers).all() else {}
        except InputError:
            texts = set(np.array(layer.labels(name, missing=""))[own].tolist())
            found |= {name: texts.pop()} if len(texts) == 1 and all(texts) else {}
    return found


def limit_strata(inputs: Inputs) -> dict[str, Any]:
    """Where domains cut one of the user's strata, its least points are shared by area; other limits hold in each."""
    strata, limits = inputs["work.frame"].strata, inputs["constraints.by_stratum"]
    check_strata(inputs, "constraints.by_stratum", limits.keys() - {one.name for one in strata}, strata)
    own = {}
    for one in strata:
        whole = dict(limits.get(one.known_as, {}))
        area = sum(other.area for other in strata if other.known_as == one.known_as)
        if area and "least_points" in whole:
            whole["least_points"] = math.ceil(round(whole["least_points"] * one.area / area, 9))
        own[one.name] = whole | limits.get(one.name, {})
    keys = {key for row in own.values() for key in row}
    return {f"stratum.{key}": {name: row.get(key) for name, row in own.items()} for key in sorted(keys)}
