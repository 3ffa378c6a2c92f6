"""The variance of one draw of m points, for every m, from a few sizes at which it is worked out."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats, Ints
from sondage.designs.probability.target import Target
from sondage.frames.region import Region
from sondage.geostat.semivariance import LagModel, over_rectangle

Curve = Callable[[Floats], Floats]

#: Curves follow the geometry up to this many points, and fall as 1/m beyond.
LARGEST = 100_000


def anchors(last: int, ratio: float) -> Ints:
    """Whole numbers from 1 to `last`, each about `ratio` times the one before.

    >>> anchors(16, 2).tolist()
    [1, 2, 4, 8, 16]
    """
    return np.unique(np.geomspace(1, last, math.ceil(math.log(last, ratio)) + 1).round().astype(int))


def through(sizes: ArrayLike, variances: ArrayLike, nugget: float = 0.0) -> Curve:
    """The curve nugget/m + V(m), with V a power of m between these points."""
    if not np.any(variances):
        return lambda m: nugget / m
    log_sizes = np.log(np.asarray(sizes, dtype=float))
    log_spreads = np.log(np.maximum(variances, np.finfo(float).tiny)) + log_sizes
    return lambda m: (nugget + np.exp(np.interp(np.log(m), log_sizes, log_spreads))) / m


@dataclass(frozen=True)
class Structured:
    """A variogram without its nugget, whose share is known without any geometry."""

    whole: Target

    @property
    def isotropic(self) -> bool:
        return self.whole.isotropic

    def at_lag(self, dx: ArrayLike, dy: ArrayLike) -> Floats:
        return self.whole.at_lag(dx, dy) - self.whole.nugget


def in_rectangles(
    variogram: LagModel, area: float, sizes: Ints, widest: float = math.inf, azimuth: float = 90.0
) -> Floats:
    """G/m for one point in each of m squares, or of rectangles where squares would be wider than `widest`."""
    widths = np.minimum(np.sqrt(area / sizes), widest)
    spreads = [
        over_rectangle(variogram, area / m / width, width, azimuth) for m, width in zip(sizes, widths, strict=True)
    ]
    return np.array(spreads) / sizes


def continued(
    variogram: LagModel, region: Region, sizes: Ints, variances: Floats, limit: float | None = None
) -> tuple[Ints, Floats]:
    """These points and more up to the largest size, where the variance falls as it does for rectangular strata.

    The rectangles are squares or, if that fits the last points better, no wider than the region taken as a strip.
    The ratio to their variance stays what it is there, or tends to `limit` as the boundary loses its influence.
    """
    later = anchors(LARGEST, 1.6)
    later = later[later > sizes[-1]]
    ratios, azimuth = {}, region.azimuth
    for widest in (2 * region.area / region.perimeter, math.inf):
        known = in_rectangles(variogram, region.area, sizes[-2:], widest, azimuth)
        ratios[widest] = float(np.mean(variances[-2:] / known)) if known.all() else 1.0
    widest = min(ratios, key=lambda width: abs(ratios[width] - 1))
    ratio, ideal = np.full(len(later), ratios[widest]), in_rectangles(variogram, region.area, later, widest, azimuth)
    if limit is not None:
        ratio = limit + (ratio - limit) * np.sqrt(np.mean(sizes[-2:]) / later)
    return np.concatenate([sizes, later]), np.concatenate([variances, ratio * ideal])
