"""Straight transects as clusters.

A uniform random point is given a random place among the m points of a transect, and points outside the region are left
out. A transect is then drawn in proportion to the points that it keeps, so their plain mean is unbiased on any shape.
Its variance is G(region) less the mean semivariance within the transect.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import ClassVar

import numpy as np
import shapely

from sondage.arrays import Bools, Floats, Ints
from sondage.designs.base import Draw, Estimator, NotOffered, Prior, Scheme
from sondage.designs.listing import spare
from sondage.designs.model import Sizes, StageModel
from sondage.designs.probability import curves
from sondage.designs.probability.repeats import Repeats
from sondage.designs.probability.target import target_variogram
from sondage.errors import InputError
from sondage.frames.region import Region
from sondage.frames.spread import even_points
from sondage.frames.strata import Stratum
from sondage.geostat.semivariance import over_lags

#: All m points are costed, so a transect is only offered while on average it keeps this share of them.
_LEAST_KEPT = 0.8
#: Without a given spacing, this many steps fit in the mean length of a straight walk across the region.
_STEPS_ACROSS = 12
#: The points that are laid out to predict for one length of transect: for the curve, and in full.
_QUICK, _FULL = 6000, 60_000


@dataclass(frozen=True)
class _Transects:
    region: Region
    spacing: float
    azimuth: float

    @property
    def step(self) -> Floats:
        angle = math.radians(self.azimuth)
        return self.spacing * np.array([math.sin(angle), math.cos(angle)])

    def lay(self, u: Floats, m: int) -> tuple[Floats, Bools]:
        """For points of the unit cube, the m points of each transect and which of them are kept."""
        places = np.arange(m) - (u[:, 2:] * m).astype(int)
        xy = self.region.at(u[:, :2])[:, None] + places[..., None] * self.step
        return xy, self.region.contains(xy) | (places == 0)


@dataclass(frozen=True, eq=False)
class _Within:
    """Means over all transects of one length."""

    points: float
    reciprocal: float  #: of the number of points
    shares: Floats  #: of the pairs of a transect, those that are 1, 2, ... steps apart


class Cluster(Repeats):
    """n parallel transects of up to m points, along the region's long axis unless the scheme gives a direction."""

    name = "cluster"
    repeat = "transect"
    compositing: ClassVar[dict[str, int]] = {"none": 3, "primary-unit": 1}

    def __init__(self, stratum: Stratum, scheme: Scheme) -> None:
        super().__init__(stratum, scheme)
        self._require_land()
        region = self._region
        if scheme.spacing is not None and not 0 < scheme.spacing < math.inf:
            raise InputError(f"the spacing along a transect is {scheme.spacing:g} m", "Give a distance above 0.")
        azimuth = float(round(region.azimuth) % 180 if scheme.azimuth is None else scheme.azimuth)
        # Two digits, since the crew has to measure it out.
        spacing = scheme.spacing or float(f"{_mean_crossing(region, azimuth) / _STEPS_ACROSS:.2g}")
        self._transects = _Transects(region, spacing, azimuth)

    def model(self, prior: Prior) -> StageModel:
        sizes = _lengths(self._transects)
        if len(sizes) == 1:
            raise NotOffered(
                f"transects with points {self._transects.spacing:g} m apart do not fit in this area",
                "Give a shorter spacing, or choose another design.",
            )
        found = [_within(self._transects, m, _QUICK) for m in sizes.tolist()]
        reciprocal = curves.through(sizes, [within.reciprocal for within in found])
        most = int(sizes[-1])
        return replace(
            self._model(curves.through(sizes, self._variances(prior, found)), reciprocal),
            least=(1, 2, 1),
            most=(None, most, 1),
            clustered=True,
            # The costs count (m - 1)/(m + 1) of this as walked: the longest transect's length, and more for others.
            unit_length=(most + 1) * self._transects.spacing,
        )

    def variance(self, prior: Prior, sizes: Sizes) -> float:
        n, m, _ = sizes
        return self._variances(prior, [_within(self._transects, m, _FULL)])[0] / n

    def draw(self, sizes: Sizes, rng: np.random.Generator, reserves: float = 0.0) -> Draw:
        n, m, _ = sizes
        xy, kept = self._transects.lay(rng.random((n + spare(n, reserves), 3)), m)
        ends = np.column_stack([kept.argmax(axis=1), m - 1 - kept[:, ::-1].argmax(axis=1)])[:n]
        return Draw(
            self._table(xy[kept], kept.nonzero()[0] + 1, n, replaces="primary"),
            shapes=tuple(shapely.linestrings(xy[np.arange(n)[:, None], ends])),
            facts={
                "spacing": self._transects.spacing,
                "azimuth": self._transects.azimuth,
                "expected_points": n * _within(self._transects, m, _QUICK).points,
            },
        )

    def _single_repeat_estimator(self, m: int) -> Estimator:
        return Estimator(
            "prediction",
            "The estimate is the mean of the transect's results. Their spread says nothing of the differences between "
            "transects, so the predicted variance stands in for an estimated one.",
        )

    def _variances(self, prior: Prior, found: list[_Within]) -> list[float]:
        variogram = target_variogram(prior)
        spread = over_lags(variogram, self._region.pair_lags())
        along = variogram.at_lag(*np.outer(self._transects.step, np.arange(1, len(found[-1].shares) + 1)))
        return [max(spread - float(within.shares @ along[: len(within.shares)]), 0.0) for within in found]


def _mean_crossing(region: Region, azimuth: float) -> float:
    """The mean length of a straight walk from boundary to boundary: the area over half the boundary's breadth."""
    angle = math.radians(azimuth)
    breadths = (region.sides[:, 1] - region.sides[:, 0]) @ np.array([math.cos(angle), -math.sin(angle)])
    return 2 * region.area / float(np.abs(breadths).sum())


@lru_cache(maxsize=1024)
def _within(transects: _Transects, m: int, effort: int) -> _Within:
    _, kept = transects.lay(even_points(max(effort // m, effort // 40), 3), m)
    counts = kept.sum(axis=1)
    power = np.mean(np.abs(np.fft.rfft(kept / counts[:, None], 2 * m)) ** 2, axis=0)
    return _Within(float(counts.mean()), float(np.mean(1 / counts)), 2 * np.fft.irfft(power)[1:m])


def _lengths(transects: _Transects) -> Ints:
    """Numbers of points from 1 up to the most at which a transect keeps enough of them."""

    def fits(m: int) -> bool:
        return _within(transects, m, _QUICK).points >= _LEAST_KEPT * m

    sizes, failed = [1], curves.LARGEST
    while failed > sizes[-1] + 1 + sizes[-1] // 20:
        m = min(math.ceil(1.4 * sizes[-1]), (sizes[-1] + failed) // 2)
        if fits(m):
            sizes.append(m)
        else:
            failed = m
    return np.array(sizes)
