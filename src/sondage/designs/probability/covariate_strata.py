"""Strata from covariates: bands of their trend, each divided into compact parts with few points."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from sondage.designs.base import Draw, Estimator, Guides, Prior
from sondage.designs.listing import point_table, spare
from sondage.designs.model import Sizes, StageModel
from sondage.designs.probability import curves
from sondage.designs.probability.bands import Banding, Bands
from sondage.designs.probability.ground import Ground
from sondage.designs.probability.repeats import Repeats
from sondage.frames.region import Region, kept_with_region
from sondage.frames.strata import Stratum

_SIZES = np.array([1, 2, 4, 6, 8, 12, 16, 20, 26, 32, 40, 60, 80, 160, 480, 2080, curves.LARGEST])


class CovariateStrata(Repeats):
    """m points with two or more in each stratum, as sizes (1, m, 1); or n composites from m strata of equal area."""

    name = "covariate-strata"
    repeat = "repeat"
    needs_repeats = False

    def model(self, prior: Prior) -> StageModel:
        model = self._model(curves.through(_SIZES, [self.variance(prior, (1, m, 1)) for m in _SIZES.tolist()]))
        if self.mixed:
            return model
        usual = self.bands(40)
        return replace(model, laboratory_factor=40 * float((usual.shares**2 / usual.points).sum()))

    def variance(self, prior: Prior, sizes: Sizes) -> float:
        return self.banding.variance(self.bands(sizes[1]), Ground.of(self.stratum, prior)) / sizes[0]

    @cached_property
    def banding(self) -> Banding:
        return _banding(self._region, self.stratum, self.scheme.guides)

    def bands(self, points: int) -> Bands:
        each = 1 if self.mixed else max(self.scheme.least_draws, 2)
        return self.banding.best(points, each, self.mixed or self.scheme.equal_weights)

    def draw(self, sizes: Sizes, rng: np.random.Generator, reserves: float = 0.0) -> Draw:
        n, m, _ = sizes
        bands, cover = self.bands(m), self.banding.cover
        wanted = n * bands.points
        counts = np.array([count + spare(count, reserves) for count in wanted.tolist()])
        part = np.repeat(np.arange(len(counts)), counts)
        rank = np.arange(len(part)) - (np.cumsum(counts) - counts)[part]
        order = np.lexsort((part, rank, rank >= wanted[part]))
        part, rank, main = part[order], rank[order], (rank < wanted[part])[order]
        cells, ends = self.banding.laid_out(bands)
        places = np.cumsum(bands.shares)[part] - rng.random(len(part)) * bands.shares[part]
        table = point_table(
            cover.points_in(cover.cells[cells[np.searchsorted(ends[:-1], places)]], rng),
            draw=rank + 1,
            cell=part + 1,
            sample=main * (rank + 1 if self.mixed else np.arange(1, len(part) + 1)),
            replaces=np.where(main, "", "point"),
            weight=main * self.stratum.area * (bands.shares / wanted)[part],
        )
        return Draw(table, cells=(None,) * len(counts), facts={"bands": self._described(bands, n)})

    def estimator(self, sizes: Sizes) -> Estimator:
        if self.mixed or sizes[1] == 1:
            return super().estimator(sizes)
        return Estimator(
            "cells",
            "The estimate is the sum of each stratum's mean times its share of the area. Its variance is the sum of "
            "each stratum's squared share, times the variance of its results, over their number. Both are unbiased, "
            "however well or badly the covariates predict.",
        )

    def freedom(self, sizes: Sizes) -> int:
        return sizes[0] - 1 if self.mixed else sizes[1] - len(self.bands(sizes[1]).points)

    def _described(self, bands: Bands, repeats: int) -> list[dict[str, Any]]:
        last = np.cumsum(bands.parts)
        return [
            {"share": float(share), "points": int(repeats * points), "cells": [int(end - parts + 1), int(end)]}
            for share, points, parts, end in zip(
                np.diff(bands.bounds), bands.band_points, bands.parts, last, strict=True
            )
        ]


@kept_with_region
def _banding(region: Region, stratum: Stratum, guides: Guides) -> Banding:
    return Banding([(Ground.of(stratum, prior), weight) for prior, weight in guides])
