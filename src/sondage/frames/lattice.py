"""The points of a regular grid that lie in a region, for one position of the grid or for all positions at once."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.frames.region import Region

# Off the centroid, so that no row of points runs along the side of a symmetric region.
_OFF_CENTRE = np.array([0.3183, 0.1353])


def lattice_points(region: Region, origin: Floats, steps: Floats) -> Ints:
    """The whole numbers (i, j) for which origin + (i, j) @ steps lies in the region, row by row.

    Each row is cut by the boundary, so the empty ground between far-apart parts costs nothing.
    """
    (x0, y0), (x1, y1) = ((region.sides - origin) @ np.linalg.inv(steps)).transpose(1, 2, 0)
    side, row = _ranges(np.minimum(y0, y1), np.maximum(y0, y1))
    x = x0[side] + (row - y0[side]) / (y1 - y0)[side] * (x1 - x0)[side]
    order = np.lexsort((x, row))
    stretch, column = _ranges(x[order[::2]], x[order[1::2]])
    return np.column_stack([column, row[order[::2]][stretch]])


def _ranges(low: Floats, high: Floats) -> tuple[Ints, Ints]:
    """Every whole number from each low up to but without its high, and the index of its range."""
    first = np.ceil(low).astype(np.int64)
    counts = np.ceil(high).astype(np.int64) - first
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) + (first - np.cumsum(counts) + counts)[index]


@dataclass(frozen=True, eq=False)
class Placements:
    """Copies of one grid, shifted evenly over its cell, that together form a fine grid over the region.

    The fine grid is turned against the coarse one so that no two copies share a row or a column. They then tell
    apart even the shifts that matter to a field whose sides run along the rows.
    """

    points: Ints  #: on the fine grid
    steps: Floats  #: of the fine grid, in metres
    turn: tuple[int, int]  #: the fine steps that make one step along a coarse row
    counts: Ints  #: for each point, the number of points in its copy

    @classmethod
    def of(cls, region: Region, steps: Floats, points: int) -> Placements:
        """Enough copies of the grid with these steps for about so many points in all."""
        along = max(2, round(math.sqrt(points * abs(np.linalg.det(steps)) / region.area / 1.38)))
        aside = max(1, round(0.618 * along))
        while math.gcd(along, aside) > 1:
            aside -= 1
        copies = along**2 + aside**2
        fine = np.array([[along, aside], [-aside, along]]) @ steps / copies
        inside = lattice_points(region, region.centroid + _OFF_CENTRE @ fine, fine)
        _, copy, counts = np.unique(inside @ [along, -aside] % copies, return_inverse=True, return_counts=True)
        return cls(inside, fine, (along, -aside), counts[copy]) if len(inside) else cls.of(region, steps, 4 * points)

    @property
    def raster_size(self) -> int:
        """The number of cells in the fine grid's enclosing box."""
        return math.prod((np.ptp(self.points, axis=0) + 1).tolist())

    def contrast(self) -> tuple[Floats, Floats]:
        """Lags and weights such that sum(weight * gamma(lag)) is the variance between the means of the copies.

        That is the mean semivariance of all pairs, less that of the pairs within a copy, each copy counting by its
        number of points. Both come from the same points, so their small difference is not lost in the error of either.
        """
        total = len(self.points)
        lags, pairs, within = self._pairs_singly() if total**2 < 8 * self.raster_size else self._pairs_by_lag()
        same = lags @ np.array(self.turn) % (self.turn[0] ** 2 + self.turn[1] ** 2) == 0
        return lags @ self.steps, 2 * (pairs / total - same * within) / total

    def _pairs_singly(self) -> tuple[Ints, Floats, Floats]:
        """As `_pairs_by_lag`, for points that fill little of their box."""
        first, second = np.triu_indices(len(self.points), 1)
        return self.points[first] - self.points[second], np.ones(len(first)), 1 / self.counts[first]

    def _pairs_by_lag(self) -> tuple[Ints, Floats, Floats]:
        """One of each two opposite lags, its pairs, and its pairs each over sqrt(the counts of both points)."""
        i, j = (self.points - self.points.min(axis=0)).T
        rasters = np.zeros((2, i.max() + 1, j.max() + 1))
        rasters[0, i, j], rasters[1, i, j] = 1.0, self.counts**-0.5
        shape = [16 * math.ceil(size / 8) for size in rasters.shape[1:]]
        pairs, within = np.fft.irfft2(np.abs(np.fft.rfft2(rasters, shape)) ** 2, shape)[:, : rasters.shape[1]]
        pairs[0, : shape[1] // 2] = 0.0
        rows, columns = np.nonzero(pairs > 0.5)
        lags = np.column_stack([rows, np.where(columns < shape[1] // 2, columns, columns - shape[1])])
        return lags, pairs[rows, columns].round(), within[rows, columns]
