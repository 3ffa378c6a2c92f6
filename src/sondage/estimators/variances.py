"""The variance of one stratum's estimated mean, from the results of its laboratory samples."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sondage.arrays import Floats, Ints

#: The estimators that are right on average. All others are approximations.
UNBIASED = frozenset(("draws", "without-replacement", "cells"))
#: The neighbours that make a point's local mean with it. More give a steadier variance, and a higher one.
_NEIGHBOURS = 3


@dataclass(frozen=True)
class Spread:
    """A variance, its degrees of freedom, and the name of the estimator that gave it."""

    variance: float
    df: float
    method: str


def satterthwaite(variances: Floats, df: Floats) -> float:
    """The degrees of freedom of a sum of independent variances: (sum v)² / sum(v²/df).

    >>> satterthwaite(np.array([1.0, 1.0]), np.array([4, 4]))
    8.0
    """
    if not variances.any():
        return float(df.sum())
    noise = float(((variances / variances.sum()) ** 2 / df).sum())
    return 1 / noise if noise else float("inf")


@dataclass(frozen=True, eq=False)
class SampledStratum:
    """The laboratory samples of one stratum that have a result, in draw order. `Draw` describes the labels."""

    name: str
    estimator: str  #: the design's `Estimator.variance`
    weight: Floats  #: the area that each sample stands for
    draw: Ints
    cell: Ints
    secondary: Ints
    clustered: bool = False  #: the samples of a draw lie together, and may all tell the same
    population: float | None = None  #: of primary units, if they were drawn without replacement
    predicted: float | None = None  #: the variance of the mean that the plan expects of these samples
    cores: Floats | float = 1.0  #: in each sample
    features: Floats | None = None  #: for the estimator `local`, the samples' places in the space they were spread in
    allocated: bool = False  #: weights are low where the values vary most, so heavy samples cost no degrees of freedom

    @cached_property
    def independent(self) -> bool:
        """Whether no two samples were drawn as one cluster."""
        return not self.clustered or len(np.unique(self.draw)) == len(self.draw)

    @cached_property
    def area(self) -> float:
        return float(self.weight.sum())

    @cached_property
    def shares(self) -> Floats:
        return self.weight / self.area

    @cached_property
    def draws(self) -> Ints:
        """The draw of each sample, counted from 0."""
        return _ranks(self.draw)

    @cached_property
    def evenness(self) -> float:
        """The share of the degrees of freedom that is left where a few heavy draws make up most of the variance."""
        if self.allocated:
            return 1.0
        squares = np.bincount(self.draws, self.shares) ** 2
        return float(squares.sum() ** 2 / (squares @ squares) / len(squares))

    def draw_means(self, values: Floats) -> Floats:
        return np.bincount(self.draws, self.shares * values) / np.bincount(self.draws, self.shares)

    def spread(self, deviations: Floats) -> Spread | None:
        """The variance of sum(share × deviation); None if these samples cannot show it."""
        terms = self.shares * deviations
        if len(terms) < 2 or self.estimator == "prediction":
            return None
        if self.estimator in ("cells", "collapsed"):
            return self._within_cells(terms)
        if self.estimator == "neighbours":
            return _between_neighbours(terms)
        if self.estimator == "local":
            return self._around_local_means(terms)
        totals = np.bincount(self.draws, terms)
        count = len(totals)
        if count < 2:
            return None
        between = count / (count - 1) * float(((totals - totals.mean()) ** 2).sum())
        if self.population is None:
            return Spread(between, count - 1, "draws")
        within = self._within_draws(deviations) if self.estimator == "without-replacement" else None
        if within is None:
            return Spread(between, count - 1, "with-replacement")
        sampled = min(count / self.population, 1.0)
        parts = np.array([(1 - sampled) * between, sampled * within.variance])
        return Spread(float(parts.sum()), satterthwaite(parts, np.array([count - 1, within.df])), within.method)

    def _around_local_means(self, terms: Floats) -> Spread:
        """Sum of k/(k - 1) (t - local mean)², with the mean over a point and its nearest neighbours, k in all."""
        size, squares = self._neighbours.shape[1], (terms - terms[self._neighbours].mean(axis=1)) ** 2
        return Spread(float(squares.sum()) * size / (size - 1), freedom_of_local(len(terms)), "local")

    @cached_property
    def _neighbours(self) -> Ints:
        from scipy.spatial import KDTree

        return KDTree(self.features).query(self.features, min(_NEIGHBOURS + 1, len(self.weight)))[1]

    def _within_cells(self, terms: Floats) -> Spread:
        """Sum of w² s²/n over the compact strata. One with a single result joins the next along the walk."""
        group = self._collapsed
        sizes = np.bincount(group)
        squares = np.bincount(group, (terms - (np.bincount(group, terms) / sizes)[group]) ** 2)
        method = "cells" if len(sizes) == len(np.unique(self.cell)) else "collapsed"
        return Spread(float((squares * sizes / (sizes - 1)).sum()), len(terms) - len(sizes), method)

    @cached_property
    def _collapsed(self) -> Ints:
        cells = _ranks(self.cell)
        groups, group, filled = [], 0, 0
        for size in np.bincount(cells).tolist():
            groups.append(group)
            filled += size
            if filled >= 2:
                group, filled = group + 1, 0
        return np.minimum(groups, group - 1)[cells]

    def _within_draws(self, values: Floats) -> Spread | None:
        """Sum of w² s²/m over the draws. A draw with one secondary unit left takes the mean s² of the others."""
        inner = np.where(self.secondary > 0, self.secondary, np.arange(len(values)))
        unit = _ranks(self.draws * (inner.max() + 1) + inner)
        means = np.bincount(unit, self.shares * values) / np.bincount(unit, self.shares)
        owner = self.draws[np.unique(unit, return_index=True)[1]]
        sizes = np.bincount(owner)
        if not (df := int((sizes - 1).sum())):
            return None
        squares = np.bincount(owner, (means - (np.bincount(owner, means) / sizes)[owner]) ** 2)
        variances = np.where(sizes > 1, squares / np.maximum(sizes - 1, 1), squares.sum() / df)
        return Spread(float(np.bincount(self.draws, self.shares) ** 2 @ (variances / sizes)), df, "without-replacement")


def _between_neighbours(terms: Floats) -> Spread:
    """Successive differences; grids and balanced samples are numbered from neighbour to neighbour."""
    count = len(terms)
    variance = count * float((np.diff(terms) ** 2).mean()) / 2
    return Spread(variance, freedom_of_neighbours(count), "neighbours")


def freedom_of_neighbours(count: int) -> float:
    """Differences that share a point are correlated, which leaves about two thirds of their number."""
    return 2 * (count - 1) ** 2 / (3 * count - 4)


def freedom_of_local(count: int) -> float:
    """Local means overlap, which leaves about seven tenths of the points; a few points are one neighbourhood.

    >>> freedom_of_local(4), round(freedom_of_local(40))
    (3, 28)
    """
    return min(count - 1, 0.7 * count + 0.2)


def _ranks(labels: Ints) -> Ints:
    return np.unique(labels, return_inverse=True)[1]
