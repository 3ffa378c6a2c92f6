"""How well evenly spaced points give the mean of a line or an area, where correlation is exp(-distance / T).

Every result is a relative variance: the estimation variance of the points' plain mean over the process variance,

    mean correlation among the points - 2 * that of the points with the area + that within the area.
"""

from __future__ import annotations

import math

import numpy as np

from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.geostat.variogram import Variogram

#: Beyond this many correlation distances nothing is left of the correlation.
_REACH = 30.0
_BLOCK = 32


def line_variance(count: int, length: float, correlation_distance: float) -> float:
    """Equation 12 of Wehrens et al. (1993): `count` points, each in the middle of an equal part of a line.

    With p = length / T and a = p / n, the three mean correlations are
    1/n + 2 sum (n - k) exp(-k a) / n^2,  2/p - (1 - exp(-p)) / (n p sinh(a/2))  and  2 (p - 1 + exp(-p)) / p^2.

    >>> round(line_variance(5, 7000, 600), 4)
    0.071
    """
    _check_positive(length=length, correlation_distance=correlation_distance, number_of_points=count)
    p = length / correlation_distance
    a = p / count
    steps = np.arange(1, count)
    among = 1 / count + 2 * float((count - steps) @ np.exp(-a * steps)) / count**2
    with_line = 2 / p * (1 - math.expm1(-p) * math.exp(-a / 2) / (count * math.expm1(-a)))
    within = 2 * (p + math.expm1(-p)) / p**2
    return max(among - 2 * with_line + within, 0.0)


def points_on_line(length: float, correlation_distance: float, relative_variance: float) -> int:
    """The fewest points for which equation 12 gives at most this relative variance.

    >>> points_on_line(6000, 260, 0.1)
    6
    """
    _check_positive(relative_variance=relative_variance)
    too_few, enough = 0, 1
    while line_variance(enough, length, correlation_distance) > relative_variance:
        too_few, enough = enough, 2 * enough
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        if line_variance(middle, length, correlation_distance) > relative_variance:
            too_few = middle
        else:
            enough = middle
    return enough


def rectangle_variance(
    counts: tuple[int, int], length: float, width: float, correlation_distance: float, across: float | None = None
) -> float:
    """The true two-dimensional relative variance of a centred grid of `counts` (along, across) on a rectangle.

    `across` is the correlation distance across the rectangle, where it differs from that along it.
    """
    across = across or correlation_distance
    _check_positive(length=length, width=width, correlation_distance=min(correlation_distance, across))
    (columns, rows), p, q = counts, length / correlation_distance, width / across
    i, j = np.arange(1 - columns, columns)[:, None], np.arange(1 - rows, rows)
    pairs = (columns - abs(i)) * (rows - abs(j))
    among = (pairs * np.exp(-np.hypot(i * p / columns, j * q / rows))).sum() / (columns * rows) ** 2

    # A point sees four rectangles that meet at it, and by symmetry the four have the same mean over the grid.
    x, x_weights = _quadrature((np.arange(columns) + 0.5) * p / columns)
    y, y_weights = _quadrature((np.arange(rows) + 0.5) * q / rows)
    corners = sum(
        weights @ np.exp(-np.hypot(nodes[:, None], y.ravel())) @ y_weights.ravel()
        for nodes, weights in zip(x, x_weights, strict=True)
    )
    with_area = 4 * corners / (columns * rows * p * q)

    (u, v), (u_weights, v_weights) = _quadrature(np.array([p, q]))
    within = 4 * (u_weights * (p - u)) @ np.exp(-np.hypot(u[:, None], v)) @ (v_weights * (q - v)) / (p * q) ** 2
    return max(float(among - 2 * with_area + within), 0.0)


def layout_variance(points: Floats, nodes: Floats, variogram: Variogram) -> float:
    """The relative variance of any points in an area of any shape, given as many evenly spread `nodes`.

    The correlation is that of any variogram with a sill: 1 - semivariance / sill.
    """

    def mean(first: Floats, second: Floats) -> float:
        blocks = (first[start : start + _BLOCK].T[..., None] for start in range(0, len(first), _BLOCK))
        total = sum(variogram.at_lag(x - second[:, 0], y - second[:, 1]).sum() for x, y in blocks)
        return float(total) / (len(first) * len(second))

    # Nodes stand for distinct places, with the whole nugget between them; a point does not differ from itself.
    among = mean(points, points) - variogram.nugget / len(points)
    return max(2 * mean(points, nodes) - among - mean(nodes, nodes), 0.0) / variogram.sill


def _quadrature(ends: Floats) -> tuple[Floats, Floats]:
    """Gauss nodes and weights from 0 to each end, crowded towards 0, where the correlation has its peak."""
    nodes, weights = np.polynomial.legendre.leggauss(32)
    root, reach = (nodes + 1) / 2, np.minimum(ends, _REACH)[:, None]
    return reach * root**2, reach * root * weights


def _check_positive(**numbers: float) -> None:
    for name, value in numbers.items():
        if not 0 < value < math.inf:
            raise InputError(f"the {name.replace('_', ' ')} is {value}", "Give a number above 0.")
