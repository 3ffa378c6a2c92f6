"""Compact strata of equal area, as polygons that tile a region."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from sondage import progress
from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.frames.power import equal_cells
from sondage.frames.region import Region, kept_with_region, polygons_of
from sondage.frames.spread import even_points, walking_order
from sondage.frames.transport import BLOCK, Sites, anneal, settle

_POINTS_PER_STRATUM = 20
_STEPS = 80
#: Starts times strata squared, which is what the search costs.
_EFFORT = 5000


def compact_regions(region: Region, count: int, seed: int = 0) -> list[Region]:
    """`count` compact polygons that tile the region, with areas equal to a few in a million, in a walking order.

    >>> [round(cell.area) for cell in compact_regions(Region(shapely.box(0, 0, 60, 40)), 6)]
    [400, 400, 400, 400, 400, 400]
    """
    if count < 1:
        raise InputError(f"the number of strata is {count}", "Give a whole number: 1 or more.")
    if count == 1:
        return [region]
    origin = region.centroid
    starts = int(np.clip(_EFFORT // count**2, 1, 4))
    tiles = _tiles(_centred(region), count, np.random.default_rng(seed), starts)
    cells = [
        Region(shapely.transform(_joined(tile), lambda xy: xy + origin))
        for tile in progress.track(tiles, "Forming compact strata", count)
    ]
    return [cells[index] for index in walking_order(np.array([cell.centroid for cell in cells]))]


def sketch(region: Region, count: int) -> Floats:
    """Evenly spread points (stratum, point, xy) of compact strata that are found quickly and without polygons."""
    cloud = _cloud(region, count * max(_POINTS_PER_STRATUM, 150 // count))
    labels, _ = settle(cloud, anneal(cloud, count, np.random.default_rng(0), starts=1, steps=24), rounds=1)
    return cloud[np.argsort(labels, kind="stable")].reshape(count, -1, 2)


@kept_with_region
def _centred(region: Region) -> Region:
    """Kept, so that its curve serves every number of strata that is tried."""
    return Region(shapely.transform(region.geometry, lambda xy: xy - region.centroid))


def _cloud(region: Region, count: int) -> Floats:
    return region.curve.at(even_points(count)) - region.centroid


def _tiles(region: Region, count: int, rng: np.random.Generator, starts: int) -> Iterator[Any]:
    """A power diagram where one is found; otherwise a straight cut, and the same for both sides."""
    if count == 1:
        yield region.geometry
        return
    if count <= BLOCK:
        cloud = _cloud(region, max(count * _POINTS_PER_STRATUM, 400 // count * count))
        sites = anneal(cloud, count, rng, starts, _STEPS)
        sites = settle(_cloud(region, 3 * len(cloud)), sites, rounds=3)[1]
        cells = equal_cells(region.geometry, Sites(sites.centres + region.centroid, sites.weights))
        if cells is not None:
            yield from cells
            return
    blocks = -(-count // BLOCK)
    first = count // 2 if blocks == 1 else count * (blocks // 2) // blocks
    for side, share in zip(cut(region, first / count), (first, count - first), strict=True):
        yield from _tiles(side, share, rng, starts)


def cut(region: Region, share: float) -> tuple[Region, Region]:
    """The two sides of the straight line across the region's long axis that has this share of the area behind it."""
    axis = region.mesh.long_axis
    first, middle, last = np.sort((region.triangles - region.centroid) @ axis, axis=1).T
    areas = region.mesh.areas
    reach = 2 * float(np.hypot(*np.subtract(region.bounds[2:], region.bounds[:2])))
    tiny = 1e-15 * reach
    rising, falling = (
        np.maximum(span, tiny) * np.maximum(last - first, tiny) for span in (middle - first, last - middle)
    )
    low, high = first.min(), last.max()
    for _ in range(60):
        position = (low + high) / 2
        at = np.clip(position, first, last)
        behind = np.where(position < middle, (at - first) ** 2 / rising, 1 - (last - at) ** 2 / falling)
        low, high = (position, high) if behind @ areas < share * areas.sum() else (low, position)
    across = reach * np.array([-axis[1], axis[0]])
    ends = region.centroid + position * axis + np.array([across, -across])
    near, far = (shapely.Polygon([*ends, *(ends[::-1] + way * reach * axis)]) for way in (-1, 1))
    return Region(_joined(region.geometry & near)), Region(_joined(region.geometry & far))


def _joined(geometry: Any) -> Any:
    parts = polygons_of(geometry)
    return parts[0] if len(parts) == 1 else shapely.multipolygons(parts)
