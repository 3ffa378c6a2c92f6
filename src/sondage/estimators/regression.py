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
        return self.rank > 0 and self.freedom > 0 and self._leverage.max() < _MOST_LEVERAGE

    @cached_property
    def trust(self) -> float:
        squared_distance = float(self._change(self.weight) ** 2 @ (self.weight.sum() / self.weight))
        return max(squared_distance, 1.0) ** -0.5

    def shares(self, within: Bools | None = None) -> Floats:
        """Of each result in the corrected mean. A few may be negative."""
        weight = self.weight if within is None else self.weight * within
        return weight / weight.sum() + self.trust * self._change(weight)

    def by_groups(self, groups: Ints) -> Regression:
        """With a set of slopes for each group of strata, counted from 0."""
        blocks = np.repeat(groups[:, None] == np.arange(groups.max() + 1), self.terms.shape[1], axis=1)

        def own(rows: Floats, strata: Ints | slice | int) -> Floats:
            return np.tile(rows, groups.max() + 1) * blocks[strata]

        dropped = tuple((stratum, own(step, stratum)) for stratum, step in self.dropped)
        return replace(self, terms=own(self.terms, self.stratum), means=own(self.means, slice(None)), dropped=dropped)

    def slopes(self, values: Floats) -> Floats:
        return self._fit[1] @ self._centred(values)

    def corrected(self, values: Floats, within: Bools | None = None) -> Corrected:
        """`within` selects whole strata."""
        weight, slopes = self.weight if within is None else self.weight * within, self.slopes(values)
        shares, corrections = weight / weight.sum(), (self.means[self.stratum] - self.terms) @ slopes
        errors = self.shares(within) * (self._centred(values) - self._deviations @ slopes) / (1 - self._leverage)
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
    def _leverage(self) -> Floats:
        """On the slopes, as a share of what the stratum's mean leaves."""
        sizes = np.bincount(self.stratum)[self.stratum]
        return (self._fit[0] ** 2).sum(axis=1) * sizes / np.maximum(sizes - 1, 1)
