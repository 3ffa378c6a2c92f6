"""Realisations of the ground that agree with the samples, and the area that each sample stands for."""

from __future__ import annotations

import numpy as np
from scipy.spatial import KDTree

from sondage.arrays import Floats
from sondage.geostat.drift import DriftModel
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.lognormal import error_covariance


def simulated_errors(model: KrigingModel, nodes: Floats, count: int, rng: np.random.Generator) -> Floats:
    """A row for each realisation of truth minus prediction, with the nugget and the doubt about the mean."""
    covariance = error_covariance(model, nodes)(np.arange(len(nodes)))
    covariance[np.diag_indices(len(nodes))] += model.covariance.nugget + 1e-8 * np.diag(covariance).max()
    covariance[np.diag_indices(len(nodes))] += model.unseen(nodes)
    try:
        root = np.linalg.cholesky(covariance)
    except np.linalg.LinAlgError:  # rounding, in a very smooth model
        variances, vectors = np.linalg.eigh(covariance)
        root = vectors * np.sqrt(np.maximum(variances, 0.0))
    if isinstance(model, DriftModel) and model.growth:
        root *= np.sqrt(model.predict(nodes).variance / np.diag(covariance))[:, None]
    return rng.standard_normal((count, len(nodes))) @ root.T


def nearest_shares(points: Floats, nodes: Floats) -> Floats:
    """The share of the area that is nearest to each point, so that points in a cluster share one weight."""
    return np.bincount(KDTree(points).query(nodes)[1], minlength=len(points)) / len(nodes)
