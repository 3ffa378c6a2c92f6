"""Simple, ordinary and universal kriging of points, blocks and whole areas.

With K the covariance matrix of the data z, k their covariance with the target, and F and f the terms of the trend at
the data and at the target, all follows from products under K^-1:

    prediction = k' K^-1 z + r' (F' K^-1 F)^-1 F' K^-1 z,    r = f - F' K^-1 k
    variance   = C(0) - k' K^-1 k + r' (F' K^-1 F)^-1 r
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from sondage import progress
from sondage.arrays import Floats, Ints
from sondage.errors import InputError
from sondage.geostat.covariance import WORKING_SIZE, Block, Covariance
from sondage.geostat.neighbourhood import local_products
from sondage.geostat.observations import Observations, as_points
from sondage.geostat.variogram import Variogram

#: The most points in one system of equations; its matrix then takes 800 MB.
MOST_POINTS = 10_000


class Terms(Protocol):
    """The known functions of place, of which the expected value is an unknown mix."""

    def __call__(self, xy: Floats, block: Block | None = None) -> Floats: ...


@dataclass(frozen=True)
class Trend:
    """A polynomial in the coordinates, centred and scaled so that a national grid's large numbers do no harm."""

    degree: int
    centre: Floats
    scale: float

    @classmethod
    def over(cls, xy: Floats, degree: int) -> Trend:
        if degree not in (0, 1, 2):
            raise InputError(f"the trend has degree {degree}", "Give 0 (none), 1 (a plane) or 2 (a curved surface).")
        return cls(degree, xy.mean(axis=0), float(np.ptp(xy, axis=0).max()) or 1.0)

    def __call__(self, xy: Floats, block: Block | None = None) -> Floats:
        """A column for each term: its value at the points, or its mean over blocks centred there."""
        if block is not None:
            return np.asarray(sum(w * self(xy + at) for at, w in zip(block.offsets, block.weights, strict=True)))
        x, y = ((xy - self.centre) / self.scale).T
        return np.column_stack([x**i * y**j for i in range(self.degree + 1) for j in range(self.degree + 1 - i)])


@dataclass(frozen=True)
class Kriged:
    """Predictions and the variances of their errors.

    `smoothing` is Var(truth) - Var(prediction), which a back-transformation has to make up for.
    """

    prediction: Floats
    variance: Floats
    smoothing: Floats


@dataclass(frozen=True)
class KrigingModel:
    """Data with a variogram and either a known mean or the form of a trend."""

    data: Observations
    covariance: Covariance
    trend: Terms
    mean: float | None

    @classmethod
    def of(cls, data: Observations, variogram: Variogram, mean: float | None = None, trend: int = 0) -> KrigingModel:
        if mean is not None and trend:
            raise InputError("a known mean and a trend are both given", "Give one of them.")
        if mean is not None and not math.isfinite(variogram.sill):
            raise InputError("kriging with a known mean needs a variogram with a sill", "Leave the mean out.")
        surface = Trend.over(data.xy, trend)
        terms = surface(data.xy)
        if np.linalg.matrix_rank(terms, rtol=1e-8) < terms.shape[1]:
            raise InputError("the points are too few, or too nearly in line, to show a trend", "Leave the trend out.")
        return cls(data, Covariance.of(variogram, data.xy), surface, mean)

    @property
    def centre(self) -> float:
        """What is taken off the values: the known mean, or else their own, which only serves to keep digits."""
        return float(self.data.values.mean()) if self.mean is None else self.mean

    def terms(self, xy: Floats, block: Block | None = None) -> Floats:
        """The trend's terms whose coefficients are unknown."""
        return self.trend(xy, block) if self.mean is None else np.empty((len(xy), 0))

    @property
    def columns(self) -> Floats:
        """z and F side by side."""
        return np.column_stack([self.data.values - self.centre, self.terms(self.data.xy)])

    def doubts(self, targets: Floats, block: Block | None = None) -> Floats:
        """Errors on top of those of kriging: a column for each independent cause, with its SD at each target."""
        return np.empty((len(targets), 0))

    def unseen(self, targets: Floats) -> Floats:
        """A further variance at each target, which like the nugget averages out over an area."""
        return np.zeros(len(targets))

    def spread(self, prediction: Floats) -> Floats:
        """What multiplies the SD of kriging at places with these predictions."""
        return np.ones(len(prediction))

    def for_neighbourhoods(self) -> KrigingModel:
        """The model whose errors are those of kriging from the nearest points."""
        return self

    def whitener(self) -> Floats:
        check_size(len(self.data))
        return whitener(self.covariance.among(self.data.xy, self.data.error))

    def with_targets(self, targets: Floats, block: Block | None) -> Floats:
        return self.covariance.with_targets(self.data.xy, targets, block)

    def predict(self, targets: Floats, neighbours: int | None = None, block: Block | None = None) -> Kriged:
        """Krige the targets, from all points or from each one's nearest `neighbours`."""
        columns = self.columns
        least = max(1, columns.shape[1] - 1)
        if neighbours is not None and not (neighbours >= least and neighbours == int(neighbours)):
            raise InputError(f"kriging cannot use {neighbours} neighbours", f"Give a whole number, {least} or more.")
        if neighbours is None or neighbours >= len(self.data) or not len(targets):
            batches = self._global_products(columns, targets, block)
        else:
            batches = local_products(self.data, columns, targets, self.covariance, block, int(neighbours))
        prior = self.covariance.of_target(block)
        results = np.empty((3, len(targets)))
        with progress.task("Kriging", len(targets)) as advance:
            try:
                for rows, products in batches:
                    results[:, rows] = solve(products, self.terms(targets[rows], block), prior)
                    advance(len(rows))
            except np.linalg.LinAlgError as error:
                raise _invalid_model() from error
        prediction, variance, smoothing = results
        if np.any(variance < -1e-4 * (self.covariance.level + self.covariance.nugget)):
            raise _invalid_model()
        return Kriged(prediction + self.centre, np.maximum(variance, 0.0), smoothing)

    def _global_products(self, columns: Floats, targets: Floats, block: Block | None) -> Iterator[tuple[Ints, Floats]]:
        whiten = self.whitener()
        whitened = whiten @ columns
        step = max(64, WORKING_SIZE // len(self.data))
        for start in range(0, len(targets), step):
            rows = np.arange(start, min(start + step, len(targets)))
            yield rows, products_of(whiten @ self.with_targets(targets[rows], block), whitened)


def whitener(matrix: Floats) -> Floats:
    """W with W' W = K^-1, so that products under K^-1 become plain ones. Overwrites K."""
    from scipy.linalg import lapack

    factor, failed = lapack.dpotrf(matrix.T, lower=True, overwrite_a=True)
    if failed:
        raise _invalid_model()
    return lapack.dtrtri(factor, lower=True, overwrite_c=True)[0]


def products_of(with_targets: Floats, columns: Floats) -> Floats:
    """B' K^-1 B for each target, with B = [k, z, F], from W k for all targets and W [z, F]."""
    products = np.empty((with_targets.shape[1], columns.shape[1] + 1, columns.shape[1] + 1))
    products[:, 0, 0] = np.einsum("ij,ij->j", with_targets, with_targets)
    products[:, 0, 1:] = products[:, 1:, 0] = with_targets.T @ columns
    products[:, 1:, 1:] = columns.T @ columns
    return products


def solve(products: Floats, terms: Floats, prior: float) -> tuple[Floats, Floats, Floats]:
    """Prediction, variance and smoothing, from B' K^-1 B, the trend's terms f and the target's variance C(0)."""
    gap = terms - products[:, 0, 2:]
    information = products[:, 2:, 2:]
    if terms.shape[1] == 1:
        multipliers = gap / information[:, 0]
    else:
        # Neighbours in a line say nothing of the trend across it: a vast variance then, and no singular system.
        ridge = 1e-14 * np.einsum("tii->t", information)[:, None, None] * np.eye(terms.shape[1])
        multipliers = np.linalg.solve(information + ridge, gap[..., None])[..., 0]
    prediction = products[:, 0, 1] + (multipliers * products[:, 1, 2:]).sum(axis=1)
    variance = prior - products[:, 0, 0] + (multipliers * gap).sum(axis=1)
    return prediction, variance, variance - 2 * (multipliers * terms).sum(axis=1)


def krige(
    xy: ArrayLike,
    values: ArrayLike,
    targets: ArrayLike,
    variogram: Variogram,
    neighbours: int | None = None,
    *,
    mean: float | None = None,
    trend: int = 0,
    block: Block | tuple[float, float] | None = None,
    error_variance: ArrayLike = 0.0,
) -> tuple[Floats, Floats]:
    """The best linear unbiased prediction at each target, and the variance of its error.

    Kriging is ordinary, unless a known `mean` makes it simple or a `trend` of degree 1 or 2 makes it universal.
    `neighbours` limits it to so many nearest points. A `block` (width, height) asks for means around the targets.
    `error_variance` is the laboratory's, on top of a `variogram` of error-free values; the error-free value is
    predicted. Values at one location are averaged.

    >>> line = Variogram.from_dict({"structures": [{"model": "linear", "slope": 1}]})
    >>> [float(result[0].round(6)) for result in krige([[0, 0], [10, 0]], [1, 3], [[5, 0]], line)]
    [2.0, 5.0]
    """
    model = KrigingModel.of(Observations.merged(xy, values, error_variance), variogram, mean, trend)
    support = block if block is None or isinstance(block, Block) else Block.rectangle(*block)
    result = model.predict(as_points(targets, "target"), neighbours, support)
    return result.prediction, result.variance


def area_mean(model: KrigingModel, cells: Floats) -> tuple[float, float]:
    """The mean of the area that equal `cells` fill, and its error variance: block kriging of the whole."""
    result = model.predict(np.zeros((1, 2)), block=Block.of_cells(cells))
    return float(result.prediction[0]), float(result.variance[0])


def kriging_weights(model: KrigingModel, targets: Floats, block: Block | None = None) -> Floats:
    """A column for each target: K^-1 (k + F (F' K^-1 F)^-1 r)."""
    whiten = model.whitener()
    terms, near = whiten @ model.columns[:, 1:], whiten @ model.with_targets(targets, block)
    return whiten.T @ (near + terms @ np.linalg.solve(terms.T @ terms, model.terms(targets, block).T - terms.T @ near))


def model_mean(data: Observations, variogram: Variogram) -> tuple[float, float]:
    """The mean of the process behind the area, 1' K^-1 z / 1' K^-1 1, and its variance 1 / 1' K^-1 1."""
    if not math.isfinite(variogram.sill):
        raise InputError("a variogram without a sill has no model mean", "Ask for the mean of the area.")
    model = KrigingModel.of(data, variogram)
    values, ones = (model.whitener() @ model.columns).T
    return model.centre + float(ones @ values / (ones @ ones)), float(1 / (ones @ ones))


def check_size(count: int) -> None:
    """Refuse a system of equations that would not fit in memory."""
    if count > MOST_POINTS:
        raise InputError(f"{count:,} points are too many to krige at once", "Use the nearest 32 or so neighbours.")


def _invalid_model() -> InputError:
    return InputError(
        "this variogram gives negative variances for these points",
        "A linear model that levels off holds along a line only; use a spherical or exponential model.",
    )
