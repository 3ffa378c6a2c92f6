"""The regression estimator: the sample's mean, corrected for how its covariates differ from those of the area.

    estimate = mean(y) + b (X - mean(x))

X is known exactly, so the estimate is right on average, to the order of 1/n, whether or not a line fits. Strata may
share the slopes b. The error comes from each result's residual in a fit without it, times the weight that the result
ends up with. That is the jackknife, which holds in small samples where the usual formula is too low.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import fdtrc

from sondage.arrays import Bools, Floats, Ints

#: A direction of the terms that has less than this share of the largest one's spread is rounding.
_RANK = 1e-7
#: A result that fixes more of a slope than this has no residual to speak of.
_MOST_LEVERAGE = 0.999


def inflation(samples: float, terms: int, strata: int = 1) -> float:
    """What estimating the slopes multiplies the variance of the residuals' mean by, for normal covariates.

    >>> round(inflation(40, 1), 3), inflation(4, 2)
    (1.027, inf)
    """
    left = samples - strata - terms - 1
    return 1.0 if not terms else 1 + terms / left if left > 0 else float("inf")


@dataclass(frozen=True, eq=False)
class Corrected:
    """The mean of a part is the weighted mean of `values`, and its variance that of the mean of `residuals`."""

    values: Floats
    residuals: Floats
    beyond: float  #: the variance from other parts' slopes, from ground that dropped out, and of what is withheld


@dataclass(frozen=True, eq=False)
class Unseen:
    """Values of covariates far beyond those of the samples. A line may or may not go on to there. Rows are samples."""

    terms: Floats
    weight: Floats
    excess: Floats  #: what they add to each term's mean in the sample's stratum, below and above

    def room(self, values: Floats, weight: Floats) -> tuple[float, float]:
        """What the lines would take off, and add to, the mean with these weights."""
        deviations = (self.terms - np.average(self.terms, 0, self.weight)) * (np.ptp(self.terms, axis=0) > 0)
        squares = self.weight @ deviations**2
        slopes = (self.weight * values) @ deviations / np.where(squares > 0, squares, np.inf)
        moves = slopes[:, None] * np.average(self.excess, 0, weight)
        return float(np.abs(moves[moves < 0]).sum()), float(moves[moves > 0].sum())


@dataclass(frozen=True, eq=False)
class Sharing:
    """Which strata share their slopes, and when the results may overrule that."""

    common: Regression  #: with one set of slopes for all
    groups: Ints  #: of each stratum, counted from 0; -1 for one that is not corrected
    results: float  #: that a slope needs
    chance: float  #: with which a stratum that does share the slopes of its group is taken not to

    @cached_property
    def regression(self) -> Regression:
        return replace(self.common.by_groups(self.groups), sharing=self)

    @cached_property
    def short(self) -> Bools:
        """The strata whose group has too few results, or has one that fixes a slope alone."""
        stratum, groups = self.common.stratum, self.groups + 1
        left = np.bincount(groups, np.bincount(stratum) - 1)
        alone = np.bincount(groups[stratum], self.regression.leverage >= _MOST_LEVERAGE) > 0
        return ((left < self.common.rank * self.results) | alone)[groups] & (groups > 0)

    def suited(self, values: Floats) -> Sharing:
        """A stratum that clearly has other slopes leaves its group, the clearest first.

        That is a test of the slopes. To take whichever mean shows the smaller error would pick errors that are too low.
        """
        found = self
        while (chances := found._chances(values)).min() < self.chance:
            found = found._moved(np.arange(len(chances)) == chances.argmin(), found.groups.max() + 1)
        while found.groups.max() >= 0 and (out := found.short | found._beyond(values)).any():
            found = found._moved(out, -1)
        return found

    def _moved(self, strata: Bools, group: int) -> Sharing:
        groups = np.where(strata, group, self.groups)
        return replace(self, groups=np.searchsorted(np.unique(groups[groups >= 0]), groups) - (groups < 0))

    def _chances(self, values: Floats) -> Floats:
        """For each stratum, the F test of a line through its residuals from the shared slopes."""
        common, chances = self.common, np.ones(len(self.groups))
        residuals = self.regression.residuals(values)
        for at in np.flatnonzero(np.bincount(self.groups)[self.groups] > 1):
            rows = common.stratum == at
            own, terms = residuals[rows] - residuals[rows].mean(), common.terms[rows] - common.terms[rows].mean(axis=0)
            terms = terms / np.where(np.ptp(terms, axis=0) > 0, terms.std(axis=0), np.inf)
            slopes, _, rank, _ = np.linalg.lstsq(terms, own, rcond=_RANK)
            left, rest = len(own) - 1 - rank, ((own - terms @ slopes) ** 2).sum() + (_RANK * np.ptp(values)) ** 2
            if rank and left > 0 and rest:
                chances[at] = fdtrc(rank, left, ((terms @ slopes) ** 2).sum() / rank / (rest / left))
        return chances

    def _beyond(self, values: Floats) -> Bools:
        """The strata whose corrected mean lies beyond every result."""
        stratum, weight = self.common.stratum, self.common.weight
        means = np.bincount(stratum, weight * self.regression.corrected(values).values) / np.bincount(stratum, weight)
        return (np.abs(means - np.clip(means, values.min(), values.max())) > _RANK * np.ptp(values)) & (
            self.groups >= 0
        )


@dataclass(frozen=True, eq=False)
class Regression:
    """It rests on the covariates and the design alone, and so serves any results. Rows are samples.

    A line is followed no further from the samples' centre than one standard deviation of their terms. Where the
    area's lies beyond that, only the share `trust` of the correction is made, and the rest counts as error.
    """

    terms: Floats
    weight: Floats
    stratum: Ints  #: of each sample, counted from 0
    means: Floats  #: of the terms over each stratum
    #: For each point that lay outside the population: its stratum, and by how much it has moved that row of `means`.
    dropped: tuple[tuple[int, Floats], ...] = ()
    sharing: Sharing | None = None

    def suited(self, values: Floats) -> Regression | None:
        """With the slopes shared as far as these results allow, for the whole and every part alike."""
        if self.sharing is None or len(self.means) == 1:
            return self
        found = self.sharing.suited(values)
        return found.regression if found.groups.max() >= 0 else None

    @property
    def rank(self) -> int:
        """The number of slopes that the samples tell."""
        return self._fit[0].shape[1]

    @cached_property
    def freedom(self) -> float:
        """The share of the degrees of freedom that the slopes leave."""
        return 1 - self.rank / max(len(self.weight) - len(self.means), 1)

    @cached_property
    def possible(self) -> bool:
        return self.rank > 0 and self.freedom > 0 and self.leverage.max() < _MOST_LEVERAGE

    @cached_property
    def trust(self) -> float:
        squared_distance = float(self._change(self.weight) ** 2 @ (self.weight.sum() / self.weight))
        return max(squared_distance, 1.0) ** -0.5

    def shares(self, within: Bools | None = None) -> Floats:
        """Of each result in the corrected mean. A few may be negative."""
        weight = self.weight if within is None else self.weight * within
        return weight / weight.sum() + self.trust * self._change(weight)

    def by_groups(self, groups: Ints) -> Regression:
        """With a set of slopes for each group of strata, counted from 0, and none for the group -1."""
        blocks = np.repeat(groups[:, None] == np.arange(groups.max() + 1), self.terms.shape[1], axis=1)

        def own(rows: Floats, strata: Ints | slice | int) -> Floats:
            return np.tile(rows, groups.max() + 1) * blocks[strata]

        dropped = tuple((stratum, own(step, stratum)) for stratum, step in self.dropped)
        return replace(self, terms=own(self.terms, self.stratum), means=own(self.means, slice(None)), dropped=dropped)

    def slopes(self, values: Floats) -> Floats:
        return self._fit[1] @ self._centred(values)

    def residuals(self, values: Floats) -> Floats:
        return self._centred(values) - self._deviations @ self.slopes(values)

    def corrected(self, values: Floats, within: Bools | None = None) -> Corrected:
        """`within` selects whole strata."""
        weight, slopes = self.weight if within is None else self.weight * within, self.slopes(values)
        shares, corrections = weight / weight.sum(), (self.means[self.stratum] - self.terms) @ slopes
        errors = self.shares(within) * self.residuals(values) / np.maximum(1 - self.leverage, 1 - _MOST_LEVERAGE)
        of_strata = np.bincount(self.stratum, shares)
        moved = sum((of_strata[stratum] * step @ slopes) ** 2 for stratum, step in self.dropped)
        return Corrected(
            values + self.trust * corrections,
            self._centred(errors / np.where(shares > 0, shares, np.inf)),
            float(moved + (errors[shares == 0] ** 2).sum() + ((1 - self.trust) * shares @ corrections) ** 2),
        )

    def _change(self, weight: Floats) -> Floats:
        """What the whole correction adds to each result's share in the mean with these weights."""
        return weight @ (self.means[self.stratum] - self.terms) / weight.sum() @ self._fit[1]

    @cached_property
    def _averaging(self) -> Floats:
        members = (self.stratum == np.arange(len(self.means))[:, None]) * self.weight
        return members / members.sum(axis=1, keepdims=True)

    def _centred(self, values: Floats) -> Floats:
        return values - (self._averaging @ values)[self.stratum]

    @cached_property
    def _deviations(self) -> Floats:
        deviations = self._centred(self.terms)
        return deviations * (np.abs(deviations).max(axis=0) > 1e-12 * np.abs(self.terms).max(axis=0))

    @cached_property
    def _fit(self) -> tuple[Floats, Floats]:
        """A basis of the terms, and the matrix from results to slopes, by least squares with the samples' weights."""
        roots = np.sqrt(self.weight)
        weighted = self._deviations * roots[:, None]
        scales = np.linalg.norm(weighted, axis=0)
        scales[scales == 0] = np.inf
        basis, spreads, axes = np.linalg.svd(weighted / scales, full_matrices=False)
        kept = spreads > _RANK * spreads.max(initial=0.0)
        return basis[:, kept], (axes[kept].T / spreads[kept] / scales[:, None]) @ basis[:, kept].T * roots

    @cached_property
    def leverage(self) -> Floats:
        """On the slopes, as a share of what the stratum's mean leaves."""
        sizes = np.bincount(self.stratum)[self.stratum]
        return (self._fit[0] ** 2).sum(axis=1) * sizes / np.maximum(sizes - 1, 1)
