"""Rows of close points, to learn a correlation distance (Wehrens et al. 1993)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from sondage.arrays import Floats, Ints
from sondage.designs.purposive.grid import lattice
from sondage.errors import InputError
from sondage.frames.region import Region


@dataclass(frozen=True, eq=False)
class Rows:
    """The first row's points in order, then the second's. The point where they cross is in the first only."""

    points: Floats
    rows: Ints  #: 1 towards the azimuth, 2 square to it
    spacing: float
    azimuth: float
    missing: int  #: points that do not fit in the region


def points_in_rows(intervals: int, crossed: bool) -> int:
    """The number of points where all fit.

    >>> points_in_rows(16, crossed=True)
    33
    """
    return 1 + intervals * (1 + crossed)


def rows_design(region: Region, spacing: float, intervals: int, azimuth: float, crossed: bool = True) -> Rows:
    """A row of `intervals` equal steps towards `azimuth` and, if `crossed`, another square to it.

    The rows lie where most of their points fit, and among such places farthest from the boundary.
    """
    if not spacing > 0 or intervals < 1:
        raise InputError(f"a row cannot have {intervals} steps of {spacing} m", "Give a spacing and a length above 0.")
    along, across = spacing * lattice("square", azimuth)
    steps = np.arange(intervals + 1)[:, None] - intervals // 2
    offsets = np.vstack([steps * along, *([steps[steps[:, 0] != 0] * across] if crossed else [])])
    centres = region.nodes(1500)
    fits = region.contains(centres[:, None] + offsets)
    fullest = np.flatnonzero(fits.sum(axis=1) == fits.sum(axis=1).max())
    best = fullest[shapely.distance(shapely.points(centres[fullest]), region.geometry.boundary).argmax()]
    rows = 1 + (np.arange(len(offsets)) > intervals)
    kept = fits[best]
    return Rows(centres[best] + offsets[kept], rows[kept], spacing, azimuth, int(np.count_nonzero(~kept)))
