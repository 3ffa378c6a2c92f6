"""Leave-one-out validation: each location is predicted from the others."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.errors import InputError
from sondage.geostat.covariance import WORKING_SIZE
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.places import places_of


@dataclass(frozen=True)
class CrossValidation:
    """For each location, observed minus predicted, and the variance that the model expects of that."""

    observed: Floats
    residual: Floats
    variance: Floats

    @property
    def prediction(self) -> Floats:
        return self.observed - self.residual

    @property
    def standardised(self) -> Floats:
        return self.residual / np.sqrt(self.variance)

    @property
    def mean_error(self) -> float:
        return float(self.residual.mean())

    @property
    def root_mean_squared_error(self) -> float:
        return float(np.sqrt(np.mean(self.residual**2)))

    @property
    def mean_squared_deviation_ratio(self) -> float:
        """Near 1 if the kriging variances are right; above 1 if they promise too much."""
        return float(np.mean(self.standardised**2))

    @property
    def score(self) -> float:
        """Mean log(variance) + residual²/variance, the Dawid-Sebastiani score: least for small, honest variances."""
        return float(np.log(self.variance).mean()) + self.mean_squared_deviation_ratio

    @property
    def variance_explained(self) -> float:
        """1 - mean squared error / variance of the data: 0 or less if the map is no better than the mean."""
        spread = float(self.observed.var())
        return 1 - self.root_mean_squared_error**2 / spread if spread else 0.0

    @classmethod
    def joined(cls, parts: Iterable[CrossValidation]) -> CrossValidation:
        return cls(*np.concatenate([[one.observed, one.residual, one.variance] for one in parts], axis=1))


def leave_place_out(model: KrigingModel, neighbours: int | None = None) -> CrossValidation:
    """As a map predicts: without the help of a sample next door."""
    found = leave_one_out(model, neighbours, places_of(model.data.xy))
    return replace(found, variance=found.variance * model.spread(found.prediction) ** 2)


def leave_one_out(model: KrigingModel, neighbours: int | None = None, places: Ints | None = None) -> CrossValidation:
    """In the order of `model.data`. Repeats of a location leave together, so that none predicts its twin.

    No system is solved twice: with Q = K^-1 - K^-1 F (F' K^-1 F)^-1 F' K^-1, the residual of point i is
    (Q z)_i / Q_ii and its variance 1 / Q_ii. Points with the same number in `places` leave together: their block of Q
    takes the part of Q_ii.
    """
    observed = model.data.values
    model = model.for_neighbourhoods() if neighbours is not None and neighbours < len(observed) - 1 else model
    data, columns = model.data, model.columns
    places = np.arange(len(data)) if places is None else places
    most = int(np.bincount(places).max())
    if min(len(data) - most, len(data) if neighbours is None else neighbours) < max(columns.shape[1] - 1, 1):
        raise InputError("too few points remain when one is left out", "Cross-validation needs more samples.")
    if neighbours is None or neighbours >= len(data) - most:
        whiten = model.whitener()
        whitened = whiten @ columns
        residual, variance = _left_out(whiten, whitened)
        basis = np.linalg.qr(whitened[:, 1:])[0]
        for place in np.flatnonzero(np.bincount(places) > 1):
            own = places == place
            detrended = whiten[:, own] - basis @ (basis.T @ whiten[:, own])
            errors = np.linalg.inv(detrended.T @ detrended)
            residual[own], variance[own] = errors @ (detrended.T @ whitened[:, 0]), np.diag(errors)
    else:
        from scipy.spatial import KDTree

        nearest = KDTree(data.xy).query(data.xy, neighbours + most)[1]
        twin = (places[nearest] == places[:, None]) & (np.arange(nearest.shape[1]) > 0)
        nearest = np.take_along_axis(nearest, np.argsort(twin, axis=1, kind="stable"), 1)[:, : neighbours + 1]
        parts = []
        for rows in np.array_split(nearest, 1 + nearest.size * neighbours // WORKING_SIZE):
            whiten = np.linalg.inv(np.linalg.cholesky(model.covariance.among(data.xy[rows], data.error[rows])))
            parts.append(_left_out(whiten[..., :1], whiten @ columns[rows]))
        residual, variance = np.concatenate(parts, axis=1)[..., 0]
    return CrossValidation(observed, residual, variance)


def _left_out(whiten: Floats, columns: Floats) -> tuple[Floats, Floats]:
    """Residuals and variances for the points whose columns of W are given, from W [z, F]."""
    basis = np.linalg.qr(columns[..., 1:])[0]
    detrended = whiten - basis @ (basis.swapaxes(-1, -2) @ whiten)
    variance = 1 / np.einsum("...ij,...ij->...j", detrended, detrended)
    return np.einsum("...ij,...i->...j", detrended, columns[..., 0]) * variance, variance
