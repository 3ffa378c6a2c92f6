"""Covariances of points and blocks, as kriging needs them."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.geostat.variogram import Variogram

#: The numbers in one working array: enough to hide Python's overhead, and few enough to stay in the cache.
WORKING_SIZE = 2**17
#: The least nugget, over the sill. Without any, close points make a smooth model's equations singular.
LEAST_NUGGET = 1e-10


@dataclass(frozen=True)
class Block:
    """An area whose mean is wanted, as offsets from its centre with weights that add up to 1."""

    offsets: Floats
    weights: Floats

    @classmethod
    def rectangle(cls, width: float, height: float, nodes: int = 4) -> Block:
        """By Gauss-Legendre quadrature, with `nodes` along each side."""
        if not (width > 0 and height > 0):
            raise InputError(f"a block measures {width:g} by {height:g} m", "Give sides above 0.")
        places, weights = np.polynomial.legendre.leggauss(nodes)
        x, y = np.meshgrid(places * width / 2, places * height / 2)
        return cls(np.column_stack([x.ravel(), y.ravel()]), np.outer(weights, weights).ravel() / 4)

    @classmethod
    def of_cells(cls, offsets: Floats) -> Block:
        """From the centres of cells of equal area."""
        return cls(offsets, np.full(len(offsets), 1 / len(offsets)))


@dataclass(frozen=True)
class Covariance:
    """C(h) = level - g(h) for the continuous part g of a variogram, with the nugget kept apart.

    An unbounded variogram has no covariance. Weights that add up to 1 make any constant drop out, however, so a
    level above all semivariances among the data serves as well.
    """

    continuous: Variogram
    level: float
    nugget: float

    @classmethod
    def of(cls, variogram: Variogram, xy: Floats) -> Covariance:
        diameter = max(float(np.hypot(*np.ptp(xy, axis=0))), 1.0)
        level = sum(
            part.sill if math.isfinite(part.sill) else (part.slope or 0.0) * diameter / part.ratio
            for part in variogram.structures
        )
        # Constant values have no sill at all; a vanishing nugget then gives their mean, with no variance.
        nugget = max(variogram.nugget, LEAST_NUGGET * level) or 1e-100
        return cls(replace(variogram, nugget=0.0), level, nugget)

    def between(self, first: Floats, second: Floats) -> Floats:
        """Without the nugget, for points of shapes (..., m, 2) and (..., n, 2); the result is (..., m, n)."""
        dx = first[..., :, None, 0] - second[..., None, :, 0]
        dy = first[..., :, None, 1] - second[..., None, :, 1]
        return self.level - self.continuous.at_lag(dx, dy)

    def among(self, xy: Floats, error: Floats) -> Floats:
        """The covariance matrix of measurements at distinct locations."""
        count = xy.shape[-2]
        matrix = np.empty((*xy.shape[:-1], count))
        step = max(1, WORKING_SIZE * count // matrix.size)
        for start in range(0, count, step):
            matrix[..., start : start + step, :] = self.between(xy[..., start : start + step, :], xy)
        matrix[..., np.arange(count), np.arange(count)] += self.nugget + error
        return matrix

    def with_targets(self, xy: Floats, targets: Floats, block: Block | None) -> Floats:
        """Of measurements with the true values at the targets, or with the means of blocks centred there."""
        if block is None:
            same = (xy[..., :, None, 0] == targets[..., None, :, 0]) & (xy[..., :, None, 1] == targets[..., None, :, 1])
            return self.between(xy, targets) + self.nugget * same
        return np.asarray(
            sum(w * self.between(xy, targets + offset) for offset, w in zip(block.offsets, block.weights, strict=True))
        )

    def of_target(self, block: Block | None) -> float:
        """The variance of a true value, or of a block's mean, in which the nugget has averaged out."""
        if block is None:
            return self.level + self.nugget
        step = max(1, WORKING_SIZE // len(block.weights))
        rows = [slice(start, start + step) for start in range(0, len(block.weights), step)]
        return float(
            sum(block.weights[part] @ self.between(block.offsets[part], block.offsets) @ block.weights for part in rows)
        )
