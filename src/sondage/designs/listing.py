"""The table of points that a draw hands over."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats

if TYPE_CHECKING:
    import pandas as pd


def spare(count: int, reserves: float) -> int:
    """The reserves for so many units, rounded up.

    >>> spare(100, 0.07), spare(3, 0.1), spare(3, 0.0)
    (7, 1, 0)
    """
    return math.ceil(count * reserves - 1e-9)


def point_table(
    xy: Floats,
    *,
    draw: ArrayLike,
    sample: ArrayLike,
    replaces: ArrayLike,
    weight: ArrayLike,
    cell: ArrayLike = 0,
    unit: ArrayLike = 0,
    secondary: ArrayLike = 0,
) -> pd.DataFrame:
    """The columns that `Draw` describes; a point that replaces nothing is a main one."""
    import pandas as pd

    columns = {
        "x": xy[:, 0],
        "y": xy[:, 1],
        "role": np.where(np.asarray(replaces) == "", "main", "reserve"),
        "draw": draw,
        "cell": cell,
        "unit": unit,
        "secondary": secondary,
        "sample": sample,
        "replaces": replaces,
        "weight": weight,
    }
    return pd.DataFrame({name: np.full(len(xy), values) for name, values in columns.items()}, copy=False)
