"""From a map, or from numbers alone, to the strata of a sampling frame."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from sondage.arrays import Floats, Ints
from sondage.errors import InputError, did_you_mean
from sondage.files.layers.repair import DRAWN_GAP
from sondage.frames.region import Region
from sondage.frames.strata import Frame, Stratum, equally_large
from sondage.frames.trimming import Trimmed, without_shreds
from sondage.inference.data import named
from sondage.inference.procedure import Inputs
from sondage.units import format_quantity

if TYPE_CHECKING:
    from sondage.files.maps.features import MapLayer

#: The name of the only stratum of an undivided frame.
WHOLE = "all"


def from_polygons(inputs: Inputs) -> dict[str, Any]:
    layer: MapLayer = inputs["work.map"]
    outline = shapely.union_all(layer.geometries)
    trimmed: Trimmed | None = inputs.get("work.trimmed")
    strata, vanished, taken, overlap = [], [], shapely.Polygon(), 0.0
    for stratum, features in _groups(inputs, layer):
        drawn = shapely.union_all(layer.geometries[features])
        geometry = drawn
        if (shared := drawn.intersection(taken).area) > 0:
            geometry, overlap = _polygons(drawn.difference(taken)), overlap + shared
        if overlap > inputs.threshold("sliver_overlap") * outline.area or geometry.area == 0:
            raise InputError(
                f"stratum '{stratum.name}' overlaps others by {format_quantity(shared, 'm2')}",
                "Every place must lie in one stratum: mend the map, or select features with frame.where.",
                layer.path,
            )
        taken = taken.union(geometry)
        if (
            trimmed
            and (geometry := without_shreds(trimmed.of(geometry), inputs.threshold("narrowest_ground"))).is_empty
        ):
            vanished.append(stratum.name)
            continue
        parts, sizes = _primary_units(inputs, layer, features, geometry)
        strata.append(replace(stratum, area=geometry.area, region=Region(geometry), parts=parts, auxiliary=sizes))
    if overlap > 1e-6 * outline.area:
        inputs.warn(
            f"Strata overlap by {format_quantity(overlap, 'm2')}; that ground counts once, for the first by name."
        )
    if not strata:
        raise InputError("nothing wide enough to sample is left of any stratum", "Leave less out.", layer.path)
    if vanished:
        inputs.warn(
            f"Nothing is left of {named(vanished)}, so the plan has no points there and gives no result for it."
        )
    ground = shapely.union_all([stratum.geometry for stratum in strata]) if trimmed else outline
    if "frame.area" in inputs and all(abs(inputs["frame.area"] / one.area - 1) > 0.02 for one in (outline, ground)):
        inputs.warn(
            f"The area was given as {format_quantity(inputs['frame.area'], 'm2')}, but the map measures "
            f"{format_quantity(outline.area, 'm2')}. The plan follows the map."
        )
    if inputs.get("frame.interleaved") is False:
        strata = [replace(stratum, extent=stratum.area) for stratum in strata]
    whole = strata[0] if len(strata) == 1 else Stratum(WHOLE, ground.area, region=Region(ground))
    return site_facts(Frame(_with_numbers(inputs, strata), whole, layer.projection, trimmed))


def _polygons(geometry: shapely.Geometry) -> shapely.Geometry:
    return shapely.union_all([part for part in shapely.get_parts(geometry) if part.area > 0])


def _primary_units(
    inputs: Inputs, layer: MapLayer, features: Ints, within: shapely.Geometry
) -> tuple[tuple[Region, ...], Floats | None]:
    """The map's own polygons as primary units, each with its auxiliary size."""
    if "frame.units_by" not in inputs:
        return (), None
    labels = np.array(layer.labels(inputs["frame.units_by"]))[features]
    auxiliary = _auxiliary(inputs, layer)
    parts, sizes = [], []
    for label in sorted(set(labels)):
        members = features[labels == label]
        geometry = _polygons(shapely.union_all(layer.geometries[members]).intersection(within))
        if geometry.area > 0:
            parts.append(Region(geometry))
            sizes.append(0.0 if auxiliary is None else auxiliary[members].sum())
    if sum(part.area for part in parts) > 1.001 * within.area:
        raise inputs.error(
            "frame.units_by", "the primary units overlap", "Every place must lie in one unit: mend the map."
        )
    return tuple(parts), None if auxiliary is None else np.array(sizes)


def _auxiliary(inputs: Inputs, layer: MapLayer) -> Floats | None:
    if "frame.auxiliary" not in inputs:
        return None
    sizes = np.asarray(layer.numbers(inputs["frame.auxiliary"]), dtype=float)
    if not (sizes > 0).all():
        raise inputs.error(
            "frame.auxiliary",
            f"feature {layer.rows[np.argmin(sizes > 0)]} has no '{inputs['frame.auxiliary']}' to be drawn by",
            "Give every feature a value above 0.",
        )
    return sizes


def from_lines(inputs: Inputs) -> dict[str, Any]:
    from sondage.frames.network import build_network

    layer: MapLayer = inputs["work.map"]
    network = build_network(
        layer.geometries, _widths(inputs, layer), inputs.get("frame.snap", 0.0), inputs.get("frame.unit_length")
    )
    topology = network.topology
    if len(topology.parts) > 1 or topology.near_misses or topology.overlaps or topology.duplicates:
        summary, *findings = topology.notes()
        inputs.warn(" ".join([summary, *findings[bool(topology.dangling_ends) :]]))
    auxiliary = _auxiliary(inputs, layer)
    if auxiliary is not None:  # a feature that was split shares its size among the pieces, by length
        lengths = np.bincount(network.source, network.lengths)
        auxiliary = auxiliary[network.source] * network.lengths / lengths[network.source]

    def on(stratum: Stratum, lines: Ints) -> Stratum:
        return replace(
            stratum,
            area=float(network.areas[lines].sum()),
            network=network,
            lines=lines,
            auxiliary=None if auxiliary is None else auxiliary[lines],
            linear=True,
            extent=network.extent(lines),
        )

    groups = [(stratum, np.flatnonzero(np.isin(network.source, rows))) for stratum, rows in _groups(inputs, layer)]
    strata = [on(stratum, lines) for stratum, lines in groups if len(lines)]
    whole = on(Stratum(WHOLE, 0.0), np.arange(len(network.lengths)))
    spread = sum(stratum.extent or 0.0 for stratum in strata) / (whole.extent or 1.0)
    if inputs.get("frame.interleaved", spread > inputs.threshold("interleaved_extent")):
        strata = [replace(stratum, extent=None) for stratum in strata]
    frame = Frame(_with_numbers(inputs, strata), whole, layer.projection)
    return {**site_facts(frame), "site.topology": topology.to_dict()}


def _widths(inputs: Inputs, layer: MapLayer) -> Floats:
    width = inputs.get("frame.width")
    if width is None:
        from sondage.files.maps.features import enclosed_areas

        cause = "the width of the water courses is not given"
        mend = "Set frame.width to a length such as 4 m, or to the attribute that holds it in metres."
        if (areas := enclosed_areas(layer.geometries, DRAWN_GAP)) is not None:
            size = format_quantity(shapely.union_all(areas).area, "m2")
            cause = f"the map's lines run round {size}, and may be the edge of an area or water courses without a width"
            mend = f"For the area, set frame.kind to field, region or lake. For water courses, s{mend[1:]}"
        raise inputs.error("frame.file", cause, mend)
    if isinstance(width, Mapping):
        labels = layer.labels(width["by"])
        if missing := sorted(set(labels) - set(width["values"])):
            raise inputs.error(
                "frame.width", f"no width is given for {width['by']} '{missing[0]}'", "Add it under `values`."
            )
        return np.array([width["values"][label] for label in labels], dtype=float)
    if not isinstance(width, str):
        return np.full(len(layer.geometries), float(width))
    widths = np.asarray(layer.numbers(width), dtype=float)
    if not (widths > 0).all():
        raise InputError(
            f"'{width}' is no width above 0",
            "Fill it in, or leave the feature out with frame.where.",
            layer.path,
            f"feature {layer.rows[np.argmin(widths > 0)]}",
        )
    return widths


def _groups(inputs: Inputs, layer: MapLayer) -> list[tuple[Stratum, Ints]]:
    """The features of each stratum. Strata are cut by domains, so that each domain has a sample of its own."""
    strata, domains = (
        layer.labels(inputs[name]) if name in inputs else [None] * len(layer.geometries)
        for name in ("frame.strata_by", "frame.domains_by")
    )
    features: dict[tuple[Any, Any], list[int]] = {}
    for index, key in enumerate(zip(strata, domains, strict=True)):
        features.setdefault(key, []).append(index)
    groups = []
    for (parent, domain), members in features.items():
        name = " / ".join(dict.fromkeys(part for part in (parent, domain) if part is not None)) or WHOLE
        groups.append((Stratum(name, 0.0, domain, parent=parent), np.array(members)))
    return sorted(groups, key=lambda group: group[0].name)


def _with_numbers(inputs: Inputs, strata: Sequence[Stratum]) -> tuple[Stratum, ...]:
    """Beside a map, `frame.strata` can still give a stratum's extent and domain."""
    given = inputs.get("frame.strata", {})
    check_strata(inputs, "frame.strata", given, strata)
    for name, numbers in given.items():
        if measured := sorted(set(numbers) - {"extent", "domain"}):
            inputs.warn(
                f"A size that was given for stratum {name} is not used: the map gives it.",
                f"That is frame.strata.{name}.{measured[0]}.",
            )
    return tuple(
        replace(
            stratum,
            **{key: value for key, value in given.get(stratum.known_as, {}).items() if key in ("extent", "domain")},
        )
        for stratum in strata
    )


def from_numbers(inputs: Inputs) -> dict[str, Any]:
    for name in ("frame.strata_by", "frame.domains_by", "frame.auxiliary"):
        if name in inputs:
            raise inputs.error(
                name, f"{name} names an attribute, but there is no map", "Give frame.file, or use frame.strata."
            )
    if "frame.strata" not in inputs and "frame.area" not in inputs:
        raise InputError("the area to be sampled is not given", "Give a map (frame.file) or its size (frame.area).")
    width = inputs.get("frame.width")
    if isinstance(width, str | Mapping):
        raise inputs.error(
            "frame.width", "the width names an attribute, but there is no map", "Give a length, such as 4 m."
        )
    linear = inputs["frame.kind"] == "network"
    shared: dict[str, Any] = {"width": width, "unit_length": inputs.get("frame.unit_length")}
    strata = []
    for name, given in sorted((inputs.get("frame.strata") or {WHOLE: {"area": inputs.get("frame.area")}}).items()):
        numbers: dict[str, Any] = {**shared, **given}
        if numbers.get("area") is None:
            if not numbers.get("length"):
                raise inputs.error(
                    "frame.strata", f"stratum '{name}' has no size", "Give its area, or its length and width."
                )
            numbers["area"] = numbers["length"] * (numbers["width"] or 0.0)
        stratum = Stratum(name, linear=linear, **numbers)
        strata.append(
            stratum if inputs.get("frame.interleaved") else replace(stratum, extent=stratum.extent or stratum.area)
        )
    area = sum(stratum.area for stratum in strata)
    if "frame.area" in inputs and abs(area - inputs["frame.area"]) > 0.005 * inputs["frame.area"]:
        raise inputs.error(
            "frame.area",
            f"the strata add up to {format_quantity(area, 'm2')}, not to {format_quantity(inputs['frame.area'], 'm2')}",
            "Correct their areas, or leave frame.area out.",
        )
    if len({stratum.domain is None for stratum in strata}) > 1:
        raise inputs.error("frame.strata", "only some strata name a domain", "Give every stratum its domain.")
    extent = sum(stratum.extent or stratum.area for stratum in strata)
    whole = strata[0] if len(strata) == 1 else Stratum(WHOLE, area, linear=linear, extent=extent, **shared)
    return site_facts(Frame(tuple(strata), whole))


def site_facts(frame: Frame) -> dict[str, Any]:
    """The frame, and what rules may want to know of it."""
    areas, projection = [stratum.area for stratum in frame.strata], frame.projection
    return {
        "work.frame": frame,
        "site.area": frame.area,
        "site.mapped": frame.whole.mapped,
        "site.strata": len(frame.strata),
        "site.domains": len(frame.domains),
        "site.equal_strata": equally_large(areas),
        "site.crs": projection and projection.label,
        "site.georeferenced": projection and projection.has_earth,
        "site.projection": projection and projection.to_dict(),
    }


def check_strata(inputs: Inputs, fact: str, names: Iterable[str], strata: Sequence[Stratum]) -> None:
    """Refuse figures for a stratum that does not exist, since a misspelt name would silently lose them."""
    known = sorted({stratum.known_as for stratum in strata})
    for name in names:
        if name not in known:
            raise inputs.error(
                fact, f"{fact} names a stratum '{name}' that the frame does not have", did_you_mean(name, known)
            )


def width_range(inputs: Inputs) -> dict[str, Any]:
    """For the rules that test a width which the map holds."""
    if not isinstance(inputs["frame.width"], str):
        return {}
    widths = _widths(inputs, inputs["work.map"])
    return {"map.width_range": [widths.min(), widths.max()]}
