"""A short way past all points: a walk to the nearest neighbour, mended by 2-opt and Or-opt moves."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats, Ints

_NEIGHBOURS = 10
_LONGEST_SHIFT = 3
# Routes of up to so many points are shaken so many times, to get out of an order that no single move improves.
_SHAKEN_POINTS, _SHAKES = 200, 30


@dataclass(frozen=True, eq=False)
class Route:
    """From the first point to the last, in straight lines. It may as well be followed backwards."""

    order: Ints  #: the points' indices, as they are visited
    legs: Floats  #: from each point to the next
    between_groups: float | None  #: the part of the length that leads from group to group

    @property
    def length(self) -> float:
        return float(self.legs.sum())


def short_route(xy: ArrayLike, groups: ArrayLike | None = None) -> Route:
    """A short route that finishes each group of points before it starts on the next.

    >>> route = short_route([[0, 0], [20, 0], [10, 0], [20, 5]])
    >>> route.order.tolist(), route.length
    ([0, 2, 1, 3], 25.0)
    """
    points = np.asarray(xy, dtype=float).reshape(-1, 2)
    labels = np.zeros(len(points), dtype=int) if groups is None else np.unique(groups, return_inverse=True)[1]
    west_first = np.lexsort(points.T[::-1])  # so that the route does not depend on the order of the rows
    order = west_first[_order(points[west_first], labels[west_first])]
    legs = np.hypot(*np.diff(points[order], axis=0).T)
    return Route(order, legs, None if groups is None else float(legs[np.diff(labels[order]) != 0].sum()))


def _order(xy: Floats, groups: Ints) -> Ints:
    if len(xy) < 3:
        return np.arange(len(xy))
    sizes = np.bincount(groups)
    if len(sizes) in (1, len(xy)):
        groups = np.zeros_like(groups)
        start = _walk(xy, xy[0])
    else:
        members = np.split(np.argsort(groups, kind="stable"), np.cumsum(sizes)[:-1])
        walks: list[Ints] = []
        for group in short_route([xy[own].mean(axis=0) for own in members]).order:
            own = members[group]
            walks.append(own[_walk(xy[own], xy[walks[-1][-1] if walks else 0])])
        start = np.concatenate(walks)
    path = _Path(xy, groups, start)
    path.improve(start.tolist())
    if len(xy) <= _SHAKEN_POINTS:
        rng = np.random.default_rng(0)
        for _ in range(_SHAKES):
            path.shake(rng)
    return path.order if path.order[0] < path.order[-1] else path.order[::-1]


def _nearest(xy: Floats) -> list[list[int]]:
    from scipy.spatial import KDTree

    found = KDTree(xy).query(xy, list(range(1, min(_NEIGHBOURS + 1, len(xy)) + 1)))[1].tolist()
    return [[other for other in others if other != point] for point, others in enumerate(found)]


def _walk(xy: Floats, origin: Floats) -> Ints:
    """Always on to the nearest point that is left."""
    neighbours, waiting, left = _nearest(xy), np.ones(len(xy), dtype=bool), np.arange(len(xy))
    order: list[int] = []
    while len(order) < len(xy):
        point = next((other for other in neighbours[order[-1]] if waiting[other]), None) if order else None
        if point is None:
            left = left[waiting[left]]
            point = int(left[np.square(xy[left] - (xy[order[-1]] if order else origin)).sum(axis=1).argmin()])
        waiting[point] = False
        order.append(point)
    return np.array(order)


class _Path:
    """An order under repair. Both its ends are tied to a point that is at no distance from any other.

    A step to another group costs more than any move can gain, which keeps the groups whole.
    """

    def __init__(self, xy: Floats, groups: Ints, order: Ints) -> None:
        self._count = len(xy)
        self._xy, self._groups, self._neighbours = xy.tolist(), groups.tolist(), _nearest(xy)
        span = float(np.hypot(*np.ptp(xy, axis=0)))
        self._toll, self._least_gain = span * (self._count + 1), span * 1e-7
        self._stops, self._places = np.full(self._count + 2, self._count), np.zeros(self._count, dtype=int)
        # Single items are read several times faster through a memoryview, and slices are written faster by numpy.
        self._at, self._place = self._stops.data, self._places.data
        self._write(1, order)

    @property
    def order(self) -> Ints:
        return self._stops[1:-1]

    def improve(self, points: Iterable[int]) -> None:
        """Make moves around these points, and around all that a move touches, until none gains."""
        queue = deque(point for point in dict.fromkeys(points) if point < self._count)
        queued = {*queue, self._count}
        while queue:
            point = queue.popleft()
            queued.remove(point)
            for touched in self._reverse(point) or self._shift(point):
                if touched not in queued:
                    queued.add(touched)
                    queue.append(touched)

    def shake(self, rng: np.random.Generator) -> None:
        """Swap two stretches and repair; go back unless that made the route shorter."""
        before, cost = self.order.copy(), self._total()
        cuts = np.sort(rng.choice(self._count + 1, 3, replace=False))
        ends = self._stops[np.r_[cuts, cuts + 1]].tolist()
        head, first, second, tail = np.split(before, cuts)
        self._write(1, np.concatenate([head, second, first, tail]))
        self.improve(ends)
        if self._total() > cost - self._least_gain:
            self._write(1, before)

    def _total(self) -> float:
        return sum(map(self._cost, self._at, self._at[1:]))

    def _cost(self, one: int, other: int) -> float:
        if one == self._count or other == self._count:
            return 0.0
        distance = math.dist(self._xy[one], self._xy[other])
        return distance if self._groups[one] == self._groups[other] else distance + self._toll

    def _write(self, start: int, points: Ints) -> None:
        self._places[points] = np.arange(start, start + len(points))
        self._stops[start : start + len(points)] = points

    def _reverse(self, point: int) -> tuple[int, ...]:
        """2-opt: turn a stretch round, so that the point is joined to a neighbour. Gives the points touched."""
        at, cost, here = self._at, self._cost, self._place[point]
        for step in (1, -1):
            beside = at[here + step]
            cut = cost(point, beside)
            for other in self._neighbours[point]:
                there = self._place[other]
                beyond = at[there + step]
                gain = cut - cost(point, other)
                if gain <= 0 and beside != self._count:
                    continue
                if gain + cost(other, beyond) - cost(beside, beyond) > self._least_gain:
                    low, high = sorted((here + (step > 0), there + (step > 0)))
                    self._write(low, self._stops[low:high][::-1].copy())
                    return point, beside, other, beyond
        return ()

    def _shift(self, point: int) -> tuple[int, ...]:
        """Or-opt: move a few points, from this one on, next to a neighbour. Gives the points touched."""
        at, cost, here = self._at, self._cost, self._place[point]
        for step in (1, -1):
            for end in range(here, here + step * _LONGEST_SHIFT, step):
                if (last := at[end]) == self._count:
                    break
                before, after = at[here - step], at[end + step]
                saved = cost(before, point) + cost(last, after) - cost(before, after)
                low, high = min(here, end), max(here, end)
                for other in self._neighbours[point]:
                    there = self._place[other]
                    if low <= there <= high or (gain := saved - cost(point, other)) <= 0:
                        continue
                    for side in (1, -1):
                        beyond = at[there + side]
                        outside = not low <= there + side <= high
                        if outside and gain + cost(other, beyond) - cost(last, beyond) > self._least_gain:
                            self._insert(low, high + 1, there + (side > 0), step * side)
                            return point, last, before, after, other, beyond
        return ()

    def _insert(self, start: int, stop: int, place: int, direction: int) -> None:
        stretch = self._stops[start:stop][::direction]
        if place < start:
            self._write(place, np.concatenate([stretch, self._stops[place:start]]))
        else:
            self._write(start, np.concatenate([self._stops[stop:place], stretch]))
