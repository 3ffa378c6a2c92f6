"""Even spreads, coherent orders and equal groups of points."""

from __future__ import annotations

from functools import cache

import numpy as np

from sondage.arrays import Floats, Ints

# Square roots of primes are independent over the rationals, so their multiples fill the unit cube evenly.
_STEPS = np.array([(np.sqrt(5) - 1) / 2, np.sqrt(2) - 1, np.sqrt(3) - 1, np.sqrt(7) - 2])
_HILBERT_BITS = 16
_UNTANGLING_ROUNDS, _LOOK_AHEAD = 6, 200


def even_points(count: int, dimensions: int = 2) -> Floats:
    """A Kronecker lattice in the unit cube of up to five dimensions; the first coordinate runs in equal steps."""
    index, points = np.arange(count) + 0.5, np.empty((count, dimensions))
    points[:, 0] = index / max(count, 1)
    for column, step in enumerate(_STEPS[: dimensions - 1], 1):
        points[:, column] = (multiples := index * step) - np.floor(multiples)
    return points


def hilbert_order(xy: Floats) -> Ints:
    """The order in which a Hilbert curve through the enclosing square meets the points.

    >>> hilbert_order(np.array([[1.0, 0], [0, 0], [1, 1], [0, 1]])).tolist()
    [1, 3, 2, 0]
    """
    last = 2**_HILBERT_BITS - 1
    shifted = np.array(xy.T, order="C")
    shifted -= shifted.min(axis=1, keepdims=True)
    x, y = (shifted * (last / (shifted.max() or 1.0))).astype(np.int64)
    table, entry = _hilbert_table(), np.zeros(len(xy), dtype=np.int64)
    position = entry
    for shift in range(_HILBERT_BITS - 4, -1, -4):
        entry = table[(entry & 0x300) | ((x >> shift) & 15) << 4 | ((y >> shift) & 15)]
        position = position << 8 | (entry & 0xFF)
    # With its index in the low bits no two are equal, so the quickest sort will do.
    return np.sort(position << 31 | np.arange(len(xy))) & (2**31 - 1)


@cache
def _hilbert_table() -> Ints:
    """Four levels of the curve at once: from the bits (swapped, mirrored, x, y) to (swapped, mirrored, position)."""
    swapped, mirrored, x, y = np.indices((2, 2, 16, 16)).reshape(4, -1)
    position = np.zeros_like(x)
    for bit in (3, 2, 1, 0):
        right, up = ((np.where(swapped, (y, x), (x, y)) >> bit) & 1) ^ mirrored
        position = 4 * position + ((3 * right) ^ up)
        swapped, mirrored = swapped ^ (1 - up), mirrored ^ (right & ~up)
    return np.asarray(swapped << 9 | mirrored << 8 | position)


def group_means(xy: Floats, labels: Ints, count: int) -> Floats:
    """The centre of each group of points; the origin for an empty one."""
    sums = np.column_stack([np.bincount(labels, column, count) for column in xy.T])
    return sums / np.maximum(np.bincount(labels, minlength=count), 1)[:, None]


def equal_groups(xy: Floats, count: int) -> Ints:
    """Labels of `count` groups whose sizes differ by at most one, from cutting each group across its long axis."""
    edges = np.arange(count + 1) * len(xy) // count
    order, firsts = np.arange(len(xy)), np.array([0, count])
    east, north = np.array(xy.T, order="C")
    while True:
        sizes = np.diff(edges[firsts])
        group = np.repeat(np.arange(len(sizes)), sizes)
        if len(firsts) > count:
            labels = np.empty_like(group)
            labels[order] = group
            return labels
        x, y = (
            own - np.repeat(np.bincount(group, own, len(sizes)) / np.maximum(sizes, 1), sizes)
            for own in (east[order], north[order])
        )
        angle = np.arctan2(2 * np.bincount(group, x * y, len(sizes)), np.bincount(group, x * x - y * y, len(sizes))) / 2
        along = x * np.repeat(np.cos(angle), sizes) + y * np.repeat(np.sin(angle), sizes)
        order = order[_stable_order(group + along / (2.5 * np.abs(along).max() or 1.0))]
        firsts = np.sort(np.concatenate([firsts, ((firsts[:-1] + firsts[1:]) // 2)[np.diff(firsts) > 1]]))


def _stable_order(values: Floats) -> Ints:
    """A stable sort takes several times as long, and differs only where there are ties."""
    order = np.argsort(values)
    ranked = values[order]
    return order if (ranked[1:] > ranked[:-1]).all() else np.argsort(values, kind="stable")


def walking_order(xy: Floats) -> Ints:
    """An order of the points with short steps: a Hilbert curve, with stretches reversed while that shortens it."""
    order = hilbert_order(xy)
    places = xy[order] @ np.array([1, 1j])
    for _ in range(_UNTANGLING_ROUNDS):
        shortened = False
        for first in range(len(order) - 1):
            ahead = places[first : first + _LOOK_AHEAD]
            # Reversing first..last changes two steps, or one at either end of the walk.
            gain = np.abs(np.diff(ahead)) - np.abs(ahead[1:] - ahead[0])
            if first + len(ahead) == len(order):
                gain = np.append(gain, 0.0)
            if first:
                gain += abs(places[first - 1] - ahead[0]) - np.abs(places[first - 1] - ahead[: len(gain)])
            if gain.max() > 1e-9:
                stretch = slice(first, first + int(gain.argmax()) + 1)
                order[stretch], places[stretch] = order[stretch][::-1], places[stretch][::-1]
                shortened = True
        if not shortened:
            break
    return order
