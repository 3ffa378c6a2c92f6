"""Fetch: the stretch of open water over which the wind has blown before it reaches a place."""

from __future__ import annotations

import math

import numpy as np
import shapely

from sondage.arrays import Floats
from sondage.frames.region import Region, polygons_of

_RAYS = 15
_CELLS = 60_000


def fetch(lake: Region, xy: Floats, wind_from: float, sector: float = 0.0) -> Floats:
    """The distance from points in the lake to the first shore or island upwind.

    `wind_from` is in degrees clockwise from north. The wind veers, so over a `sector` of that many degrees the result
    is the mean of a fan of rays, weighted by the cosine of their angle with the wind.

    >>> fetch(Region(shapely.box(0, 0, 1000, 500)), np.array([[300.0, 100.0]]), wind_from=270).round().tolist()
    [300.0]
    """
    corners, ring = shapely.get_coordinates(shapely.get_rings(polygons_of(lake.geometry)), return_index=True)
    shores = np.stack([corners[:-1], corners[1:]], axis=1)[ring[:-1] == ring[1:]] - lake.centroid
    angles = np.linspace(-sector / 2, sector / 2, _RAYS if sector else 1)
    rays = [_upwind(shores, xy - lake.centroid, wind_from + angle) for angle in angles]
    return np.average(rays, axis=0, weights=np.cos(np.radians(angles)))


def _upwind(shores: Floats, xy: Floats, bearing: float) -> Floats:
    """With the points sorted across the wind, each piece of shore lies in the way of one run of them."""
    sin, cos = math.sin(math.radians(bearing)), math.cos(math.radians(bearing))
    across, upwind = xy @ [cos, -sin], xy @ [sin, cos]
    shore_across, shore_upwind = shores @ [cos, -sin], shores @ [sin, cos]
    order = np.argsort(across)
    first, last = np.searchsorted(across[order], np.sort(shore_across, axis=1)).T
    shore = np.repeat(np.arange(len(shores)), last - first)
    point = order[np.arange(len(shore)) + (last - np.cumsum(last - first))[shore]]
    part = (across[point] - shore_across[shore, 0]) / np.diff(shore_across)[shore, 0]
    distance = shore_upwind[shore, 0] + part * np.diff(shore_upwind)[shore, 0] - upwind[point]
    nearest = np.full(len(xy), np.inf)
    np.minimum.at(nearest, point[distance >= 0], distance[distance >= 0])
    return np.where(np.isfinite(nearest), nearest, 0.0)


def sheltered_water(lake: Region, wind_from: float, sector: float, limit: float) -> shapely.Geometry:
    """Where the fetch is below the limit: smooth polygons that reach a little beyond the shore."""
    from contourpy import contour_generator
    from scipy import ndimage

    west, south, east, north = lake.bounds
    step = math.sqrt(max(lake.area, (east - west) * (north - south) / 20) / _CELLS)
    x, y = np.arange(west - 2.5 * step, east + 3 * step, step), np.arange(south - 2.5 * step, north + 3 * step, step)
    cells = np.stack(np.meshgrid(x, y), axis=-1)
    wet = lake.contains(cells)
    lengths = np.zeros(wet.shape)
    lengths[wet] = fetch(lake, cells[wet], wind_from, sector)
    # Land takes the fetch of the nearest water, so that the contour meets the shore and does not run along it.
    lengths = lengths[tuple(ndimage.distance_transform_edt(~wet, return_distances=False, return_indices=True))]
    contours = contour_generator(x, y, ndimage.gaussian_filter(lengths, 1.5), fill_type="OuterOffset")
    polygons = []
    for corners, starts in zip(*contours.filled(-1.0, limit), strict=True):
        shell, *holes = np.split(np.asarray(corners), np.asarray(starts)[1:-1])
        polygons.append(shapely.make_valid(shapely.Polygon(shell, holes), method="structure"))
    return shapely.simplify(shapely.union_all(polygons), step / 4)
