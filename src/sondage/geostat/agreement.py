"""Whether samples bear out a variogram, and whether two batches of them share one level.

With K the covariance matrix and F the terms of the mean, the squares z' (K^-1 - K^-1 F (F' K^-1 F)^-1 F' K^-1) z are
chi-square with as many degrees of freedom as there are samples less terms.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from sondage.arrays import Bools
from sondage.geostat.kriging import KrigingModel


@dataclass(frozen=True)
class Scatter:
    """The squares that the mean leaves, in the variances that the variogram expects."""

    squares: float = 0.0
    df: int = 0

    @classmethod
    def of(cls, model: KrigingModel) -> Scatter:
        columns = model.columns
        freedom = len(columns) - columns.shape[1] + 1
        if not np.ptp(model.data.values):
            return cls(0.0, freedom)
        whitened = model.whitener() @ columns
        values, basis = whitened[:, 0], np.linalg.qr(whitened[:, 1:])[0]
        return cls(float(np.sum((values - basis @ (basis.T @ values)) ** 2)), freedom)

    @classmethod
    def pooled(cls, parts: Iterable[Scatter]) -> Scatter:
        told = [one for one in parts if one.df > 0]
        return cls(sum(one.squares for one in told), sum(one.df for one in told))

    def beyond(self, some: Scatter) -> Scatter:
        """Of the other samples, given `some` of them."""
        return Scatter(max(self.squares - some.squares, 0.0), self.df - some.df)

    @property
    def ratio(self) -> float:
        """The variance that is found over the one that is expected."""
        return self.squares / self.df if self.df > 0 else 1.0

    @property
    def chance(self) -> float:
        """Of so much scatter or more, if the variogram is right."""
        return float(chdtrc(self.df, self.squares)) if self.df > 0 else 1.0


@dataclass(frozen=True)
class Shift:
    """How much higher one batch lies than the other, beyond what their places explain."""

    size: float
    variance: float

    @classmethod
    def of(cls, model: KrigingModel, batch: Bools, scaled: bool = True) -> Shift | None:
        """`batch` marks the rows that the data were made from. None unless both batches have a place of their own.

        The variance is the variogram's, or, if `scaled`, more where the samples scatter more within the batches.
        """
        share = np.bincount(model.data.of_row, batch) / np.bincount(model.data.of_row)
        if not (np.ptp(share) and np.ptp(model.data.values)):
            return None
        whitened = model.whitener() @ np.column_stack([model.columns, share])
        values, terms = whitened[:, 0], whitened[:, 1:]
        if terms.shape[1] > 2 and np.linalg.matrix_rank(terms, rtol=1e-8) < terms.shape[1]:
            return None  # the batches are told apart by a covariate as well
        inverse = np.linalg.inv(terms.T @ terms)
        fit = inverse @ terms.T @ values
        left = Scatter(float(np.sum((values - terms @ fit) ** 2)), len(values) - len(fit))
        return cls(float(fit[-1]), float(inverse[-1, -1]) * (max(left.ratio, 1.0) if scaled else 1.0))

    @property
    def score(self) -> float:
        return self.size / math.sqrt(self.variance)

    @classmethod
    def pooled(cls, parts: Iterable[Shift]) -> Shift:
        sizes, variances = np.array([(one.size, one.variance) for one in parts]).T
        return cls(float(np.average(sizes, weights=1 / variances)), float(1 / np.sum(1 / variances)))
