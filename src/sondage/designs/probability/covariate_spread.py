"""Points that are spread over the land and over the covariates at once, each with the same chance.

Such a sample is about as precise as one point from each of so many groups of neighbours in that joint space. Those
groups are the leaves of a tree that halves the space again and again.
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
from sondage.designs.probability.repeats import Repeats
from sondage.designs.probability.trend import Ground, land_of
from sondage.frames.covariates import Covariates
from sondage.frames.region import Region, kept_with_region
from sondage.frames.strata import Stratum
from sondage.geostat.semivariance import over_lags

if TYPE_CHECKING:
    from sondage.frames.pivotal import Space

_HALVINGS, _NODES = 10, 8192
_GROUPS = 2 ** np.arange(_HALVINGS + 1)
#: The groups that a sample of m points is as good as, over m; from simulated draws (benchmarks/covariate_plans.py).
_AS_GOOD_AS = 0.8
#: What the covariates together count for against the position.
_WEIGHT = 2.0


@dataclass(frozen=True, eq=False)
class _Spread:
    space: Space
    xy: Floats  #: nodes of equal area, in the order of the tree's leaves
    cells: Ints  #: their places in the cover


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
        scores = Ground.of(self.stratum, prior).pattern.scores[self._spread.cells]
        within = [scores.reshape(count, -1, scores.shape[1]).var(axis=1).mean(axis=0).sum() for count in _GROUPS]
        return _between(np.array(within))

    def rest(self, prior: Prior) -> curves.Curve:
        """The variance of the mean of what the trend leaves."""
        variogram, within = Ground.of(self.stratum, prior).residual_variogram, []
        for count in _GROUPS.tolist():
            xy = self._spread.xy.reshape(count, -1, 2)
            shuffled = xy[:, np.random.default_rng(0).permutation(xy.shape[1])]
            within.append(over_lags(variogram, shuffled - np.roll(shuffled, 1, axis=1)))
        spread = _between(np.array(within))
        return lambda m: spread(m) / m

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


def _between(within: Floats) -> curves.Curve:
    return lambda m: np.interp(np.log(m * _AS_GOOD_AS), np.log(_GROUPS), within)


@kept_with_region
def _spread(region: Region, stratum: Stratum, guides: Guides) -> _Spread:
    from sondage.frames.pivotal import Space

    covariates = _together([land_of(stratum, prior)[1].covariates for prior, _ in guides])
    cover, rng = Ground.of(stratum, guides[0][0]).cover, np.random.default_rng(0)
    space = Space.of(cover, covariates, _WEIGHT)
    cells = np.searchsorted(
        np.cumsum(cover.areas)[:-1], (np.arange(_NODES) + rng.random(_NODES)) / _NODES * region.area
    )
    xy = cover.xy[cells] + (rng.random((_NODES, 2)) - 0.5) * (cover.grid.width, cover.grid.height) * 0.999
    features, order = space.metric.features(xy, covariates), np.arange(_NODES)
    for count in _GROUPS[:-1].tolist():
        groups = features[order].reshape(count, _NODES // count, -1)
        along = groups[np.arange(count), :, groups.var(axis=1).argmax(axis=1)]
        order = np.take_along_axis(order.reshape(count, -1), np.argsort(along, axis=1, kind="stable"), axis=1).ravel()
    return _Spread(space, xy[order], cells[order])


def _together(each: list[Covariates]) -> Covariates:
    """Those of any of the substances."""
    found = {name: (one, at) for one in each for at, name in enumerate(one.names)}
    values, gaps = (
        np.column_stack([getattr(one, key)[:, at] for one, at in found.values()]) for key in ("values", "gaps")
    )
    classes = {name: labels for one in each for name, labels in one.classes.items()}
    return Covariates(each[0].grid, tuple(found), values, gaps, classes)
