"""Primary and secondary units on land: square blocks or given polygons, and uniform points in any of them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from sondage.arrays import Floats, Ints
from sondage.errors import InputError
from sondage.frames.region import Region
from sondage.frames.separation import spread_over
from sondage.frames.topology import Shapes

_MOST_BLOCKS = 400_000
_PAIRS = 2**17
#: A polygon with holes, or with more vertices than this, is left to `Region` to triangulate.
_PLAIN_VERTICES = 200


def cut_blocks(polygons: Sequence[Any] | Shapes, side: float, origin: tuple[float, float]) -> tuple[Shapes, Ints]:
    """The pieces into which a square grid cuts each polygon, column by column, and the polygon that each is from."""
    shapes = np.fromiter(polygons, dtype=object)
    # Going by parts spares the empty land between scattered polygons.
    parts, owner = shapely.get_parts(shapes, return_index=True)
    corners = (shapely.bounds(parts).reshape(-1, 2, 2) - origin) / side
    low = np.floor(corners[:, 0] + 1e-9).astype(int)
    size = np.maximum(np.ceil(corners[:, 1] - 1e-9).astype(int) - low, 1)
    if size.astype(float).prod(axis=1).sum() > _MOST_BLOCKS:
        raise InputError(
            f"blocks of {side:g} m would number more than {_MOST_BLOCKS:,}",
            "Give a greater size; a number without a unit is read as metres.",
        )
    counts = size.prod(axis=1)
    part = np.repeat(np.arange(len(parts)), counts)
    rank = np.arange(len(part)) - (np.cumsum(counts) - counts)[part]
    cells = low[part] + np.column_stack(np.divmod(rank, size[part, 1]))
    cells = np.unique(np.column_stack([owner[part], cells]), axis=0)
    source = cells[:, 0]
    pieces = shapely.box(*(origin + cells[:, 1:] * side).T, *(origin + (cells[:, 1:] + 1) * side).T)
    shapely.prepare(shapes)
    met = shapely.intersects(shapes[source], pieces)
    pieces, source = pieces[met], source[met]
    edge = ~shapely.covers(shapes[source], pieces)
    pieces[edge] = shapely.intersection(shapes[source[edge]], pieces[edge])
    real = shapely.area(pieces) > 1e-9 * np.minimum(side**2, shapely.area(shapes)[source])
    pieces, source = pieces[real], source[real]
    for index in np.flatnonzero(shapely.get_type_id(pieces) == shapely.GeometryType.GEOMETRYCOLLECTION):
        pieces[index] = Region(pieces[index]).geometry
    return pieces, source


class Blocks:
    """Primary units, each made up of secondary ones. Without a `secondary_size`, each is its own secondary unit."""

    def __init__(self, units: Shapes, secondary_size: float | None, origin: tuple[float, float]) -> None:
        self.units, self.areas = units, shapely.area(units)
        self.pieces, parent = (
            (units, np.arange(len(units))) if secondary_size is None else cut_blocks(units, secondary_size, origin)
        )
        self._corners, self._piece = _triangulate(self.pieces)
        self._unit = parent[self._piece]
        self._upto = np.r_[0.0, np.cumsum(_areas(self._corners))]

    def piece_at(self, unit: Ints, u: Floats) -> Ints:
        """A secondary unit of each primary one, in proportion to area if `u` is uniform on (0, 1)."""
        return self._piece[self._pick(*self._span(self._unit, unit), u)[0]]

    def point_at(self, piece: Ints, u: Floats) -> Floats:
        """A point in each secondary unit, uniform if `u` is uniform on the unit square."""
        return self._point(*self._span(self._piece, piece), u)

    @cached_property
    def lags(self) -> tuple[Ints, Floats, Floats, Floats]:
        """For evenly spread points: their unit, and the lag to a point of the same secondary unit, of the same primary
        unit, and anywhere. The last is not a number where that point too falls in the same primary unit.
        """
        unit, u = spread_over(self.areas / self.areas.sum(), _PAIRS, 16)
        first, second, span = u[:, [0, 2]], u[:, [1, 3]], self._span(self._unit, unit)
        start = self._point(*span, first)
        everywhere = np.zeros_like(unit), np.full_like(unit, len(self._corners))
        anywhere = self._point(*everywhere, second)
        anywhere[self._unit[self._pick(*everywhere, second[:, 0])[0]] == unit] = np.nan
        near = self.point_at(self.piece_at(unit, first[:, 0]), second)
        return unit, near - start, self._point(*span, second) - start, anywhere - start

    @staticmethod
    def _span(labels: Ints, wanted: Ints) -> tuple[Ints, Ints]:
        return np.searchsorted(labels, wanted), np.searchsorted(labels, wanted, side="right")

    def _pick(self, first: Ints, stop: Ints, u: Floats) -> tuple[Ints, Floats]:
        """The triangle at share `u` of the area of each run of triangles, and the share of it that is left over."""
        target = self._upto[first] + u * (self._upto[stop] - self._upto[first])
        index = np.clip(np.searchsorted(self._upto, target, side="right") - 1, first, stop - 1)
        size = np.maximum(self._upto[index + 1] - self._upto[index], np.finfo(float).tiny)
        return index, np.clip(target - self._upto[index], 0, size) / size

    def _point(self, first: Ints, stop: Ints, u: Floats) -> Floats:
        index, rest = self._pick(first, stop, u[:, 0])
        a, b, c = self._corners[index].transpose(1, 0, 2)
        return np.asarray(a + np.sqrt(rest)[:, None] * (b - a + u[:, 1:] * (c - b)))


def _triangulate(shapes: Shapes) -> tuple[Floats, Ints]:
    """The corners of triangles that tile the shapes, and in rising order the shape that each belongs to."""
    parts, owner = shapely.get_parts(shapes, return_index=True)
    plain = (shapely.get_num_interior_rings(parts) == 0) & (shapely.get_num_coordinates(parts) <= _PLAIN_VERTICES)
    triangles, part = shapely.get_parts(shapely.constrained_delaunay_triangles(parts[plain]), return_index=True)
    others = [Region(polygon).triangles for polygon in parts[~plain]]
    corners = np.concatenate([shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3], *others])
    labels = np.r_[owner[plain][part], np.repeat(owner[~plain], [len(other) for other in others])]
    order = np.argsort(labels, kind="stable")
    return corners[order], labels[order]


def _areas(corners: Floats) -> Floats:
    (ax, ay), (bx, by) = (corners[:, 1:] - corners[:, :1]).transpose(1, 2, 0)
    return np.asarray(np.abs(ax * by - ay * bx) / 2)
