"""Sample variograms: half the mean squared difference of pairs of values, by class of distance."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from sondage import progress
from sondage.arrays import Floats, Ints
from sondage.errors import InputError
from sondage.geostat.covariance import WORKING_SIZE
from sondage.geostat.kriging import Trend
from sondage.geostat.observations import as_points, as_values

if TYPE_CHECKING:
    from pandas import DataFrame

#: gstat's defaults, to the digit: 15 classes up to a third of the diagonal of the points' bounding box.
_CUTOFF_SHARE, _CLASSES = 0.33333, 15
_MOST_CLASSES = 10_000

#: Distances of pairs, with the rows of their first and second points.
Pairs = tuple[Floats, Ints, Ints]


def sample_variogram(
    xy: ArrayLike,
    values: ArrayLike,
    cutoff: float | None = None,
    width: float | None = None,
    *,
    robust: bool = False,
    azimuth: float | None = None,
    tolerance: float = 22.5,
    groups: ArrayLike | None = None,
    trend: int = 0,
) -> DataFrame:
    """A row of `pairs`, mean `distance` and `semivariance` for each class (lower, upper] that holds pairs.

    `robust` takes the estimator of Cressie and Hawkins, mean(|difference|^0.5)^4 / (0.914 + 0.988 / pairs).
    `azimuth` keeps the pairs within `tolerance` degrees of that direction, clockwise from north. `groups` pools
    fields or subareas: only points with the same label are paired. `trend` first takes off a polynomial of that degree.

    >>> sample_variogram([[0, 0], [1, 0], [2, 0]], [1, 2, 5], cutoff=2, width=1)
       pairs  distance  semivariance
    0      2       1.0           2.5
    1      1       2.0           8.0
    """
    points = as_points(xy)
    numbers = as_values(values, len(points))
    if trend:
        terms = Trend.over(points, trend)(points)
        numbers = numbers - terms @ np.linalg.lstsq(terms, numbers)[0]
    members = rows_by_group(groups, len(points))
    classes = _classes(max(float(np.hypot(*np.ptp(points[rows], axis=0))) for rows in members), cutoff, width)
    pairs = (part for rows in members for part in _plane_pairs(points, rows, classes[0], azimuth, tolerance))
    return _tabulate(pairs, numbers, numbers, *classes, robust)


def network_variogram(
    distances: ArrayLike,
    values: ArrayLike,
    cutoff: float | None = None,
    width: float | None = None,
    *,
    robust: bool = False,
) -> DataFrame:
    """As `sample_variogram`, from a matrix of path distances, which are infinite between unconnected points."""
    matrix = np.asarray(distances, dtype=float)
    numbers = as_values(values, len(matrix))
    classes = _classes(float(matrix.max(where=np.isfinite(matrix), initial=0.0)), cutoff, width)

    def pairs() -> Iterator[Pairs]:
        for row in range(len(matrix)):
            later = row + 1 + np.flatnonzero(matrix[row, row + 1 :] <= classes[0])
            yield matrix[row, later], np.full(len(later), row), later

    return _tabulate(pairs(), numbers, numbers, *classes, robust)


def cross_variogram(
    xy: ArrayLike, first: ArrayLike, second: ArrayLike, cutoff: float | None = None, width: float | None = None
) -> DataFrame:
    """Half the mean product of the differences of two variables measured at the same points."""
    points = as_points(xy)
    one, other = as_values(first, len(points)), as_values(second, len(points))
    classes = _classes(float(np.hypot(*np.ptp(points, axis=0))), cutoff, width)
    return _tabulate(_plane_pairs(points, np.arange(len(points)), classes[0]), one, other, *classes, False)


def relative_variogram(
    xy: ArrayLike, values: ArrayLike, groups: ArrayLike, cutoff: float | None = None, width: float | None = None
) -> tuple[DataFrame, float]:
    """The pooled sample variogram g_R, and the power b, for which each group has g(h) = g_R(h) mean^b.

    b is the slope of the groups' log variance on their log mean.
    """
    points = as_points(xy)
    numbers = as_values(values, len(points))
    members = [rows for rows in rows_by_group(groups, len(points)) if np.ptp(numbers[rows]) > 0]
    means = np.array([numbers[rows].mean() for rows in members])
    if len(np.unique(means)) < 2 or means.min() <= 0:
        raise InputError("a relative variogram needs two or more areas whose means differ and are above 0")
    variances = [numbers[rows].var(ddof=1) for rows in members]
    power = float(np.polyfit(np.log(means), np.log(variances), 1, w=np.sqrt([len(rows) - 1 for rows in members]))[0])
    scaled = numbers.copy()
    for rows, mean in zip(members, means, strict=True):
        scaled[rows] /= mean ** (power / 2)
    return sample_variogram(points, scaled, cutoff, width, groups=groups), power


def rows_by_group(groups: ArrayLike | None, count: int) -> list[Ints]:
    """The rows that share each label; without labels, all rows as one group."""
    labels = np.zeros(count) if groups is None else np.asarray(groups).astype(str)
    if labels.shape != (count,):
        raise InputError(f"there are {count} points and {labels.size} group labels", "Give one for each point.")
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.unique(labels[order], return_index=True)[1][1:])


def default_cutoff(extent: float) -> float:
    """The longest distance of a sample variogram of points that spread over this `extent`."""
    return _CUTOFF_SHARE * extent


def _classes(extent: float, cutoff: float | None, width: float | None) -> tuple[float, float]:
    if not extent:
        raise InputError("a variogram needs samples at two or more different places")
    cutoff = default_cutoff(extent) if cutoff is None else cutoff
    width = cutoff / _CLASSES if width is None else width
    if not (0 < cutoff < math.inf and 0 < width < math.inf):
        raise InputError(f"the cutoff is {cutoff:g} m and the class width {width:g} m", "Give distances above 0.")
    if cutoff / width > _MOST_CLASSES:
        raise InputError(f"classes of {width:g} m are too narrow for a cutoff of {cutoff:g} m", "Give both in metres.")
    return cutoff, width


def _plane_pairs(
    xy: Floats, rows: Ints, cutoff: float, azimuth: float | None = None, tolerance: float = 90.0
) -> Iterator[Pairs]:
    """Pairs within the cutoff, some rows at a time. In order of x, only a window of later points can be so near."""
    if not 0 < tolerance <= 90:
        raise InputError(f"the tolerance of the direction is {tolerance:g} degrees", "Give more than 0, up to 90.")
    rows = rows[np.lexsort((xy[rows, 1], xy[rows, 0]))]
    x, y = xy[rows].T
    step = max(1, WORKING_SIZE // len(rows))
    for start in progress.track(range(0, len(rows), step), "Pairing the samples"):
        here = np.arange(start, min(start + step, len(rows)))
        later = np.arange(start, np.searchsorted(x, x[here[-1]] + cutoff * (1 + 1e-9), side="right"))
        dx, dy = x[later] - x[here, None], y[later] - y[here, None]
        distance = np.sqrt(dx * dx + dy * dy)
        keep = (distance <= cutoff) & (later > here[:, None])
        if azimuth is not None:
            along = np.abs(dx * math.sin(math.radians(azimuth)) + dy * math.cos(math.radians(azimuth)))
            keep &= along >= distance * (math.cos(math.radians(tolerance)) - 1e-12)
        first, second = np.nonzero(keep)
        yield distance[keep], rows[start + first], rows[start + second]


def _tabulate(
    pairs: Iterable[Pairs], one: Floats, other: Floats, cutoff: float, width: float, robust: bool
) -> DataFrame:
    import pandas as pd

    size = math.ceil(cutoff / width - 1e-9) or 1
    sums = np.zeros((3, size))
    for distance, first, second in pairs:
        of_pair = np.clip(np.ceil(distance / width - 1e-12).astype(int) - 1, 0, size - 1)
        difference = one[first] - one[second]
        term = np.sqrt(np.abs(difference)) if robust else difference * (other[first] - other[second])
        sums += [np.bincount(of_pair, weights, size) for weights in (None, distance, term)]
    count, distances, terms = sums[:, sums[0] > 0]
    semivariance = (terms / count) ** 4 / (0.914 + 0.988 / count) if robust else terms / count / 2
    return pd.DataFrame({"pairs": count.astype(int), "distance": distances / count, "semivariance": semivariance})
