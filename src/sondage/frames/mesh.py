"""Triangles in a row, as a map from the unit square that keeps areas."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats, Ints
from sondage.frames.spread import even_points, hilbert_order

_PROBES = 2000
_MOST_KEPT = 50_000


class Mesh:
    """Triangles (triangle, corner, xy) in a fixed order, with their areas."""

    def __init__(self, triangles: Floats, areas: Floats) -> None:
        self.triangles, self.areas = triangles, areas
        running = np.concatenate([[0.0], np.cumsum(areas)])
        self._shares = running / running[-1]

    @classmethod
    def ordered(cls, triangles: Floats) -> Mesh:
        """These triangles along a Hilbert curve, so that neighbours in the row are mostly neighbours on the ground."""
        (ax, ay), (bx, by) = (triangles[:, 1:] - triangles[:, :1]).transpose(1, 2, 0)
        order = hilbert_order(triangles.mean(axis=1))
        return cls(triangles[order], np.abs(ax * by - ay * bx)[order] / 2)

    @classmethod
    def joined(cls, meshes: Sequence[Mesh]) -> Mesh:
        """One mesh after another, each taking exactly the same share of the first coordinate."""
        return cls(
            np.concatenate([mesh.triangles for mesh in meshes]),
            np.concatenate([mesh.areas / mesh.areas.sum() for mesh in meshes]),
        )

    @cached_property
    def long_axis(self) -> Floats:
        """The unit vector along which the ground stretches furthest; east for a square or a disc."""
        corners = self.triangles - np.average(_corner_sums(self.triangles) / 3, axis=0, weights=self.areas)
        points = np.concatenate([corners, _corner_sums(corners)[:, None]], axis=1).reshape(-1, 2)
        (xx, xy), (_, yy) = (points.T * np.repeat(self.areas, 4)) @ points
        angle = np.arctan2(2 * xy, xx - yy + 1e-6 * (xx + yy)) / 2
        return np.array([np.cos(angle), np.sin(angle)])

    def at(self, u: ArrayLike) -> Floats:
        """Points (n, 2) of the unit square mapped onto the triangles.

        The first coordinate picks the triangle ABC. With r what is left of it and v the second coordinate, the point
        is A + sqrt(r) (B - A + v (C - B)).
        """
        first, second = np.asarray(u, dtype=float).reshape(-1, 2).T
        first = np.clip(first, 0.0, np.nextafter(1.0, 0.0))
        index = np.searchsorted(self._shares, first, side="right") - 1
        start, end = self._shares[index], self._shares[index + 1]
        reach, points = np.sqrt((first - start) / (end - start)), np.empty((len(index), 2))
        for axis, (a, b, c) in enumerate(self.triangles.take(index, axis=0).T):
            points[:, axis] = a + reach * (b - a + second * (c - b))
        return points

    def refined(self, count: int) -> Mesh:
        """The same ground in at least `count` triangles, from halving the largest ones across their longest side."""
        corners, areas = self.triangles @ np.array([1, 1j]), self.areas
        while len(corners) < count:
            sides = np.abs(corners - corners[:, [1, 2, 0]])
            bulk = areas * np.maximum(np.maximum(sides[:, 0], sides[:, 1]), sides[:, 2]) ** 2
            large = bulk >= 0.7 * bulk.mean()
            turn = (sides[large].argmax(axis=1)[:, None] + np.arange(3)) % 3
            a, b, c = np.take_along_axis(corners[large], turn, axis=1).T
            middle = (a + b) / 2
            corners = np.vstack([corners[~large], np.column_stack([a, middle, c]), np.column_stack([middle, b, c])])
            areas = np.concatenate([areas[~large], areas[large] / 2, areas[large] / 2])
        return Mesh(np.stack([corners.real, corners.imag], axis=2), areas)

    def smoothest(self) -> Mesh:
        """The triangles along that of a few turned Hilbert curves which keeps neighbours best together.

        A curve jumps where it leaves the ground and comes back, and on a long, thin shape that depends on its turn.
        """
        centres = _corner_sums(self.triangles) / 3 @ np.array([1, 1j])
        axis = complex(*self.long_axis)
        steps = (np.arange(_PROBES) + 0.5) / _PROBES * self.areas.sum()

        def roughness(order: Ints) -> float:
            probes = centres[order[np.searchsorted(np.cumsum(self.areas[order]), steps)]]
            return sum(np.log(np.abs(probes[lag:] - probes[:-lag]).mean()) for lag in (4, 16, 64))

        turned = (centres / turn for turn in (1, 1j, -1, -1j, axis, -axis))
        order = min((hilbert_order(np.column_stack([z.real, z.imag])) for z in turned), key=roughness)
        return Mesh(self.triangles[order], self.areas[order])

    def stretch_lags(self, stretches: int, pairs: int) -> Floats:
        """Lag vectors of so many pairs, spread evenly over those within one of the equal stretches of the row."""
        first, second = (_kept_pairs if pairs <= _MOST_KEPT else _pairs)(stretches, pairs)
        return self.at(first) - self.at(second)


def _corner_sums(triangles: Floats) -> Floats:
    """NumPy is slow to sum along so short an axis."""
    return triangles[:, 0] + triangles[:, 1] + triangles[:, 2]


def _pairs(stretches: int, pairs: int) -> tuple[Floats, Floats]:
    """The two ends of each pair, in the unit square."""
    u = even_points(pairs, 5)
    stretch = np.floor(along := u[:, 0] * stretches)
    # With few pairs to a stretch, equal steps would fall on the same few places in each.
    place = along - stretch if pairs > 100 * stretches else u[:, 4]
    return np.array([(stretch + place) / stretches, u[:, 2]]).T, np.array([(stretch + u[:, 1]) / stretches, u[:, 3]]).T


_kept_pairs = lru_cache(maxsize=4)(_pairs)
