"""Autocorrelograms and correlation distances, for areas with too few samples for a variogram (Wehrens et al. 1993)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats, Ints
from sondage.errors import InputError
from sondage.geostat.observations import Observations

_NORMAL_95 = 1.959963984540054
_MOST_POINTS = 3000
#: The longest correlation distance that is tried, over the longest lag.
_LONGEST = 10


@dataclass(frozen=True)
class Autocorrelogram:
    """Correlation by lag, and the distance T in the fitted exp(-h/T), which is None if the first lag is not positive.

    `count` is the length of the evenly spaced series that holds as much information.
    """

    lag: float
    distance: Floats
    correlation: Floats
    pairs: Ints
    count: int
    correlation_distance: float | None

    def limits(self, distance: ArrayLike) -> tuple[Floats, Floats]:
        """The 95% limits around the fitted curve; without one, those of independent values."""
        h = np.asarray(distance, dtype=float)
        length = self.correlation_distance or 1e-9 * self.lag
        margin = _NORMAL_95 * np.sqrt(bartlett_variance(h / self.lag, length / self.lag, self.count))
        return np.exp(-h / length) - margin, np.exp(-h / length) + margin

    @property
    def least_correlation_distance(self) -> float | None:
        """T_min: where the lower limit has fallen to 1/e."""
        from scipy.optimize import brentq

        if self.correlation_distance is None:
            return None
        return float(brentq(lambda h: self.limits(h)[0] - 1 / math.e, 0.0, self.correlation_distance))

    @property
    def lags_inside(self) -> int:
        """How many lags with pairs lie within T. With few, T says more of the samples' spacing than of the bed."""
        return int((self.distance <= (self.correlation_distance or 0.0)).sum())


def bartlett_variance(lags: ArrayLike, correlation_distance: float, count: int) -> Floats:
    """The variance of an autocorrelation of n values at lag t: [(1 + f²)(1 - f^2t)/(1 - f²) - 2 t f^2t] / n.

    Here f = exp(-1/T), and both t and T are in lags.

    >>> round(float(bartlett_variance(1, 1 / math.log(2), 100)), 6)
    0.0075
    """
    t, rate = np.asarray(lags, dtype=float), 2 / correlation_distance
    total = (1 + math.exp(-rate)) * np.expm1(-rate * t) / math.expm1(-rate) - 2 * t * np.exp(-rate * t)
    return np.maximum(total, 0.0) / count


def along(xy: Floats, azimuth: float) -> Floats:
    """Positions along a direction, in degrees clockwise from north."""
    return xy @ [math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))]


def long_axis(xy: Floats) -> float:
    """The azimuth, from 0 up to 180 degrees, in which the points spread most."""
    east, north = np.linalg.svd(xy - xy.mean(axis=0), full_matrices=False)[2][0]
    return round(math.degrees(math.atan2(east, north)), 6) % 180


def autocorrelogram(
    data: Observations, position: Floats, lag: float | None = None, tolerance: float = 45.0
) -> Autocorrelogram:
    """Along one dimension: each location's `position` along or across the current, or its distance to a source.

    r(t) = mean((z_i - mean)(z_j - mean)) / s², over the pairs whose positions differ by about t lags. Pairs count only
    within `tolerance` degrees of that dimension, for two points abreast are not near; 90 takes all. The lag is by
    default the usual step from a point to the next.
    """
    if len(data) > _MOST_POINTS:
        raise InputError(f"{len(data):,} points are too many for an autocorrelogram", "Use a variogram and kriging.")
    if not np.ptp(data.values):
        raise InputError("all values are equal, so they have no autocorrelation")
    first, second = np.triu_indices(len(data), 1)
    step = np.abs(position[first] - position[second])
    apart = np.hypot(*(data.xy[first] - data.xy[second]).T)
    keep = step >= apart * max(math.cos(math.radians(tolerance)) + 1e-9, 1e-6)
    first, second, step = first[keep], second[keep], step[keep]
    if len(step) < 2:
        raise InputError("too few samples lie behind one another in this direction for an autocorrelogram")
    if lag is None:
        onward = np.full(len(data), np.inf)
        np.minimum.at(onward, np.where(position[first] < position[second], first, second), step)
        lag = float(np.median(onward[np.isfinite(onward)]))
    if not 0 < lag < math.inf:
        raise InputError(f"the lag is {lag:g} m", "Give a distance above 0.")

    # Beyond half the extent, only the ends of the area are compared.
    of_pair = np.maximum(np.rint(step / lag).astype(int), 1)
    near = of_pair <= max(round(np.ptp(position) / lag / 2), of_pair.min())
    lags, of_pair, pairs = np.unique(of_pair[near], return_inverse=True, return_counts=True)
    deviation = data.values - data.values.mean()
    products = np.bincount(of_pair, (deviation[first] * deviation[second])[near])
    correlation = np.clip(products / pairs / data.values.var(ddof=1), -1.0, 1.0)
    distance = np.bincount(of_pair, step[near]) / pairs
    count = int(min(len(data), pairs[0] + lags[0]))
    return Autocorrelogram(lag, distance, correlation, pairs, count, _fit_exponential(distance, correlation, pairs))


def _fit_exponential(distance: Floats, correlation: Floats, pairs: Ints) -> float | None:
    """Least squares up to the first lag that is not positive: later ones hold only noise, and there are many."""
    from scipy.optimize import minimize_scalar

    if correlation[0] <= 0:
        return None
    used = np.flatnonzero(np.append(correlation, 0.0) <= 0)[0] + 1

    def misfit(log_length: float) -> float:
        return float(pairs[:used] @ (correlation[:used] - np.exp(-distance[:used] / math.exp(log_length))) ** 2)

    bounds = math.log(distance[0] / 20), math.log(distance[-1] * _LONGEST)
    return math.exp(minimize_scalar(misfit, bounds=bounds, options={"xatol": 1e-8}).x)
