"""Autocorrelograms and correlation distances, for areas with too few samples for a variogram (Wehrens et al. 1993)."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats, Ints
from sondage.errors import InputError
from sondage.geostat.observations import Observations

_NORMAL_95, _ONE_SIDED_95 = 1.959963984540054, 1.6448536269514722
_MOST_POINTS = 3000
#: The longest correlation distance, as a share of the samples' extent: they cannot tell a longer one from a drift.
_LONGEST = 0.5
_DISTANCES_TRIED = 25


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

    r(t) = 1 - mean((z_i - z_j)²) / (2 v), over the pairs that lie about t lags apart. Pairs count only within
    `tolerance` degrees of that dimension, and at their true distance. The lag is by default the usual step from a
    point to the next. v is the variance of the process, which samples that are alike understate: with R their mean
    correlation, v = s² / (1 - R). Without that, a short series shows under half its T. It would also make a long T of
    mere noise, so v = s² unless the first lag shows more correlation than chance gives.
    """
    if len(data) > _MOST_POINTS:
        raise InputError(f"{len(data):,} points are too many for an autocorrelogram", "Use a variogram and kriging.")
    if not np.ptp(data.values):
        raise InputError("all values are equal, so they have no autocorrelation")
    first, second = np.triu_indices(len(data), 1)
    apart = np.hypot(*(data.xy[first] - data.xy[second]).T)
    keep = np.abs(position[first] - position[second]) >= apart * max(math.cos(math.radians(tolerance)) + 1e-9, 1e-6)
    first, second, step = first[keep], second[keep], apart[keep]
    if len(step) < 2:
        raise InputError("too few samples lie behind one another in this direction for an autocorrelogram")
    if lag is None:
        onward = np.full(len(data), np.inf)
        np.minimum.at(onward, np.where(position[first] < position[second], first, second), step)
        lag = float(np.median(onward[np.isfinite(onward)]))
    if not 0 < lag < math.inf:
        raise InputError(f"the lag is {lag:g} m", "Give a distance above 0.")

    # Beyond half the extent, only the ends of the area are compared.
    of_pair, extent = np.maximum(np.rint(step / lag).astype(int), 1), float(np.ptp(position))
    near = of_pair <= max(round(extent / lag / 2), of_pair.min())
    lags, of_pair, pairs = np.unique(of_pair[near], return_inverse=True, return_counts=True)
    squares = (data.values[first] - data.values[second])[near] ** 2
    unlikeness = np.bincount(of_pair, squares) / (2 * pairs * data.values.var(ddof=1))
    distance = np.bincount(of_pair, step[near]) / pairs
    count = int(min(len(data), pairs[0] + lags[0]))
    alike = 1 - unlikeness[0] > _ONE_SIDED_95 / math.sqrt(count)

    def seen(length: float) -> float:
        return float(_semivariance(apart, length).mean()) if alike else 1.0

    length = _fit_exponential(step[near], of_pair, unlikeness, seen, _LONGEST * extent)
    correlation = 1 - unlikeness * (seen(length) if length else 1.0)
    return Autocorrelogram(lag, distance, np.maximum(correlation, -1.0), pairs, count, length)


def _semivariance(distance: Floats, correlation_distance: float) -> Floats:
    return -np.expm1(-distance / correlation_distance)


def _fit_exponential(
    step: Floats, of_pair: Ints, unlikeness: Floats, seen: Callable[[float], float], longest: float
) -> float | None:
    """The T for which the lags are expected to have this semivariance over s², where s² is the share `seen(T)` of v.

    Least squares with weights pairs/distance², up to the first lag without correlation: later ones hold only noise.
    """
    from scipy.optimize import minimize_scalar

    if unlikeness[0] >= 1:
        return None
    used = np.flatnonzero(np.append(unlikeness, 1.0) >= 1)[0] + 1
    step, of_pair = step[of_pair < used], of_pair[of_pair < used]
    pairs = np.bincount(of_pair)
    distance = np.bincount(of_pair, step) / pairs

    def misfit(log_length: float) -> float:
        length = math.exp(log_length)
        expected = np.bincount(of_pair, _semivariance(step, length)) / pairs / seen(length)
        return float(pairs / distance**2 @ (unlikeness[:used] - expected) ** 2)

    tried = np.log(np.geomspace(min(distance[0], longest) / 20, longest, _DISTANCES_TRIED))
    best = int(np.argmin([misfit(value) for value in tried]))
    around = tried[max(best - 1, 0)], tried[min(best + 1, len(tried) - 1)]
    return math.exp(minimize_scalar(misfit, bounds=around, options={"xatol": 1e-6}).x)
