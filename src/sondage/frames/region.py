"""A piece of land or lake bed, and uniform points on it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np
import shapely
from numpy.typing import ArrayLike

from sondage.arrays import Bools, Floats
from sondage.errors import InputError
from sondage.frames.mesh import Mesh
from sondage.frames.spread import equal_groups, even_points, group_means

#: Enough pairs for a mean semivariance within 0.3%.
PAIRS = 32_768
#: Triangulation takes quadratic time, so a polygon with more vertices is cut up first.
_MOST_VERTICES = 400
_CLOUD_PER_NODE = 12
_CURVE_TRIANGLES = 6000

Result = TypeVar("Result")


def polygons_of(geometry: Any) -> Any:
    """An array of the polygons with an area in any geometry, without the stray lines that clipping leaves."""
    parts = shapely.get_parts(geometry)
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts = shapely.get_parts(parts)
    return parts[shapely.area(parts) > 0]


def kept_with_region(function: Callable[..., Result]) -> Callable[..., Result]:
    """Remember the results of a function of a region for as long as the region lives.

    A cache of a fixed size would forget every stratum before its next turn, once a frame has more strata than that.
    """

    @wraps(function)
    def remembering(region: Region, *arguments: Any) -> Any:
        key = (function, *arguments)
        if key not in region._kept:
            region._kept[key] = function(region, *arguments)
        return region._kept[key]

    return remembering


class Region:
    """A polygon or multipolygon in metres, with any number of holes and parts.

    >>> Region(shapely.box(0, 0, 200, 100)).area
    20000.0
    """

    def __init__(self, geometry: Any) -> None:
        if geometry is not None and not np.isfinite(shapely.get_coordinates(geometry)).all():
            raise InputError("the area has coordinates that are not numbers", "Check the map's coordinate system.")
        if geometry is not None and not geometry.is_valid:
            geometry = shapely.make_valid(geometry, method="structure")
        parts = polygons_of(geometry)
        if not len(parts):
            raise InputError("the area to sample has no surface", "Give a map of polygons that enclose some ground.")
        if geometry.geom_type == "GeometryCollection":
            geometry = shapely.union_all(parts)
        self.geometry = geometry
        self.area: float = geometry.area
        self.perimeter: float = geometry.length
        self.bounds: tuple[float, float, float, float] = geometry.bounds
        self._lags: dict[int, Floats] = {}
        self._kept: dict[tuple[Any, ...], Any] = {}

    @cached_property
    def centroid(self) -> Floats:
        """The centre of gravity (x, y), which may lie outside the region."""
        return shapely.get_coordinates(self.geometry.centroid)[0]

    @cached_property
    def azimuth(self) -> float:
        """The direction in which the region stretches furthest, in degrees clockwise from north, below 180."""
        return float(np.degrees(np.arctan2(*self.mesh.long_axis)) % 180)

    @cached_property
    def mesh(self) -> Mesh:
        """A constrained triangulation."""
        pieces = polygons_of(shapely.constrained_delaunay_triangles(_simple_pieces(self.geometry)))
        return Mesh.ordered(shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3])

    @property
    def triangles(self) -> Floats:
        """The corners (triangle, corner, xy) of triangles that tile the region."""
        return self.mesh.triangles

    @cached_property
    def curve(self) -> Mesh:
        """The region in thousands of small triangles, so that `curve.at` runs along a space-filling curve."""
        return self.mesh.refined(_CURVE_TRIANGLES + 2 * len(self.triangles)).smoothest()

    @cached_property
    def sides(self) -> Floats:
        """The straight pieces (side, end, xy) of the boundary, holes included."""
        corners, ring = shapely.get_coordinates(shapely.get_rings(polygons_of(self.geometry)), return_index=True)
        return np.stack([corners[:-1], corners[1:]], axis=1)[ring[:-1] == ring[1:]]

    def at(self, u: ArrayLike) -> Floats:
        """Points (n, 2) of the unit square mapped onto the region, equal areas onto equal areas."""
        return self.mesh.at(u)

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        """Independent, exactly uniform points."""
        return self.at(rng.random((count, 2)))

    def contains(self, xy: ArrayLike) -> Bools:
        """Which points (..., 2) lie in the region or on its boundary."""
        points = np.asarray(xy, dtype=float)
        shapely.prepare(self.geometry)
        return shapely.intersects_xy(self.geometry, points[..., 0], points[..., 1])

    def cloud(self, count: int) -> Floats:
        """Less evenly spread than `nodes`, but quick to make in any number."""
        return self.curve.at(even_points(count))

    def nodes(self, count: int) -> Floats:
        """Exactly `count` evenly spread points inside the region, each standing for the same area."""
        cloud = self.cloud(count * max(1, min(_CLOUD_PER_NODE, 500_000 // count)))
        labels = equal_groups(cloud, count)
        centres = group_means(cloud, labels, count)
        by_distance = np.lexsort((np.hypot(*(cloud - centres[labels]).T), labels))
        nearest = cloud[by_distance[np.searchsorted(labels[by_distance], np.arange(count))]]
        return np.where(self.contains(centres)[:, None], centres, nearest)

    def pair_lags(self, count: int = PAIRS) -> Floats:
        """The lag vectors (count, 2) of pairs of points spread evenly over all pairs; the same on every call."""
        if count not in self._lags:
            self._lags[count] = self.mesh.stretch_lags(1, count)
            self._lags[count].flags.writeable = False
        return self._lags[count]


def _simple_pieces(geometry: Any) -> list[Any]:
    """Polygons without holes and with few vertices that tile the geometry."""
    pieces, waiting = [], list(polygons_of(geometry))
    while waiting:
        polygon = waiting.pop()
        west, south, east, north = polygon.bounds
        if shapely.get_num_interior_rings(polygon):
            # Joining holes to the shell fails where rings touch; a cut through a hole opens it instead.
            hole = polygon.interiors[len(polygon.interiors) // 2].bounds
            x, y = (hole[0] + hole[2]) / 2, (hole[1] + hole[3]) / 2
        elif shapely.get_num_coordinates(polygon) > _MOST_VERTICES:
            x, y = (west + east) / 2, (south + north) / 2
        else:
            pieces.append(polygon)
            continue
        if max(east - west, north - south) < 1e-6:
            continue
        if east - west > north - south:
            halves = shapely.box([west - 1, x], south - 1, [x, east + 1], north + 1)
        else:
            halves = shapely.box(west - 1, [south - 1, y], east + 1, [y, north + 1])
        cut = polygons_of(shapely.intersection(polygon, halves))
        if len(cut) > 1:
            waiting.extend(cut)
        else:  # a hole too thin to cut through has no area either
            pieces.append(shapely.Polygon(polygon.exterior))
    return pieces
