"""Compact strata of raster cells, or of any other points that stand for equal areas."""

from __future__ import annotations

from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from sondage import progress
from sondage.arrays import Floats, Ints
from sondage.errors import InputError
from sondage.frames.spread import equal_groups, group_means, hilbert_order, walking_order
from sondage.frames.transport import BLOCK, Sites, anneal, assign, settle

#: Points for each stratum: in the search for good centres, and at most while the centres still move.
_COARSE, _FINE = 24, 400
_STEPS = 100
#: Starts times strata squared, which is what the search costs.
_EFFORT = 20_000


def compact_strata(xy: ArrayLike, count: int, equal_area: bool = True, seed: int | None = None) -> Ints:
    """A label from 0 to `count` - 1 for each cell centre, so that cells lie near the centre of their stratum.

    `xy` has a row (x, y) for each cell, in a projected system. With `equal_area` the strata differ by at most one
    cell. The same seed gives the same strata, whatever the order of the rows.

    >>> cells = [(x, y) for x in range(6) for y in range(4)]
    >>> np.bincount(compact_strata(cells, 6, seed=1)).tolist()
    [4, 4, 4, 4, 4, 4]
    """
    points = _checked(xy, count)
    count, rng = int(count), np.random.default_rng(seed)
    order = np.lexsort(points.T)
    order = order[hilbert_order(points[order])]
    points = points[order] - points[order].mean(axis=0)

    labels = equal_groups(points, count) if count > BLOCK else np.zeros(len(points), dtype=np.intp)
    blocks = np.array_split(np.arange(count), -(-count // BLOCK))
    starts = int(np.clip(_EFFORT // count**2, 1, 12))
    for block in progress.track(blocks, "Forming compact strata"):
        members = np.flatnonzero((labels >= block[0]) & (labels <= block[-1]))
        labels[members] = block[0] + _stratify(points[members], len(block), equal_area, rng, starts)
    numbers = np.argsort(walking_order(group_means(points, labels, count)))
    return numbers[labels][np.argsort(order)]


def _stratify(xy: Floats, count: int, equal_area: bool, rng: np.random.Generator, starts: int) -> Ints:
    """Labels for points in the order of a space-filling curve: found on a few of them, and refined on ever more."""
    xy = xy - xy.mean(axis=0)
    sites = anneal(_thinned(xy, _COARSE * count), count, rng, starts, _STEPS, equal_area)
    if not equal_area:
        return _nearest_centres(xy, sites)
    labels, sites = settle(_thinned(xy, 3 * _COARSE * count), sites, rounds=4)
    labels, sites = settle(_thinned(xy, _FINE * count), sites, rounds=6)
    while len(labels) < len(xy):
        labels, sites = assign(_thinned(xy, 4 * len(labels)), sites)
    return labels


def _thinned(xy: Floats, count: int) -> Floats:
    """The middles of `count` equal runs of the points, or all the points if they are hardly more."""
    if len(xy) < 1.5 * count:
        return xy
    return group_means(xy, np.arange(len(xy)) * count // len(xy), count)


def _nearest_centres(xy: Floats, sites: Sites, rounds: int = 30) -> Ints:
    """Lloyd's k-means from these sites, stopping short of an empty stratum."""
    count = len(sites.centres)
    labels = sites.nearest(xy)[0]
    if not np.bincount(labels, minlength=count).all():
        labels = equal_groups(xy, count)
    for _ in range(rounds):
        moved = Sites(group_means(xy, labels, count), sites.weights).nearest(xy)[0]
        if np.array_equal(moved, labels) or not np.bincount(moved, minlength=count).all():
            break
        labels = moved
    return labels


def _checked(xy: ArrayLike, count: int) -> Floats:
    mend = "Give a row with x and y for each cell."
    try:
        points = np.asarray(xy, dtype=float)
    except (TypeError, ValueError):
        raise InputError("the cell centres are not a table of numbers", mend) from None
    if points.ndim != 2 or points.shape[1] != 2:
        raise InputError(f"the cell centres have shape {points.shape}", mend)
    if len(missing := np.flatnonzero(~np.isfinite(points).all(axis=1))):
        raise InputError("a cell has no coordinates", "Fill them in or leave it out.", place=f"row {missing[0] + 1}")
    if isinstance(count, bool) or not isinstance(count, Real) or count < 1 or count % 1 != 0:
        raise InputError(f"the number of strata is {count!r}", "Give a whole number: 1 or more.")
    if count > len(points):
        raise InputError(f"{len(points)} cells cannot make {count} strata", "Use smaller cells or fewer strata.")
    return points
