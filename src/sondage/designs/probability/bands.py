"""Bands of the covariates' trend, with the bounds and the number that give the least variance.

The cells are laid on a line in the order of the trend, and a band is a stretch of it. With shares of the area W,
variances S² and n points, the variance of the mean is the sum of W² S²/n, which dynamic programming minimises over the
bounds. The bands have about equally many points, so a band in which the values vary more comes out narrower: the
bounds bring about the best allocation too.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.designs.probability.ground import Ground, Line, Pattern, spatial_order

#: The numbers of bands that are tried, and the equal steps along the line at which a bound may lie.
_COUNTS, _STEPS = (1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20), 160
#: Fewer bands are taken unless more lower the variance by this share.
_WORTHWHILE = 0.003
#: No point stands for more than this many times the mean area, or that many times less. The prior may be wrong.
_MOST_WEIGHT = 3.0
#: How often a trend with several axes is halved, and the most steps in a trend at which a bound may lie as well.
_HALVINGS, _JUMPS = 5, 32


@dataclass(frozen=True, eq=False)
class Bands:
    """Each band is divided into compact parts, and those are the strata."""

    bounds: Floats  #: along the line, from 0 to 1
    parts: Ints  #: of each band
    points: Ints  #: of each part, band after band

    @cached_property
    def band(self) -> Ints:
        """Of each part."""
        return np.repeat(np.arange(len(self.parts)), self.parts)

    @cached_property
    def band_points(self) -> Ints:
        return np.bincount(self.band, self.points).astype(int)

    @cached_property
    def shares(self) -> Floats:
        """Of the area in each part, such that the points of a band count equally."""
        return (np.diff(self.bounds) / self.band_points)[self.band] * self.points


class Banding:
    """For one stratum. With several substances, each one's variance counts by its weight."""

    def __init__(self, grounds: Sequence[tuple[Ground, float]]) -> None:
        self._grounds = grounds
        first = grounds[0][0]
        self.cover, self._nearby = first.cover, spatial_order(first.region, first.cover.grid)
        scores = np.hstack([one.pattern.scores * np.sqrt(weight * one.pattern.share) for one, weight in grounds])
        self.line = Line(self.cover, _ordered(scores, self._nearby, _HALVINGS))
        steps = (np.diff(scores[self.line.order], axis=0) ** 2).sum(axis=1)
        jumps = np.argsort(-steps, kind="stable")[:_JUMPS]
        jumps = self.line.upto[1 + jumps[steps[jumps] > 0]]
        self._knots = np.union1d(np.linspace(0, 1, _STEPS + 1), jumps.round(12))
        self._sums: dict[Pattern, Floats] = {}
        self._best: dict[tuple[int, int, bool], Bands] = {}
        self._laid: dict[Bands, tuple[Ints, Floats]] = {}

    def best(self, points: int, each: int, equal: bool) -> Bands:
        """For so many points, `each` in a part; if `equal`, all points stand for the same area."""
        if (points, each, equal) not in self._best:
            parts = max(points // each, 1)
            counts = sorted({min(count, parts) for count in _COUNTS})
            tried = [self._bands(points, parts, count, equal) for count in counts]
            losses = [
                sum(weight * self.variance(bands, one) / one.total for one, weight in self._grounds) for bands in tried
            ]
            enough = min(losses) * (1 + _WORTHWHILE)
            self._best[points, each, equal] = tried[next(at for at, loss in enumerate(losses) if loss <= enough)]
        return self._best[points, each, equal]

    def variance(self, bands: Bands, ground: Ground) -> float:
        sums = np.column_stack([np.interp(bands.bounds, self._knots, own) for own in self._summed(ground.pattern).T])
        trend, rest = _squares(np.diff(bands.bounds), np.diff(sums, axis=0))
        within = ground.trend_variance * trend + rest * ground.rest_within(bands.parts.astype(float))
        return float((within / bands.band_points).sum())

    def laid_out(self, bands: Bands) -> tuple[Ints, Floats]:
        """The line with each band's pieces of cells in spatial order: their places in the cover, and their ends."""
        if bands not in self._laid:
            ends = np.union1d(np.minimum(self.line.upto, 1.0), bands.bounds)
            lengths, middles = np.diff(ends), (ends[:-1] + ends[1:]) / 2
            cells = self.line.order[np.searchsorted(self.line.upto[1:-1], middles)]
            order = np.lexsort((np.argsort(self._nearby)[cells], np.searchsorted(bands.bounds, middles)))
            self._laid = {bands: (cells[order], np.cumsum(lengths[order]))}
        return self._laid[bands]

    def band_of_cells(self, bands: Bands) -> Ints:
        """In the order of the cover. A cell on a bound is shared, and counts here with the band that has its middle."""
        middles = (self.line.upto[:-1] + self.line.upto[1:]) / 2
        return np.searchsorted(bands.bounds[1:-1], middles)[np.argsort(self.line.order)]

    def _bands(self, points: int, parts: int, count: int, equal: bool) -> Bands:
        per_band, per_part = _divided(parts, count), _divided(points, parts)
        counts = np.add.reduceat(per_part, np.cumsum(per_band) - per_band)
        even = np.concatenate([[0.0], np.cumsum(counts) / points])
        return Bands(even if equal or count == 1 else self._bounds(counts, parts / count), per_band, per_part)

    def _bounds(self, counts: Ints, parts: float) -> Floats:
        width, trend, rests = self._stretches
        cost = trend + sum(
            rest * weight * float(one.rest_within(np.array(parts))) / one.total
            for rest, (one, weight) in zip(rests, self._grounds, strict=True)
        )
        costs = {}
        for count in set(counts.tolist()):
            usual = count / counts.sum()
            allowed = (width >= usual / _MOST_WEIGHT) & (width <= usual * _MOST_WEIGHT)
            costs[count] = np.where(allowed, cost / count, np.inf)
        least, starts, ends = costs[counts[0]][:, 0], [], np.arange(len(width))
        for count in counts[1:].tolist():
            totals = costs[count] + least
            starts.append(totals.argmin(axis=1))
            least = totals[ends, starts[-1]]
        knots = [len(width) - 1]
        for start in reversed(starts):
            knots.append(start[knots[-1]])
        return self._knots[[0, *reversed(knots)]]

    @cached_property
    def _stretches(self) -> tuple[Floats, Floats, list[Floats]]:
        """To each knot (row) from each other: its length, W² S² of all trends, and that of each rest's spread."""
        width = self._knots[:, None] - self._knots
        trends, rests = np.zeros_like(width), []
        for one, weight in self._grounds:
            sums = self._summed(one.pattern)
            trend, rest = _squares(width, sums[:, None] - sums)
            trends += weight * one.pattern.share * trend
            rests.append(rest)
        return width, trends, rests

    def _summed(self, pattern: Pattern) -> Floats:
        if pattern not in self._sums:
            columns = np.column_stack([pattern.spread, (pattern.scores**2).sum(axis=1), pattern.scores])
            self._sums[pattern] = self.line.integrals(columns, self._knots)
        return self._sums[pattern]


def _squares(width: Floats, sums: Floats) -> tuple[Floats, Floats]:
    return np.maximum(width * sums[..., 1] - (sums[..., 2:] ** 2).sum(axis=-1), 0.0), width * sums[..., 0]


def _divided(total: int, count: int) -> Ints:
    """
    >>> _divided(7, 3).tolist()
    [2, 2, 3]
    """
    return np.diff(np.arange(count + 1) * total // count)


def _ordered(scores: Floats, rows: Ints, halvings: int) -> Ints:
    """These rows along their main axis. With more axes, they are cut where that gains most, and each side again.

    Equal rows keep their order.
    """
    own = scores[rows] - scores[rows].mean(axis=0)
    variances, axes = np.linalg.eigh(own.T @ own)
    if variances[-1] <= 1e-12 * len(rows):
        return rows
    axis = axes[:, -1] * np.sign(axes[np.abs(axes[:, -1]).argmax(), -1])
    along = (own @ axis).round(10)
    order = np.argsort(along, kind="stable")
    if not halvings or variances[:-1].sum() <= 1e-9 * variances[-1]:
        return rows[order]
    before = np.arange(1, len(rows))
    cut = 1 + int((np.cumsum(along[order])[:-1] ** 2 / (before * (len(rows) - before))).argmax())
    return np.concatenate([_ordered(scores, side, halvings - 1) for side in np.split(rows[order], [cut])])
