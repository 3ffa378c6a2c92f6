"""Measurements at points: checked, and reduced to one value for each location."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats, Ints
from sondage.errors import InputError


def as_points(xy: ArrayLike, name: str = "sample") -> Floats:
    """Coordinates as an array with a row of x and y for each point."""
    points = _numbers(xy, f"{name} coordinates")
    if points.shape in ((0,), (2,)):
        points = points.reshape(-1, 2)
    if points.ndim != 2 or points.shape[1] != 2:
        raise InputError(f"the {name} coordinates have shape {points.shape}", "Give a row of x and y for each point.")
    if not np.isfinite(points).all():
        first = int(np.flatnonzero(~np.isfinite(points).all(axis=1))[0]) + 1
        raise InputError(f"{name} point {first} has no coordinates", "Complete it or leave it out.")
    return points


def as_values(values: ArrayLike, count: int) -> Floats:
    """One finite number for each of `count` points."""
    numbers = _numbers(values, "values")
    if numbers.shape not in ((count,), (count, 1)):
        raise InputError(f"there are {count} points and values of shape {numbers.shape}", "Give one for each point.")
    if not count:
        raise InputError("there are no samples", "Give at least one point with a value.")
    if (missing := np.flatnonzero(~np.isfinite(numbers))).size:
        raise InputError(f"sample point {missing[0] + 1} has no value", "Complete it or leave it out.")
    return numbers.ravel()


def _numbers(data: ArrayLike, name: str) -> Floats:
    try:
        return np.asarray(data, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"the {name} are not all numbers", "Remove any text from them.") from error


@dataclass(frozen=True)
class Observations:
    """One value for each location, in an order that does not depend on the order of the rows.

    `error` is the variance of each value's measurement error; `of_row` gives the location of each original row.
    """

    xy: Floats
    values: Floats
    error: Floats
    of_row: Ints

    @classmethod
    def merged(cls, xy: ArrayLike, values: ArrayLike, error_variance: ArrayLike = 0.0) -> Observations:
        """The k values of a repeated location become their mean, with error variance sum(error) / k².

        >>> Observations.merged([[5, 5], [0, 0], [5, 5]], [1, 7, 2]).values.tolist()
        [7.0, 1.5]
        """
        points = as_points(xy)
        numbers = as_values(values, len(points))
        error = _numbers(error_variance, "error variances")
        if error.shape not in ((), numbers.shape) or not np.all(np.isfinite(error) & (error >= 0)):
            raise InputError("the measurement error is no variance", "Give 0 or more: once, or for each point.")
        places, of_row, count = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True, return_counts=True)
        return cls(
            np.column_stack([places.real, places.imag]),
            np.bincount(of_row, numbers) / count,
            np.bincount(of_row, np.broadcast_to(error, numbers.shape)) / count**2,
            of_row,
        )

    def __len__(self) -> int:
        return len(self.values)
