"""A design whose mean is corrected by regression on the covariates.

Its variance is that of the same design for what the trend leaves, plus the price of fitting the slopes. That price
falls as far as the design itself already gives the sample the area's mean of the covariates.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats
from sondage.designs.base import Design, Draw, Estimator, NotOffered, Prior
from sondage.designs.model import Sizes, StageModel
from sondage.designs.probability.covariate_spread import CovariateSpread
from sondage.designs.probability.curves import Curve
from sondage.designs.probability.ground import Ground, land_of
from sondage.designs.trend import columns_of

_TYPES = ("compact-strata", "covariate-spread", "stratified-random", "simple-random")


class _Corrected(Estimator):
    @property
    def unbiased_variance(self) -> bool:
        return False

    @property
    def shows_error(self) -> bool:
        return self.variance in ("draws", "cells", "local")


@dataclass(frozen=True, eq=False)
class _RandomModel(StageModel):
    price: Curve | None = None
    missed: Curve | None = None

    def sampling_variance(self, n: ArrayLike, m: ArrayLike, k: ArrayLike) -> Floats:
        assert self.price is not None and self.missed is not None
        points = np.asarray(n, dtype=float)
        return super().sampling_variance(n, m, k) * (1 + self.price(points)) + self.missed(points) / points


class Regressed(Design):
    """The slopes are fitted to all `strata`, of whose points this one is taken to have its `share` of the area."""

    name = "regression"

    def __init__(self, design: Design, share: float, strata: int, per_term: float, per_class: float) -> None:
        if design.scheme.type not in _TYPES or design.scheme.compositing != "none":
            raise NotOffered(
                f"the regression estimator needs single samples, from one of these designs: {', '.join(_TYPES)}",
                "Set design.compositing to none and choose one of those, or set design.estimator to plain.",
            )
        self.design, self.stratum, self.scheme = design, design.stratum, design.scheme
        self._share, self._strata, self._per_term = share, strata, per_term
        self._per_class = per_class
        self.needs_repeats = design.needs_repeats

    def model(self, prior: Prior) -> StageModel:
        ground = Ground.of(self.stratum, prior)
        missed = self._of_small_classes(prior, ground)
        if isinstance(self.design, CovariateSpread):
            model, rest, left = self.design.model(prior), self.design.rest(prior), self.design.trend_left(prior)
            repeats = 1
        else:
            model, left = self.design.model(Prior(ground.residual_variogram)), ground.trend_left
            if model.curve is None:
                own = {field.name: getattr(model, field.name) for field in fields(model)}
                own["least"] = self._least(1), 1, 1
                return _RandomModel(**own, price=lambda n: self._price(prior, n), missed=missed)
            rest, repeats = model.curve, self.scheme.least_draws
        return replace(
            model,
            curve=lambda m: (
                rest(m) * (1 + left(m) * self._price(prior, repeats * m)) + left(m) * missed(repeats * m) / m
            ),
            least=(model.least[0], max(model.least[1], self._least(repeats)), 1),
        )

    def draw(self, sizes: Sizes, rng: np.random.Generator, reserves: float = 0.0) -> Draw:
        return self.design.draw(sizes, rng, reserves)

    def estimator(self, sizes: Sizes) -> Estimator:
        return _Corrected(
            self.design.estimator(sizes).variance,
            "The mean of the results is corrected for how the covariates at the points differ from those of the whole "
            "area, by a straight line that is fitted to the results themselves. That is very nearly unbiased, even if "
            "the line fits badly. Its variance is approximated from each result's distance to a line that is fitted "
            "without it.",
        )

    def freedom(self, sizes: Sizes) -> int:
        return max(self.design.freedom(sizes) - round(self._terms * self._share), 0)

    @property
    def _terms(self) -> int:
        return max(land_of(self.stratum, prior)[1].terms for prior, _ in self.scheme.guides)

    def _least(self, repeats: int) -> int:
        return math.ceil((self._per_term * (self._terms + 1) + self._strata - 1) * self._share / repeats - 1e-9)

    def _of_small_classes(self, prior: Prior, ground: Ground) -> Curve:
        """The trend's variance that stays, at so many points, since a class gets too few for a level of its own."""
        trend, cover = land_of(self.stratum, prior)[1], ground.cover
        covariates, shares = trend.covariates, cover.areas / cover.areas.sum()
        if not covariates.classes:
            return np.zeros_like
        columns, owners = columns_of(covariates, covariates.values[cover.cells])
        sizes = shares @ columns
        whole = shares @ (((columns - sizes) @ trend.weights) ** 2).sum(axis=1) or np.inf
        needed, variances = [], []
        for at in map(covariates.names.index, covariates.classes):
            own = np.flatnonzero((owners == at) & (sizes > 0))
            commonest = own[sizes[own].argmax()]
            for one in own[own != commonest]:
                # Where it is not known how the classes differ, each has an axis of its own.
                apart = ((trend.weights[one] - trend.weights[commonest]) ** 2).sum()
                needed.append(self._per_class / sizes[one] * self._share)
                variances.append(sizes[one] * (1 - sizes[one]) * apart / whole)
        return lambda n: (
            ground.trend_variance * np.minimum((np.asarray(n)[..., None] < needed) @ np.array(variances), 1)
        )

    def _price(self, prior: Prior, points: Floats) -> Floats:
        """As `regression.inflation`, less 1."""
        terms = land_of(self.stratum, prior)[1].terms
        return terms / np.maximum(points / self._share - self._strata - terms - 1, 0.5)
