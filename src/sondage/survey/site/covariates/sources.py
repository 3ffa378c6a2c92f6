"""The forms in which a covariate comes: cells of any size and system, scattered readings, or polygons."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Protocol

import numpy as np
import shapely
from scipy.spatial import KDTree

from sondage.arrays import Floats
from sondage.frames.covariates import Grid
from sondage.frames.crs import Projection, is_degrees

#: Along each side, a cell of the grid is the mean of at most this many places in a finer source.
_MOST_PLACES = 4
_NEIGHBOURS = 4
#: From (first row, end row, first column, end column) and a number of cells to merge along each side: the mean of each
#: such square, and one value from it.
Reader = Callable[[tuple[int, int, int, int], int], tuple[Floats, Floats]]


class Source(Protocol):
    @property
    def cell(self) -> float | None:
        """The distance in metres at which it tells places apart, if it has one."""

    @property
    def lattice(self) -> Grid | None:
        """One of its own cells, where these line up with the working axes."""

    def on(self, grid: Grid) -> tuple[Floats, Floats]:
        """For each cell the mean, and one value as the source has it. NaN where it has none."""


@dataclass(frozen=True, eq=False)
class Cells:
    """`affine` (2 by 3) leads from (column, row, 1) to coordinates in `crs`; whole numbers are corners of cells."""

    affine: Floats
    shape: tuple[int, int]
    crs: str | None
    projection: Projection
    read: Reader

    @cached_property
    def _steps(self) -> Floats:
        """Columns and rows (the rows of this matrix) in a working metre east and north, in the middle of the site."""
        middle = np.reshape(self.projection.bounds or (0, 0, 0, 0), (2, 2)).mean(axis=0)
        at = _indices(self._key, middle + np.array([(0, 0), (1, 0), (0, 1)]))
        return np.nan_to_num((at[1:] - at[0]).T)

    @property
    def _key(self) -> tuple[tuple[float, ...], int, str | None, Projection]:
        return tuple(self.affine.ravel()), self.shape[1], self.crs, self.projection

    @property
    def cell(self) -> float | None:
        density = abs(float(np.linalg.det(self._steps)))
        return 1 / math.sqrt(density) if density else None

    @property
    def lattice(self) -> Grid | None:
        corners = self.affine @ [(0, 1), (0, 1), (1, 1)]
        scale = self.projection.metres_per_unit
        site = np.reshape(self.projection.bounds or (0, 0, 1, 1), (2, 2))
        same = np.allclose(self.projection.to_crs(site, self.crs) * scale, site, rtol=0, atol=1e-3)
        if not same or self.affine[0, 1] or self.affine[1, 0]:
            return None
        (west, east), (south, north) = (np.sort(corners, axis=1) * scale).tolist()
        return Grid(west, south, east - west, north - south, 1, 1)

    def on(self, grid: Grid) -> tuple[Floats, Floats]:
        corners = _corners(self._key, grid)
        nothing = np.full(grid.size, np.nan)
        placed = corners[np.isfinite(corners).all(axis=2)]
        if not len(placed) or not self.cell:
            return nothing, nothing
        left, top = np.clip(np.floor(placed.min(axis=0) + 1e-6), 0, self.shape[::-1]).astype(int).tolist()
        right, bottom = np.clip(np.ceil(placed.max(axis=0) - 1e-6), 0, self.shape[::-1]).astype(int).tolist()
        if left >= right or top >= bottom:
            return nothing, nothing
        ratio = math.sqrt(grid.width * grid.height) / self.cell
        whole = self.lattice is not None and abs(ratio - round(ratio)) < 1e-6
        by = max(round(ratio) if whole else int(ratio / 2), 1)
        means, picked = self.read((top, bottom, left, right), by)

        def at(values: Floats, across: float, up: float) -> Floats:
            low = corners[:-1, :-1] * (1 - across) + corners[:-1, 1:] * across
            high = corners[1:, :-1] * (1 - across) + corners[1:, 1:] * across
            column, row = np.nan_to_num(low * (1 - up) + high * up, nan=-1).reshape(-1, 2).T
            inside = (column >= left) & (column < right) & (row >= top) & (row < bottom)
            found = nothing.copy()
            found[inside] = values[((row[inside] - top) / by).astype(int), ((column[inside] - left) / by).astype(int)]
            return found

        places = 1 if whole else min(math.ceil(ratio / by), _MOST_PLACES)
        shares, total, count = (np.arange(places) + 0.5) / places, np.zeros(grid.size), np.zeros(grid.size)
        for across in shares:
            for up in shares:
                found = at(means, across, up)
                total, count = total + np.nan_to_num(found), count + ~np.isnan(found)
        return np.divide(total, count, out=nothing.copy(), where=count > 0), at(picked, 0.5, 0.5)


def _indices(key: tuple[tuple[float, ...], int, str | None, Projection], xy: Floats) -> Floats:
    """Working coordinates as columns and rows."""
    numbers, columns, crs, projection = key
    affine, own = np.reshape(numbers, (2, 3)), projection.to_crs(xy, crs)
    own[~np.isfinite(own)] = np.nan
    if (system := crs or projection.own_crs) and is_degrees(system):  # longitudes may be counted from 0 to 360
        middle = affine[0, 2] + affine[0, 0] * columns / 2
        own[:, 0] = (own[:, 0] - middle + 180) % 360 - 180 + middle
    return (own - affine[:, 2]) @ np.linalg.inv(affine[:, :2]).T


@lru_cache(maxsize=1)  # the bands of one file share them
def _corners(key: tuple[tuple[float, ...], int, str | None, Projection], grid: Grid) -> Floats:
    x, y = np.meshgrid(
        grid.west + grid.width * np.arange(grid.columns + 1), grid.south + grid.height * np.arange(grid.rows + 1)
    )
    return _indices(key, np.column_stack([x.ravel(), y.ravel()])).reshape(*x.shape, 2)


def as_cells(xy: Floats, values: Floats, crs: str | None, projection: Projection) -> Cells | None:
    """The rows of a table, if they are the centres of the cells of a raster, each once."""
    axes = [_axis(coordinates) for coordinates in xy.T]
    if axes[0] is None or axes[1] is None:
        return None
    (west, width, column), (south, height, row) = axes[0], axes[1]
    shape = int(row.max()) + 1, int(column.max()) + 1
    number = row * shape[1] + column
    # Scattered readings with rounded coordinates lie on a lattice too, but few of them have a neighbour on it.
    joined = min(np.isin(number + step, number).mean() for step in (1, shape[1]))
    if joined < 0.6 or len(np.unique(number)) < len(number):
        return None
    known = ~np.isnan(values)

    def read(window: tuple[int, int, int, int], by: int) -> tuple[Floats, Floats]:
        top, bottom, left, right = window
        inside = known & (row >= top) & (row < bottom) & (column >= left) & (column < right)
        size = (-(-(bottom - top) // by), -(-(right - left) // by))
        square = ((row[inside] - top) // by * size[1] + (column[inside] - left) // by).astype(int)
        means, picked = _gathered(square, values[inside], size[0] * size[1])
        return means.reshape(size), picked.reshape(size)

    affine = np.array([(width, 0, west - width / 2), (0, height, south - height / 2)])
    return Cells(affine, shape, crs, projection, read)


def _axis(coordinates: Floats) -> tuple[float, float, Floats] | None:
    """The first coordinate, the step and each one's number of steps, if that fits to a twentieth of a step."""
    distinct = np.unique(coordinates)
    gaps = np.diff(distinct)
    gaps = gaps[gaps > 1e-7 * np.ptp(distinct)]
    if len(gaps) < 2:
        return None
    step = np.ptp(distinct) / np.round(gaps / np.median(gaps)).sum()
    steps = (coordinates - distinct[0]) / step
    return (distinct[0], step, np.round(steps)) if np.abs(steps - np.round(steps)).max() < 0.05 else None


def _gathered(cells: np.ndarray, values: Floats, size: int) -> tuple[Floats, Floats]:
    """The mean of the values in each cell, and their lower median, whatever their order."""
    order = np.lexsort((values, cells))
    counts, picked = np.bincount(cells, minlength=size), np.full(size, np.nan)
    filled = counts > 0
    picked[filled] = values[order][(np.cumsum(counts) - counts + (counts - 1) // 2)[filled]]
    sums = np.bincount(cells[order], values[order], minlength=size)
    return np.divide(sums, counts, out=np.full(size, np.nan), where=filled), picked


@dataclass(frozen=True, eq=False)
class Readings:
    """Points in working metres. A cell has the mean of those in it, or else of the nearest by inverse distance.

    Ground is a gap if it lies `reach` times further from a reading than the nearest quarter of the ground among them.
    """

    xy: Floats
    values: Floats
    reach: float
    lattice = None

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.xy)

    @cached_property
    def _near(self) -> float:
        """Stray positions would make the hull too large. So would separate patches, and so there is a ceiling."""
        some = self.xy[:: max(len(self.xy) // 20_000, 1)]
        apart = self._tree.query(some, [min(30, len(self.xy))])[0][:, 0]
        ceiling = float(np.median(apart))
        hull = shapely.multipoints(some[apart <= 5 * ceiling]).convex_hull
        nodes = np.random.default_rng(0).uniform(hull.bounds[:2], hull.bounds[2:], (20_000, 2))
        nodes = nodes[shapely.contains_xy(hull, *nodes.T)]
        return min(float(np.quantile(self._tree.query(nodes)[0], 0.25)), ceiling) if len(nodes) else ceiling

    @property
    def cell(self) -> float | None:
        return 2 * self._near or None

    def on(self, grid: Grid) -> tuple[Floats, Floats]:
        inside = grid.holds(self.xy)
        means, picked = _gathered(grid.cell_of(self.xy[inside]), self.values[inside], grid.size)
        empty = np.flatnonzero(np.isnan(means))
        distances, nearest = self._tree.query(
            grid.centres(empty), _NEIGHBOURS, distance_upper_bound=self.reach * self._near
        )
        reached = np.isfinite(distances[:, 0])
        weights, values = distances[reached] ** -2.0, np.append(self.values, 0.0)[nearest[reached]]
        means[empty[reached]] = (weights * values).sum(axis=1) / weights.sum(axis=1)
        picked[empty[reached]] = values[:, 0]
        return means, picked


@dataclass(frozen=True, eq=False)
class Areas:
    """Polygons in working metres. Where they overlap, the smallest holds."""

    shapes: np.ndarray
    values: Floats
    cell = None
    lattice = None

    def on(self, grid: Grid) -> tuple[Floats, Floats]:
        order, found = np.argsort(shapely.area(self.shapes), kind="stable"), np.full(grid.size, np.nan)
        centres = shapely.STRtree(shapely.points(grid.centres(np.arange(grid.size))))
        shape, cell = centres.query(self.shapes[order], "intersects")
        cells, first = np.unique(cell, return_index=True)
        found[cells] = self.values[order][shape[first]]
        return found, found
