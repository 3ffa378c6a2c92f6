"""G(A), the mean semivariance of all pairs of points in A. Two points never coincide, so the nugget counts in full."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats


class LagModel(Protocol):
    """Anything that gives the semivariance of two distinct points from their lag, as a variogram does."""

    @property
    def isotropic(self) -> bool: ...

    def at_lag(self, dx: ArrayLike, dy: ArrayLike) -> Floats: ...


@cache
def _graded_rule(panels: int, order: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights on (0, 1), in panels that halve towards 0 so that no range slips between."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    edges = np.concatenate([[0.0], 0.5 ** np.arange(panels - 1, -1, -1)])
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()


def over_segment(gamma: Callable[[Floats], Floats], length: ArrayLike) -> Floats:
    """G of segments of these lengths L: the integral of 2 (1 - t) gamma(L t) over t from 0 to 1.

    >>> round(float(over_segment(lambda h: h, 30.0)), 6)
    10.0
    """
    t, weights = _graded_rule(14, 8)
    lengths = np.asarray(length, dtype=float)
    return gamma(lengths[..., None] * t) @ (2 * (1 - t) * weights)


def over_rectangle(variogram: LagModel, length: float, width: float, azimuth: float = 90.0) -> float:
    """G of a rectangle whose length runs `azimuth` degrees clockwise from north (east, unless told).

    The lags along and across are independent, each with the triangular density 1 - |t| on (-1, 1).
    """
    t, weights = _graded_rule(10, 6)
    weights = 2 * (1 - t) * weights
    sin, cos = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
    along = length * t[:, None]
    sides = (width * t,) if variogram.isotropic else (width * t, -width * t)
    values = [variogram.at_lag(along * sin + across * cos, along * cos - across * sin) for across in sides]
    return float(weights @ (values[0] if len(values) == 1 else np.mean(values, axis=0)) @ weights)


def over_lags(variogram: LagModel, lags: Floats) -> float:
    """G from lag vectors (..., 2) that are spread evenly over all pairs, such as those of `Region.pair_lags`."""
    return float(variogram.at_lag(lags[..., 0], lags[..., 1]).mean())
