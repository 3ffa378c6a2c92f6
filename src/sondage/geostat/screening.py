"""The numbers behind the validation of earlier samples. What is done with a suspect sample is decided elsewhere."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from sondage.arrays import Bools, Floats, Ints

#: The SD of a normal distribution over its median, and over its mean, absolute deviation.
_SD_OVER_MEDIAN_DEVIATION, _SD_OVER_MEAN_DEVIATION = 1.482602, 1.253314

#: Slips in writing down coordinates, each with what undoes it.
COORDINATE_SLIPS: dict[str, Callable[[Floats], Floats]] = {
    "swapped": lambda xy: xy[:, ::-1],
    "kilometres": lambda xy: xy * 1000,
    "sign": lambda xy: xy * [-1, 1],
    "digit-lost-in-x": lambda xy: xy * [10, 1],
    "digit-lost-in-y": lambda xy: xy * [1, 10],
    "digit-added-to-x": lambda xy: xy / [10, 1],
    "digit-added-to-y": lambda xy: xy / [1, 10],
}


def skewness(values: Floats) -> float:
    """The third moment over the cube of the SD; 0 for constant values.

    >>> round(skewness(np.array([0.0, 0, 0, 1])), 4)
    1.1547
    """
    deviation = values - values.mean()
    return float(np.mean(deviation**3) / np.mean(deviation**2) ** 1.5) if np.ptp(values) else 0.0


def robust_scores(values: Floats) -> Floats:
    """Distances from the median, in an SD that the outliers themselves do not inflate."""
    deviation = values - np.median(values)
    return deviation / _robust_sd(deviation)


def _robust_sd(deviation: Floats) -> float:
    # With half of the values equal, as at a detection limit, the median deviation is 0 and the mean has to serve.
    size = np.abs(deviation)
    return float(_SD_OVER_MEDIAN_DEVIATION * np.median(size) or _SD_OVER_MEAN_DEVIATION * size.mean() or 1.0)


def nearest_others(xy: Floats, values: Floats, neighbours: int) -> Ints:
    """The rows of each point's nearest others. The values only break ties, so that the order of rows does not."""
    from scipy.spatial import KDTree

    order = np.lexsort((values, xy[:, 1], xy[:, 0]))
    nearest = order[KDTree(xy[order]).query(xy, min(neighbours + 1, len(xy)))[1].reshape(len(xy), -1)]
    # Among repeats of a location, a point need not be its own first neighbour.
    return np.take_along_axis(nearest, np.argsort(nearest == np.arange(len(xy))[:, None], stable=True), 1)[:, :-1]


def slip_factors(values: Floats, factors: Sequence[float], far: float, gap: float) -> Floats:
    """For each value the factor by which it seems too large or too small, as from a wrong unit or decimal point; or 1.

    On a logarithmic scale, a slip lies over `far` robust SDs from the median, and is parted from the rest by a ratio of
    `gap` without any value, which the tail of a skewed distribution is not. Its factor is the one of `factors`, or
    their inverses, that brings it nearest to the median, and it must bring it among the rest.

    >>> slip_factors(np.array([21, 25, 19, 23000, 30, 2.2, 26]), [10, 1000], far=4, gap=3).tolist()
    [1.0, 1.0, 1.0, 1000.0, 1.0, 0.1, 1.0]
    """
    found = np.ones(len(values))
    rows = np.flatnonzero(values > 0)
    if len(rows) < 3:
        return found
    logs = np.log(values[rows])
    deviation = logs - np.median(logs)
    reach = far * _robust_sd(deviation)
    ordered = np.sort(deviation)
    run = np.concatenate([[0], np.cumsum(np.diff(ordered) >= np.log(gap))])
    apart = run[ordered.searchsorted(deviation)] != run[len(run) // 2]
    options = np.concatenate([factors, np.reciprocal(np.asarray(factors, dtype=float))])
    mended = np.abs(deviation[:, None] - np.log(options))
    slipped = apart & (np.abs(deviation) > reach) & (mended.min(axis=1) <= reach)
    found[rows[slipped]] = options[mended.argmin(axis=1)][slipped]
    return found


def coordinate_slips(xy: Floats, mended: Mapping[str, Floats], inside: Callable[[Floats], Bools]) -> list[str | None]:
    """For each point outside the area, the name of the first of its `mended` positions that lies inside, if any."""
    found: list[str | None] = [None] * len(xy)
    lost = np.flatnonzero(~inside(xy))
    for name, positions in mended.items():
        fits = inside(positions[lost])
        for row in lost[fits]:
            found[row] = name
        lost = lost[~fits]
    return found


def location_groups(xy: Floats, tolerance: float) -> Ints:
    """A label for each point, shared by points that are linked by steps of at most `tolerance`.

    >>> location_groups(np.array([[0, 0], [50, 0], [0.2, 0]]), tolerance=0.5).tolist()
    [0, 1, 0]
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    places, of_row = np.unique(xy, axis=0, return_inverse=True)
    first, second = KDTree(places).query_pairs(tolerance, output_type="ndarray").T
    links = coo_array((np.ones(len(first)), (first, second)), shape=(len(places), len(places)))
    return connected_components(links, directed=False)[1][of_row.ravel()]


def sd_doubt(values: Floats) -> float | None:
    """The factor by which their SD is out less than one time in ten: ln s has a variance of (kurtosis - 1)/(4 (n - 1)).

    A small sample understates the kurtosis. For positive values it is at least that of a gamma variate as spread.

    >>> round(sd_doubt(np.array([-1.0, 1.0] * 10)), 2)
    1.31
    """
    if not np.ptp(values):
        return None
    deviations, mean = values - values.mean(), values.mean()
    least = 3 + (6 * values.var(ddof=1) / mean**2 if values.min() >= 0 else 0.0)
    kurtosis = max(np.mean(deviations**4) / values.var() ** 2, least)
    return float(np.exp(1.645 * np.sqrt((kurtosis - 1) / (4 * (len(values) - 1)))))


def area_weights(samples: Floats, nodes: Floats) -> Floats:
    """The share of evenly spread `nodes` that lies nearest to each sample.

    >>> area_weights(np.array([[0.0, 0], [1, 0], [9, 0]]), np.array([[x + 0.4, 0] for x in range(10)])).tolist()
    [0.1, 0.4, 0.5]
    """
    from scipy.spatial import KDTree

    return np.bincount(KDTree(samples).query(nodes)[1], minlength=len(samples)) / len(nodes)
