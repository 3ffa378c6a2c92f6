"""The kriging variance that a set of points will leave on a map. It needs a variogram, but no measurements."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from sondage.arrays import Floats
from sondage.frames.region import Region, kept_with_region
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.observations import Observations, as_points
from sondage.geostat.variogram import Variogram

#: Up to this many points all are used for each prediction; beyond it, the nearest `_NEIGHBOURS`.
_MOST_GLOBAL = 600
_NEIGHBOURS = 48
#: A point says nothing about the nugget of the ground next to it, so targets are kept this many metres off the points.
_BESIDE = 1e-3


@dataclass(frozen=True, eq=False)
class MapError:
    """Kriging variance of the error-free value, over a region."""

    nodes: Floats
    variances: Floats  #: at each node
    mean_variance: float
    largest_variance: float  #: over the nodes and the region's edge

    @classmethod
    def of(cls, nodes: Floats, variances: Floats) -> MapError:
        """From the variances at the nodes, and then on the edge."""
        inside = variances[: len(nodes)]
        return cls(nodes, inside, float(inside.mean()), float(variances.max()))


def kriging_variance(
    points: Floats, targets: Floats, variogram: Variogram, measurement_variance: float = 0.0
) -> Floats:
    """The variance of the error-free value at the targets, where each point is measured with this error variance."""
    data = Observations.merged(points, np.zeros(len(points)), measurement_variance)
    return variance_of(KrigingModel.of(data, variogram), targets)


def variance_of(model: KrigingModel, targets: Floats) -> Floats:
    neighbours = _NEIGHBOURS if len(model.data.of_row) > _MOST_GLOBAL else None
    return model.predict(as_points(targets + _BESIDE, "target"), neighbours).variance


def edge_points(region: Region, step: float) -> Floats:
    """Points on the boundary, one for about each `step` metres, with the corners that stick out."""
    outline = shapely.segmentize(shapely.simplify(region.geometry, step / 4), step)
    rough = shapely.points(np.unique(shapely.get_coordinates(outline), axis=0))
    sides = _sides(region)
    return shapely.get_coordinates(shapely.shortest_line(rough, sides.geometries[sides.nearest(rough)]))[1::2]


@kept_with_region
def _sides(region: Region) -> shapely.STRtree:
    corners, ring = shapely.get_coordinates(shapely.get_parts(region.geometry.boundary), return_index=True)
    return shapely.STRtree(shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)[ring[:-1] == ring[1:]]))


def map_nodes(region: Region, points: int) -> tuple[Floats, Floats]:
    """Nodes inside the region and on its edge, close enough to show the variance between this many points."""
    return _map_nodes(region, int(np.clip(25 * points, 3000, 60_000)))


@kept_with_region
def _map_nodes(region: Region, count: int) -> tuple[Floats, Floats]:
    return region.nodes(count), edge_points(region, max((region.area / count) ** 0.5, region.perimeter / count))


def map_error(region: Region, points: Floats, variogram: Variogram, measurement_variance: float = 0.0) -> MapError:
    """The mean and the largest kriging variance over the region."""
    nodes, edge = map_nodes(region, len(points))
    return MapError.of(nodes, kriging_variance(points, np.vstack([nodes, edge]), variogram, measurement_variance))
