"""Ordinary co-kriging: a variable with few samples is mapped with the help of others that have many."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from sondage import progress
from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.geostat.covariance import LEAST_NUGGET, WORKING_SIZE, Covariance
from sondage.geostat.fit import Classes
from sondage.geostat.kriging import Kriged, check_size, products_of, solve, whitener
from sondage.geostat.observations import Observations, as_points
from sondage.geostat.sample_variogram import cross_variogram
from sondage.geostat.variogram import Structure, Variogram


@dataclass(frozen=True)
class Coregionalisation:
    """Direct and cross variograms of one shape: g_uv(h) = nuggets[u, v] + sills[u, v] shape(h)."""

    shape: Structure
    nuggets: Floats
    sills: Floats

    def __post_init__(self) -> None:
        for matrix in (self.nuggets, self.sills):
            if not np.allclose(matrix, matrix.T) or np.linalg.eigvalsh(matrix)[0] < -1e-9 * np.trace(matrix):
                raise InputError(
                    "the cross variogram implies a correlation above 1",
                    "Keep its nugget and sill within the square root of the product of the two variables' own.",
                )

    @classmethod
    def fitted(cls, xy: Floats, values: Floats, shape: Structure) -> Coregionalisation:
        """From points at which all variables (the columns of `values`) were measured, keeping the range of `shape`.

        Each variogram is fitted by itself. The nearest matrices without negative eigenvalues make the set valid; the
        variables are standardised for that, so that their units do not matter.
        """
        unit = replace(shape, partial_sill=1.0) if shape.slope is None else shape
        spread = values.std(axis=0)
        if not spread.all():
            raise InputError("a variable with constant values cannot help to map another")
        standard = values / spread
        parts = np.empty((2, len(spread), len(spread)))
        for u, v in zip(*np.triu_indices(len(spread)), strict=True):
            classes = Classes.of(cross_variogram(xy, standard[:, u], standard[:, v]))
            root = np.sqrt(classes.weights("distance", classes.pairs))
            design = np.column_stack([root, root * unit(classes.distance)])
            parts[:, u, v] = parts[:, v, u] = np.linalg.lstsq(design, root * classes.semivariance)[0]
        roots, vectors = np.linalg.eigh(parts)
        nuggets, sills = (vectors * np.maximum(roots, 0)[:, None]) @ vectors.swapaxes(1, 2) * np.outer(spread, spread)
        return cls(unit, nuggets, sills)


def cokrige(variables: Sequence[Observations], targets: ArrayLike, model: Coregionalisation) -> Kriged:
    """The first variable at the targets. Its weights add up to 1, and those of each other variable to 0."""
    points = as_points(targets, "target")
    xy = np.concatenate([data.xy for data in variables])
    check_size(len(xy))
    kind = np.repeat(np.arange(len(variables)), [len(data) for data in variables])
    shape = Covariance.of(Variogram(0.0, (model.shape,)), xy)
    nuggets = model.nuggets + np.diag(LEAST_NUGGET * np.diag(model.nuggets + shape.level * model.sills))

    def covariance(places: Floats, kinds: ArrayLike) -> Floats:
        pair = kind[:, None], np.asarray(kinds)
        return model.sills[pair] * shape.between(xy, places) + nuggets[pair] * (xy[:, None] == places).all(axis=2)

    whiten = whitener(covariance(xy, kind) + np.diag(np.concatenate([data.error for data in variables])))
    centred = np.concatenate([data.values - data.values.mean() for data in variables])
    means = np.eye(len(variables))
    columns = whiten @ np.column_stack([centred, means[kind]])
    prior = shape.level * model.sills[0, 0] + nuggets[0, 0]
    results = np.empty((3, len(points)))
    step = max(64, WORKING_SIZE // len(xy))
    for start in progress.track(range(0, len(points), step), "Co-kriging"):
        places = points[start : start + step]
        products = products_of(whiten @ covariance(places, 0), columns)
        results[:, start : start + step] = solve(products, np.tile(means[0], (len(places), 1)), prior)
    return Kriged(results[0] + variables[0].values.mean(), np.maximum(results[1], 0.0), results[2])
