"""Samples that are spread both over the land and over the values of covariates, by the local pivotal method.

Neighbours in that joint space compete for each other's chance of being drawn, so that they seldom both are. A duel
leaves the expected chances as they were: the inclusion density stays count/area everywhere, whatever the covariates.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from sondage.arrays import Floats, Ints
from sondage.frames.covariates import Covariates, Cover

#: The candidates for each point; fewer, down to the second figure, where there would be more than the third in all.
_CANDIDATES, _LEAST_CANDIDATES, _ENOUGH = 16, 6, 3000


@dataclass(frozen=True)
class Metric:
    """What position, in metres, and each covariate are multiplied by before distances are taken."""

    position: float
    covariates: Mapping[str, float]

    @classmethod
    def over(cls, cover: Cover, covariates: Covariates | None, weight: float) -> Metric:
        """The position gets a variance of 1 over the polygon, and the covariates share one of `weight`."""
        grid = cover.grid
        position = 1 / math.sqrt(_variance(cover.xy, cover.areas) + (grid.width**2 + grid.height**2) / 12)
        if covariates is None:
            return cls(position, {})
        values = covariates.values[cover.cells]
        variances = {
            name: _variance(_columns(covariates, name, values), cover.areas)
            for name, column in zip(covariates.names, values.T, strict=True)
            if np.ptp(column)
        }
        return cls(position, {name: math.sqrt(weight / len(variances) / own) for name, own in variances.items()})

    def facts(self) -> dict[str, Any]:
        return {"position": self.position, "covariates": dict(self.covariates)}

    def features(self, xy: Floats, covariates: Covariates | None) -> Floats:
        """The places of these points in the joint space."""
        if covariates is None:
            return xy * self.position
        values = covariates.at(xy)
        scaled = (_columns(covariates, name, values) * scale for name, scale in self.covariates.items())
        return np.hstack([xy * self.position, *scaled])


def _columns(covariates: Covariates, name: str, values: Floats) -> Floats:
    """Any two classes are equally far apart."""
    column = values[:, [covariates.names.index(name)]]
    return 1.0 * (column == np.arange(len(covariates.classes[name]))) if name in covariates.classes else column


def _variance(columns: Floats, weights: Floats) -> float:
    return float(np.average((columns - np.average(columns, 0, weights)) ** 2, 0, weights).sum())


@dataclass(frozen=True, eq=False)
class Space:
    """The cells of a polygon, in an order that keeps neighbours in the joint space together."""

    cover: Cover
    metric: Metric
    cells: Ints
    features: Floats
    upto: Floats  #: the share of the area in the cells up to and including each

    @classmethod
    def of(cls, cover: Cover, covariates: Covariates | None, weight: float = 1.0) -> Space:
        metric = Metric.over(cover, covariates, weight)
        features = metric.features(cover.xy, covariates)
        order = KDTree(features, leafsize=4).indices
        return cls(
            cover, metric, cover.cells[order], features[order], np.cumsum(cover.areas[order]) / cover.areas.sum()
        )

    def draw(self, count: int, rng: np.random.Generator, reserves: int = 0) -> Floats:
        """The main points, and after them the reserves.

        These are uniform and independent of the main points, so that the mean stays unbiased for what remains when
        they replace points that lie outside the population.
        """
        main = self.cover.points_in(self.cells[self.choose(count, rng)], rng)
        return np.vstack([main, self.cover.points_in(self.cells[self._at(rng.random(reserves))], rng)])

    def choose(self, count: int, rng: np.random.Generator) -> Ints:
        """Places in `cells`, from candidates of which one lies in each of many equal slices of the area."""
        each = min(max(_ENOUGH // max(count, 1), _LEAST_CANDIDATES), _CANDIDATES)
        candidates = self._at((np.arange(count * each) + rng.random(count * each)) / (count * each))
        features, grid = self.features[candidates], self.cover.grid
        features -= features[:1]
        features[:, :2] += (rng.random((len(features), 2)) - 0.5) * (grid.width, grid.height) * self.metric.position
        return candidates[local_pivotal(features, each, rng)]

    def _at(self, shares: Floats) -> Ints:
        return np.minimum(np.searchsorted(self.upto, shares, "right"), len(self.upto) - 1)


def local_pivotal(features: Floats, each: int, rng: np.random.Generator) -> Ints:
    """One in `each` of these rows, every one with that chance; their number is a multiple of it.

    Chances count in whole parts of 1/each. In a round, all pairs that are each other's nearest neighbours duel.

    >>> pairs = np.array([[0.0], [1], [10], [11], [20], [21]])
    >>> (local_pivotal(pairs, 2, np.random.default_rng(0)) // 2).tolist()
    [0, 1, 2]
    """
    parts = np.ones(len(features), dtype=np.intp)
    while len(undecided := np.flatnonzero(parts % each)) > 1:
        places, own = features[undecided], np.arange(len(undecided))
        found = KDTree(places, balanced_tree=False, compact_nodes=False).query(places, 2)[1]
        nearest = np.where(found[:, 0] == own, found[:, 1], found[:, 0])
        leads = np.flatnonzero((nearest[nearest] == own) & (own < nearest))
        leads = leads if len(leads) else own[:1]  # equal distances can leave no such pair
        first, second = undecided[leads], undecided[nearest[leads]]
        both = parts[first] + parts[second]
        high = np.minimum(both, each)
        low = both - high
        parts[first] = np.where(rng.random(len(both)) * (high - low) < parts[first] - low, high, low)
        parts[second] = both - parts[first]
    return np.flatnonzero(parts)
