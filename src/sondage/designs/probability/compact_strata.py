"""Compact strata of equal area with n cores in each (Brus and Spätjens 1997): the variance is mean(G)/(n m)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sondage.arrays import Floats
from sondage.designs.base import Draw, Estimator, Prior, Scheme
from sondage.designs.listing import spare
from sondage.designs.model import Sizes, StageModel
from sondage.designs.probability import curves
from sondage.designs.probability.repeats import Repeats
from sondage.designs.probability.target import target_variogram
from sondage.frames.compact import compact_regions, sketch
from sondage.frames.mesh import Mesh
from sondage.frames.region import PAIRS, Region, kept_with_region
from sondage.frames.strata import Stratum
from sondage.geostat.semivariance import LagModel, over_lags

#: The numbers of strata that are tried out for the curve. Few strata take their shape from the region's.
_SKETCHED = np.array([1, 2, 3, 4, 5, 6, 8, 12, 18, 28, 44])
#: Beyond this many strata the curve is as good as the polygons, which take seconds.
_MOST_WORKED_OUT = 2000


@dataclass(frozen=True, eq=False)
class _Strata:
    cells: list[Region]

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh.joined([cell.mesh for cell in self.cells])

    @cached_property
    def lags(self) -> Floats:
        return self.mesh.stretch_lags(len(self.cells), max(PAIRS, 200 * len(self.cells)))


class CompactStrata(Repeats):
    """m strata and n repeats, each with one core from every stratum. Without a map the strata are squares."""

    name = "compact-strata"
    repeat = "repeat"

    def __init__(self, stratum: Stratum, scheme: Scheme) -> None:
        super().__init__(stratum, scheme)
        self._require_land()

    def model(self, prior: Prior) -> StageModel:
        variogram = target_variogram(prior)
        shape, region = curves.Structured(variogram), self.stratum.region
        if region is None:
            sizes = curves.anchors(curves.LARGEST, 1.15)
            variances = curves.in_rectangles(shape, self.stratum.area, sizes)
        else:
            sketched = np.array([_sketched_spread(shape, region, m) / m for m in _SKETCHED.tolist()])
            sizes, variances = curves.continued(shape, region, _SKETCHED, sketched, limit=1.0)
        return self._model(curves.through(sizes, variances, variogram.nugget))

    def variance(self, prior: Prior, sizes: Sizes) -> float:
        n, m, _ = sizes
        if self.stratum.region is None or m > _MOST_WORKED_OUT:
            return super().variance(prior, sizes)
        return over_lags(target_variogram(prior), _strata(self._region, m, self.scheme.seed).lags) / (n * m)

    def draw(self, sizes: Sizes, rng: np.random.Generator, reserves: float = 0.0) -> Draw:
        n, m, _ = sizes
        strata = _strata(self._region, m, self.scheme.seed)
        draw, cell = np.divmod(np.arange((n + spare(n, reserves)) * m), m)
        u = rng.random((len(cell), 2))
        u[:, 0] = (cell + u[:, 0]) / m
        return Draw(
            self._table(strata.mesh.at(u), draw + 1, n, cell + 1),
            cells=tuple(cell.geometry for cell in strata.cells),
            facts={"compact_strata": m, "compact_stratum_area": self.stratum.area / m},
        )

    def estimator(self, sizes: Sizes) -> Estimator:
        n, m, _ = sizes
        if n == 1 or self.mixed:
            return super().estimator(sizes)
        return Estimator(
            "cells",
            f"The strata have equal areas, so the estimate is the mean of all {n * m} results. Its variance is "
            f"estimated without bias from the spread of the {n} results within each of the {m} strata.",
        )

    def _single_repeat_estimator(self, m: int) -> Estimator:
        return Estimator(
            "collapsed",
            f"The strata have equal areas, so the estimate is the mean of the {m} results. One core in a stratum gives "
            "no unbiased estimate of its variance. It is approximated by taking neighbouring strata in pairs; on "
            "average that is too large.",
        )


def _sketched_spread(variogram: LagModel, region: Region, count: int) -> float:
    """The mean of G over sketched strata."""
    if count == 1:
        return over_lags(variogram, region.pair_lags())
    lags, points = _sketch_lags(region, count)
    # A point stands for a patch of ground, so its pair with itself counts as the pairs within that patch.
    patch = curves.in_rectangles(variogram, region.area / (count * points), np.array([1]))[0]
    return (over_lags(variogram, lags) * (points - 1) + patch) / points


# Schemes and priors that are compared on one region share its geometry.
@kept_with_region
def _sketch_lags(region: Region, count: int) -> tuple[Floats, int]:
    """The lags between the points within each sketched stratum, and how many points each has."""
    points = sketch(region, count)
    first, second = np.triu_indices(points.shape[1], 1)
    return points[:, first] - points[:, second], points.shape[1]


@kept_with_region
def _strata(region: Region, count: int, seed: int) -> _Strata:
    return _Strata(compact_regions(region, count, seed))
