"""Means over blocks and areas of values whose logarithms are kriged."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.geostat.covariance import WORKING_SIZE, Block
from sondage.geostat.drift import DriftModel
from sondage.geostat.exceedance import from_logarithms
from sondage.geostat.kriging import Kriged, KrigingModel


def log_of_block_mean(kriged: Kriged, model: KrigingModel, block: Block) -> Kriged:
    """From the block's mean logarithm, which falls short of it by half the variance within the block."""
    within = model.covariance.of_target(None) - model.covariance.of_target(block)
    return replace(kriged, prediction=kriged.prediction + within / 2)


def expected_mean_variance(planned: KrigingModel, cells: Floats, known: KrigingModel | float) -> float:
    """The error variance to expect of the mean of the `cells`, once the `planned` points have been measured.

    It is the mean over all pairs of cells of m m' (exp(b) - exp(b - a)), with m the value now expected, and b and a the
    covariance of the logarithms' errors before and after. What is `known` now is earlier samples, or only the level.
    """
    after = error_covariance(planned, cells)
    if isinstance(known, KrigingModel):
        expected, before = from_logarithms(known.predict(cells))[0], error_covariance(known, cells)
    else:
        expected, before = np.full(len(cells), known), lambda rows: planned.covariance.between(cells[rows], cells)
    total = 0.0
    for rows in np.array_split(np.arange(len(cells)), 1 + len(cells) ** 2 // WORKING_SIZE):
        total -= float(expected[rows] @ (np.exp(before(rows)) * np.expm1(-after(rows))) @ expected)
    return max(total, 0.0) / len(cells) ** 2


def mean_of_cells(
    model: KrigingModel, cells: Floats, logarithms: bool, finer: Floats | None = None
) -> tuple[float, float]:
    """The mean of the cells' predictions z, and its error variance.

    That is the mean covariance c of the cells' errors, without the nugget; from logarithms, the mean of z z' (e^c - 1).
    A drift can change from cell to cell, so its share is averaged over the `finer` places.
    """
    kriged, covariance = model.predict(cells), error_covariance(model, cells)
    values = from_logarithms(kriged)[0] if logarithms else kriged.prediction
    if finer is not None and isinstance(model, DriftModel):
        fine, coarse = model.explained(finer), model.explained(cells)
        values = (
            values * np.exp(fine).mean() / np.exp(coarse).mean() if logarithms else values + fine.mean() - coarse.mean()
        )
    total = 0.0
    for rows in np.array_split(np.arange(len(cells)), max(len(cells) // 100, 1)):
        errors = covariance(rows)
        total += float(values[rows] @ np.expm1(errors) @ values if logarithms else errors.sum())
    return float(values.mean()), max(total, 0.0) / len(cells) ** 2


def error_covariance(model: KrigingModel, cells: Floats) -> Callable[[Ints], Floats]:
    """Some rows of the covariance matrix of kriging errors, without the nugget, which averages out."""
    whiten = model.whitener()
    terms, near = whiten @ model.columns[:, 1:], whiten @ model.with_targets(cells, Block.of_cells(np.zeros((1, 2))))
    gap = np.linalg.solve(np.linalg.cholesky(terms.T @ terms), model.terms(cells).T - terms.T @ near)
    gap = np.vstack([gap, model.doubts(cells).T])
    return lambda rows: model.covariance.between(cells[rows], cells) - near[:, rows].T @ near + gap[:, rows].T @ gap
