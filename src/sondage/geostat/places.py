"""Samples that lie so close together that they are of one place.

They predict each other far better than any cell of a map can be predicted, and they share their covariates by chance.
"""

from __future__ import annotations

import math

import numpy as np

from sondage.arrays import Floats, Ints

#: Of the usual distance from a cell of the map to its nearest sample.
_CLOSE = 1 / 3
#: The density of the samples is read from the distance to this neighbour, which lies beyond any twin.
_NEIGHBOUR = 16


def places_of(xy: Floats) -> Ints:
    """For each sample, the row of the one that stands for its place.

    Among points at random, half of the ground lies within r sqrt(ln 2 / k) of one, if the k-th neighbour is at r. Twins
    make that too short, so it is found again without them. It needs no outline, and holds for an area in pieces.

    >>> places_of(np.array([[x, y] for x in (0, 1, 100, 200) for y in (0, 100, 200)])).tolist()
    [0, 1, 2, 0, 1, 2, 6, 7, 8, 9, 10, 11]
    """
    from scipy.spatial import KDTree

    place = np.arange(len(xy))
    gaps, near = KDTree(xy).query(xy, list(range(2, _NEIGHBOUR + 2)))
    for _ in range(2):
        distinct = xy[np.unique(place)]
        if not (k := min(_NEIGHBOUR, len(distinct) // 3)):
            break
        reach = _CLOSE * math.sqrt(math.log(2) / k) * np.median(KDTree(distinct).query(distinct, [k + 1])[0])
        close, place = gaps <= reach, np.arange(len(xy))
        # The closest join first, so that no border parts twins; and no place grows into a chain.
        for pair in np.column_stack([np.nonzero(close)[0], near[close]])[np.argsort(gaps[close], kind="stable")]:
            first, second = sorted(place[pair])
            if first != second and math.dist(xy[first], xy[second]) <= reach:
                place[place == second] = first
    return place


def distinct_rows(xy: Floats) -> Ints:
    """One sample of each place."""
    return np.unique(places_of(xy))
