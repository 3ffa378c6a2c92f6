"""The values in one stratum, as a trend that the covariates give, plus a rest that they do not."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.designs.base import NotOffered, Prior
from sondage.designs.probability import curves, land
from sondage.designs.trend import Trend
from sondage.frames.covariates import Cover, Grid
from sondage.frames.region import Region, kept_with_region
from sondage.frames.spread import hilbert_order
from sondage.frames.strata import Stratum
from sondage.geostat.semivariance import over_lags
from sondage.geostat.variogram import Variogram

#: The numbers of compact parts within which variation is worked out, and the pairs of points for each.
_PARTS, _PAIRS = np.array([1, 2, 4, 8, 16, 32, 64, 256, 1024, 16384]), 6000
#: Those of them at which the variogram of the rest is fitted.
_FITTED = slice(2, 7)


@kept_with_region
def cover_of(region: Region, grid: Grid) -> Cover:
    return grid.cover(region.geometry)


@kept_with_region
def spatial_order(region: Region, grid: Grid) -> Ints:
    return hilbert_order(cover_of(region, grid).xy)


def land_of(stratum: Stratum, prior: Prior) -> tuple[Region, Trend]:
    if stratum.region is None or stratum.linear or prior.trend is None:
        raise NotOffered(
            "this design needs a map of land or a lake bed, and covariates that predict the variable",
            "Give frame.file, frame.covariates, and prior.data or prior.covariate_correlation; or leave the choice "
            "of design.type and design.estimator to the rules.",
        )
    return stratum.region, prior.trend


class Line:
    """The cells of a stratum end to end on a line from 0 to 1, each as long as its share of the area."""

    def __init__(self, cover: Cover, order: Ints) -> None:
        self.order, self.shares = order, cover.areas[order] / cover.areas.sum()
        self.upto = np.concatenate([[0.0], np.cumsum(self.shares)])

    def integrals(self, values: Floats, places: Floats) -> Floats:
        """Of each column of the cells' values, from the start of the line to each place."""
        sums = np.vstack([np.zeros(values.shape[1]), np.cumsum(self.shares[:, None] * values[self.order], axis=0)])
        return np.column_stack([np.interp(places, self.upto, column) for column in sums.T])

    def within(self, values: Floats, counts: Ints) -> Floats:
        """The mean variance of the values within so many equal stretches."""
        places = np.concatenate([np.linspace(0, 1, count + 1) for count in counts])
        sums = np.split(self.integrals(values, places), np.cumsum(counts + 1)[:-1])
        between = [count * (np.diff(own, axis=0) ** 2).sum() for count, own in zip(counts, sums, strict=True)]
        return np.maximum(self.shares @ (values[self.order] ** 2).sum(axis=1) - np.array(between), 0.0)


@dataclass(frozen=True, eq=False)
class Pattern:
    """A trend in one stratum, cell by cell."""

    cover: Cover
    scores: Floats  #: centred, with a total variance of 1 unless there is none
    spread: Floats  #: what the variance of the rest is multiplied by; 1 on average
    share: float  #: of the stratum's variance. It is less where the stratum has a narrower range of the covariates.
    left: Floats  #: the share of the scores' variance that is left within each number of compact parts


@kept_with_region
def pattern_of(region: Region, trend: Trend) -> Pattern:
    cover = cover_of(region, trend.covariates.grid)
    scores = trend.at(cover.cells)
    spread = trend.level(scores) ** trend.power
    scores = scores - np.average(scores, 0, cover.areas)
    variance = float(np.average(scores**2, 0, cover.areas).sum())
    scores = scores / np.sqrt(variance) if variance > 1e-12 else 0 * scores
    share = trend.explained * variance / (trend.explained * variance + 1 - trend.explained)
    left = Line(cover, spatial_order(region, cover.grid)).within(scores, _PARTS)
    return Pattern(cover, scores, spread / np.average(spread, weights=cover.areas), share, left)


@kept_with_region
def _lags(region: Region, parts: int) -> Floats:
    return region.curve.stretch_lags(parts, _PAIRS)


@dataclass(frozen=True, eq=False)
class Ground:
    """The prior of one stratum, divided between the trend and the rest."""

    region: Region
    pattern: Pattern
    variogram: Variogram
    total: float  #: the variance between all points
    measured: Variogram | None = None  #: the trend's `rest`

    @staticmethod
    def of(stratum: Stratum, prior: Prior) -> Ground:
        return _ground(land_of(stratum, prior)[0], prior)

    @property
    def cover(self) -> Cover:
        return self.pattern.cover

    @property
    def spread(self) -> Floats:
        return self.pattern.spread

    @property
    def trend_variance(self) -> float:
        return self.pattern.share * self.total

    @property
    def trend(self) -> Floats:
        return self.pattern.scores * np.sqrt(self.trend_variance)

    @cached_property
    def residual_variogram(self) -> Variogram:
        """As measured; or the prior's, scaled down, with more nugget where the trend makes neighbours alike.

        Within compact parts the rest has what the prior's variogram leaves after the trend's own variance there.
        """
        rest, whole = 1 - self.pattern.share, self._within(self.variogram)[_FITTED]
        if self.measured and self.measured.sill:
            return self.measured.scaled(rest * self.total / min(self._within(self.measured)[0], 1.0))
        wanted, room = (whole - self.trend_variance * self.pattern.left[_FITTED]) / rest - whole, self.total - whole
        noise = float(np.clip(wanted @ room / (room @ room), 0, 1)) if room @ room > 1e-12 * self.total**2 else 1.0
        if noise == 1:
            return Variogram(rest * self.total)
        scaled = self.variogram.scaled(rest * (1 - noise))
        return replace(scaled, nugget=scaled.nugget + rest * noise * self.total)

    def rest_within(self, parts: Floats) -> Floats:
        """The mean variance of the rest within so many compact parts."""
        return np.minimum(self._rest(parts) * parts, self.total - self.trend_variance)

    def trend_left(self, parts: Floats) -> Floats:
        """The share of the trend's variance that is left within so many compact parts."""
        return np.interp(np.log(parts), np.log(_PARTS), self.pattern.left)

    @cached_property
    def _rest(self) -> curves.Curve:
        return curves.through(_PARTS, self._within(self.residual_variogram) / _PARTS)

    def _within(self, variogram: Variogram) -> Floats:
        if not variogram.structures:
            return np.full(len(_PARTS), variogram.nugget)
        return np.array([over_lags(variogram, _lags(self.region, parts)) for parts in _PARTS.tolist()])


@kept_with_region
def _ground(region: Region, prior: Prior) -> Ground:
    assert prior.trend is not None
    variogram = prior.variogram or Variogram(sum(prior.components or ()))
    total = land.over_region(region, Prior(variogram))
    return Ground(region, pattern_of(region, prior.trend), variogram, total, prior.trend.rest)
