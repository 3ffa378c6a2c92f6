"""Points that are spread over the land and over the covariates at once, each with the same chance.

A sample of m points has about the variance G/m, with G the mean semivariance between a place and those that lie
nearest to it in that joint space, out to a share of the area that goes as 1/m.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.designs.base import Draw, Estimator, Guides, Prior
from sondage.designs.listing import spare
from sondage.designs.model import Sizes, StageModel
from sondage.designs.probability import curves
from sondage.designs.probability.ground import Ground, land_of
from sondage.designs.probability.repeats import Repeats
from sondage.frames.covariates import Covariates
from sondage.frames.region import Region, kept_with_region
from sondage.frames.strata import Stratum
from sondage.geostat.semivariance import over_lags

if TYPE_CHECKING:
    from sondage.frames.pivotal import Space

#: Places of equal area; those whose neighbours are sought; and the neighbours of each that count at one size.
_NODES, _CENTRES, _EACH = 4096, 256, 16
#: The numbers of nearest nodes for which G is worked out.
_NEAREST = 2 ** np.arange(1, 13) - 1
#: The share of the area that counts, times m: for the rest, and for the trend, in which the errors of neighbours add
#: up. Both were fitted to the variances of many draws.
_REST_REACH, _TREND_REACH = 1.4, 4.5


@dataclass(frozen=True, eq=False)
class _Spread:
    space: Space
    xy: Floats  #: of the nodes
    cells: Ints  #: their places in the cover
    centres: Ints
    neighbours: Ints  #: by size and centre


class CovariateSpread(Repeats):
    """m points, as sizes (1, m, 1); or n composites of m."""

    name = "covariate-spread"
    repeat = "sample"
    needs_repeats = False

    def model(self, prior: Prior) -> StageModel:
        ground, rest = Ground.of(self.stratum, prior), self.rest(prior)
        left = self.trend_left(prior)
        model = self._model(lambda m: ground.trend_variance * left(m) / m + rest(m))
        return model if self.mixed else replace(model, least=(1, 4 if self.scheme.least_draws > 1 else 1, 1))

    def trend_left(self, prior: Prior) -> curves.Curve:
        """The share of the trend's variance that the spreading leaves."""
        scores, spread = Ground.of(self.stratum, prior).pattern.scores[self._spread.cells], self._spread
        steps = scores[spread.neighbours] - scores[spread.centres, None]
        squares = (steps**2).sum(axis=-1).mean(axis=(1, 2))
        return _between(squares / (squares[-1] or 1.0), _TREND_REACH)

    def rest(self, prior: Prior) -> curves.Curve:
        """The variance of the mean of what the trend leaves."""
        variogram, spread = Ground.of(self.stratum, prior).residual_variogram, self._spread
        lags = spread.xy[spread.neighbours] - spread.xy[spread.centres, None]
        within = _between(np.array([over_lags(variogram, own) for own in lags]), _REST_REACH)
        return lambda m: within(m) / m

    def draw(self, sizes: Sizes, rng: np.random.Generator, reserves: float = 0.0) -> Draw:
        n, m, _ = sizes
        space, extra = self._spread.space, spare(n * m, reserves)
        xy = np.vstack([space.draw(m, rng, extra if repeat == n - 1 else 0) for repeat in range(n)])
        draw = np.concatenate([np.arange(n * m) // m, n + np.arange(extra)]) + 1
        return Draw(self._table(xy, draw, n), facts={"spread": space.metric.facts()})

    def _single_repeat_estimator(self, m: int) -> Estimator:
        return Estimator(
            "local",
            "All points have the same chance, so the mean of their results is unbiased. Its variance is approximated "
            "from how much each result differs from those of the points that are most like it in place and covariates.",
        )

    def freedom(self, sizes: Sizes) -> int:
        from sondage.estimators.variances import freedom_of_local

        return sizes[0] - 1 if self.mixed or sizes[1] == 1 else round(freedom_of_local(sizes[1]))

    @cached_property
    def _spread(self) -> _Spread:
        return _spread(self._region, self.stratum, self.scheme.guides)


def _between(within: Floats, reach: float) -> curves.Curve:
    return lambda m: np.interp(np.log(_NODES * reach / m), np.log(_NEAREST), within)


@kept_with_region
def _spread(region: Region, stratum: Stratum, guides: Guides) -> _Spread:
    from scipy.spatial.distance import cdist

    from sondage.frames.pivotal import Space

    covariates = _together([land_of(stratum, prior)[1].covariates for prior, _ in guides])
    cover, rng = Ground.of(stratum, guides[0][0]).cover, np.random.default_rng(0)
    space = Space.of(cover, covariates)
    cells = np.searchsorted(
        np.cumsum(cover.areas)[:-1], (np.arange(_NODES) + rng.random(_NODES)) / _NODES * region.area
    )
    xy = cover.xy[cells] + (rng.random((_NODES, 2)) - 0.5) * (cover.grid.width, cover.grid.height) * 0.999
    features, centres = space.metric.features(xy, covariates), rng.choice(_NODES, _CENTRES, replace=False)
    by_distance = np.argsort(cdist(features[centres], features), axis=1)
    ranks = 1 + (_NEAREST[:, None, None] * (np.arange(_EACH) + rng.random((_CENTRES, _EACH))) / _EACH).astype(int)
    return _Spread(space, xy, cells, centres, by_distance[np.arange(_CENTRES)[:, None], ranks])


def _together(each: list[Covariates]) -> Covariates:
    """Those of any of the substances."""
    found = {name: (one, at) for one in each for at, name in enumerate(one.names)}
    values, gaps = (
        np.column_stack([getattr(one, key)[:, at] for one, at in found.values()]) for key in ("values", "gaps")
    )
    classes = {name: labels for one in each for name, labels in one.classes.items()}
    return Covariates(each[0].grid, tuple(found), values, gaps, classes)
