"""Variograms by restricted maximum likelihood (REML), which needs no classes of distance and allows for a drift.

With R the correlation matrix, F the p terms of the mean and q the generalised sum of squares that they leave, the
sill is q / (n - p), and the rest minimises the deviance

    (n - p) log q + log |R| + log |F' R^-1 F|
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.geostat.variogram import Structure, Variogram

#: More samples are cut into compact blocks, which count as independent.
_MOST_IN_A_BLOCK = 250
#: Samples that lie far apart cannot show that there is no nugget, and a map that trusts them to promises too much.
_LEAST_NUGGET, _MOST_NUGGET = 0.01, 0.999
_MOST_STRETCH = 5.0


class Batch:
    """Samples that share a sill and the coefficients of their `terms`."""

    def __init__(self, xy: Floats, values: Floats, terms: Floats) -> None:
        self.extent, self.freedom = float(np.hypot(*np.ptp(xy, axis=0))), len(xy) - terms.shape[1]
        columns = np.column_stack([terms, values - values.mean()])
        self._blocks = []
        for rows in _compact(xy, np.arange(len(xy))):
            pairs = np.tril_indices(len(rows), -1)
            dx, dy = np.ascontiguousarray((xy[rows][pairs[0]] - xy[rows][pairs[1]]).T)
            self._blocks.append((pairs[1] * len(rows) + pairs[0], dx, dy, np.hypot(dx, dy), columns[rows]))

    def deviance(self, shape: Variogram) -> tuple[float, float]:
        """With the sill that is best for this shape, whose own sill is 1."""
        from scipy.linalg import lapack

        (structure,), determinant, whitened = shape.structures, 0.0, []
        for places, dx, dy, distance, columns in self._blocks:
            matrix = np.eye(len(columns))
            matrix.ravel()[places] = structure.sill - structure(
                distance if shape.isotropic else structure.distance(dx, dy)
            )
            factor = lapack.dpotrf(matrix.T, lower=True, overwrite_a=True)[0]
            whitened.append(lapack.dtrtrs(factor, columns, lower=True)[0])
            determinant += 2 * np.log(np.diag(factor)).sum()
        *terms, left = np.maximum(np.diag(np.linalg.qr(np.vstack(whitened), mode="r")) ** 2, 1e-300)
        return float(self.freedom * math.log(left) + determinant + np.log(terms).sum()), float(left) / self.freedom


def _compact(xy: Floats, rows: Ints) -> list[Ints]:
    if len(rows) <= _MOST_IN_A_BLOCK:
        return [rows]
    along = rows[np.argsort(xy[rows, np.ptp(xy[rows], axis=0).argmax()], kind="stable")]
    return [block for half in np.array_split(along, 2) for block in _compact(xy, half)]


@dataclass(frozen=True)
class Likeliest:
    """One shape for all batches, and the sill of each. Deviances compare only where the terms are the same."""

    shape: Variogram
    sills: tuple[float, ...]
    deviance: float

    @property
    def variograms(self) -> list[Variogram]:
        return [self.shape.scaled(sill) for sill in self.sills]


def fit_likelihood(
    batches: Sequence[Batch],
    model: str = "exponential",
    anisotropic: bool = False,
    start: Variogram | None = None,
    wary: bool = False,
) -> Likeliest:
    """A nugget and one structure, whose practical range stays within twice the extent of the samples.

    Samples that lie apart often make no nugget the likeliest, although a fair one is about as likely. A `wary` fit
    multiplies the likelihood by the root of the nugget's share, which counts only where the samples say little.
    """
    from scipy.optimize import minimize

    reach = Structure(model, 1.0, 1.0).practical_range
    extent = max(batch.extent for batch in batches) / reach

    def shape(point: Floats) -> Variogram:
        """Anisotropy is a vector at twice the azimuth, whose length is the logarithm of the stretch."""
        nugget, length, stretch = float(point[0]), extent * math.exp(point[1]), math.hypot(*point[2:])
        azimuth = math.degrees(math.atan2(*point[2:])) / 2 % 180 if stretch else 0.0
        ratio = max(math.exp(-stretch), 1 / _MOST_STRETCH)
        return Variogram(nugget, (Structure(model, 1 - nugget, length / ratio**0.5, azimuth=azimuth, ratio=ratio),))

    def deviance(point: Floats) -> float:
        tried = shape(point)
        return sum(batch.deviance(tried)[0] for batch in batches) - wary * math.log(tried.nugget)

    bounds = [(_LEAST_NUGGET, _MOST_NUGGET), (math.log(0.005), math.log(2))]
    starts = list(product((0.1, 0.5), np.log([0.04, 0.12, 0.35, 1.0])))
    if start is not None:
        (own,) = start.structures
        starts.append(
            (start.nugget, np.clip(math.log(own.practical_range * own.ratio**0.5 / reach / extent), *bounds[1]))
        )
    first = min(np.array(starts), key=deviance)
    if anisotropic:
        turns = ((math.sin(turn), math.cos(turn)) for turn in np.arange(6) * math.pi / 3)
        first = min((np.array([*first, 0.7 * x, 0.7 * y]) for x, y in turns), key=deviance)
        bounds += [(-math.log(_MOST_STRETCH), math.log(_MOST_STRETCH))] * 2
    freedom = sum(batch.freedom for batch in batches)
    level = deviance(first)
    options = {"ftol": 1e-6, "gtol": 1e-4, "eps": 1e-6, "maxfun": 300}
    found = minimize(
        lambda at: (deviance(at) - level) / freedom, first, method="L-BFGS-B", bounds=bounds, options=options
    )
    best = shape(found.x)
    (part,) = best.structures
    best = replace(best, structures=(replace(part, azimuth=round(part.azimuth) % 180.0, ratio=round(part.ratio, 2)),))
    deviances, sills = zip(*(batch.deviance(best) for batch in batches), strict=True)
    return Likeliest(best, sills, sum(deviances))
